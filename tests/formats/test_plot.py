import sys
from xml.etree import ElementTree

import pytest

from tests.support import invoke, output, refusal


@pytest.mark.parametrize(
    ("command", "labels"),
    [
        ("factors", ["Sample size", "Chart for ranges", "$D_4$"]),
        ("factors -m 1:5 -n 2,3", ["Subgroups", "$n$ = 3"]),
        ("range-cdf", ["Range $w$", "$n$ = 10"]),
        ("percentiles", ["Percentage point", "$p$ = 0.5"]),
        ("percentiles --statistic t", ["Degrees of freedom"]),
        ("oc -m 5,10 --bounds", ["$m$ = 10", "Probability of no signal", "$n$ = 2"]),
        ("oc --alpha 0.05 -n 5", ["Subgroups", "Multiple of sigma"]),
        ("oc --shift 0:3", ["Average run length"]),
        ("power", ["Power", "$t$ test"]),
        ("discrete-range --dist poisson:2", ["Cumulative probability"]),
        ("order-stats", ["Rank"]),
        ("estimators -n 2:6", ["Efficiency", "Gini"]),
        ("tolerance", ["Confidence = 0.99"]),
        ("normal-cdf", ["deviate"]),
    ],
)
def test_each_family_of_curves_has_labels(command, labels, tmp_path):
    assert output(command, "--plot", tmp_path / "p.svg") == output(command)
    drawing = (tmp_path / "p.svg").read_text()
    assert [label for label in labels if label not in drawing] == []


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")])
def test_a_figure_is_the_same_each_time(suffix, start, tmp_path):
    for name in "ab":
        output("power --caption '$5 to $6_^ <&>' --plot", tmp_path / f"{name}.{suffix}")
    first = (tmp_path / f"a.{suffix}").read_bytes()
    assert first.startswith(start) and first == (tmp_path / f"b.{suffix}").read_bytes()
    assert suffix != "svg" or ElementTree.fromstring(first).tag.endswith("svg")


def test_refusals(tmp_path, monkeypatch):
    assert "more than one value" in refusal("factors -n 5 --plot", tmp_path / "p.png")
    assert "at most 24 panels" in refusal("oc -m 2:30 -n 5 --theta 0,1 --plot", tmp_path / "p.png")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "pip install" in refusal("power --plot", tmp_path / "p.png")
    assert not list(tmp_path.iterdir())


def test_a_pdf_has_no_type_3_fonts_and_a_missing_glyph_is_noted(tmp_path):
    result = invoke("power --caption 管 --plot", tmp_path / "p.pdf")
    data = (tmp_path / "p.pdf").read_bytes()
    assert b"/Type3" not in data and b"/FontFile2" in data and "font has no 管" in result.stderr


def test_panels_share_one_legend(tmp_path):
    output("oc -m 2,5 -n 2,5,10 --plot", tmp_path / "p.svg")
    drawing = (tmp_path / "p.svg").read_text()
    assert (drawing.count('id="axes_'), drawing.count('id="legend_')) == (2, 1)


def test_a_legend_lists_only_what_differs_in_its_own_panel(tmp_path):
    def legends(command):
        output(command, "--plot", tmp_path / "p.svg")
        return (tmp_path / "p.svg").read_text().count('id="legend_')

    assert (legends("factors"), legends("normal-cdf"), legends("discrete-range --dist poisson:3 -n 5")) == (3, 0, 0)
    drawing = (tmp_path / "p.svg").read_text()
    assert "LineCollection" in drawing and "Poisson of mean 3" in drawing and "poisson:3" not in drawing

"""No slip in a table that is seen goes by, and the file's own words and digits are respected."""

import random
from collections import Counter

import pytest

from benchmarks.audit.releases import FOUND, outcomes
from benchmarks.audit.run import false_tables
from benchmarks.audit.sweep import slips
from spcfactors.audit.by_value import lower_limits
from spcfactors.reading.literals import Literals
from tests.audit.support import audited, found, mended
from tests.support import DATA, invoke, refusal

SAMPLES = DATA / "samples"
A2 = "1.880, 1.023, 0.729, 0.577, 0.483, 0.419, 0.373, 0.337"


def test_a_slice_of_the_sweep():
    cases = random.Random(28).sample([slip for slip in slips() if slip.is_labelled], 400)
    tally = Counter(outcomes(cases))
    assert sum(tally[name] for name in FOUND) >= 398 and not tally["damaged"] + tally["passed as right"]


@pytest.mark.parametrize(
    ("name", "finding", "wrong"),
    [
        ("short-lower.py", ("D3", 8, "0.136"), "1.136"),
        ("keyed-lower.js", ("D3", 8, "0.136"), "0.163"),
        ("three-a-line.bas", ("A2", 6, "0.483"), "0.438"),
        ("words.rb", ("A2", 5, "0.577"), "0.757"),
        ("one-decimal.c", ("chi2", 20, "45.3"), "54.3"),
        ("four-figures.py", ("q", 8, "11.54"), "1.154"),
    ],
)
def test_a_sample_is_found_and_mended(name, finding, wrong):
    text = (SAMPLES / "find" / name).read_text()
    assert found(text, name) == [finding] and mended(text, name) == text.replace(wrong, finding[2], 1)


def test_the_lists_beside_a_lower_limit_give_its_sizes():
    assert found((SAMPLES / "find" / "beside.tcl").read_text(), "beside.tcl") == [("D3", 8, "0.136")]


def test_a_slip_before_a_change_of_definition_is_its_own_finding():
    slip, stretch = audited((SAMPLES / "find" / "slip-then-ratio.js").read_text(), "a.js").findings
    assert (slip.size, slip.correct, slip.cause) == ("7", "0.569", "plainly wrong") and "another" in stretch.cause


def test_estimates_are_named_once_and_left():
    text = (SAMPLES / "leave-alone" / "simulated.csv").read_text()
    findings = audited(text, "a.csv").findings
    assert all("estimates?" in finding.cause for finding in findings) and mended(text, "a.csv") == text
    assert "A3" in (names := [finding.name for finding in findings]) and len(set(names)) == len(names)


def test_either_rounding_of_a_tie_is_right():
    assert found((SAMPLES / "leave-alone" / "tie.py").read_text(), "tie.py") == []
    statuses = [invoke("factors --check -", stdin=f"n,A\n1600,{cell}\n").exit_code for cell in ("0.07", "0.08", "0.09")]
    assert statuses == [0, 0, 1]


def test_a_column_headed_n_is_not_taken_for_z():
    assert "first column is 'n'" in refusal("normal-cdf --check", SAMPLES / "tables" / "other-test.md")


@pytest.mark.parametrize("wrong", ["0.4483", "4.83", "0.43"])
def test_a_mend_has_the_figures_of_its_neighbours(wrong):
    text = f"A2 = [{A2}]"
    assert mended(text.replace("0.483", wrong)) == text
    assert [finding[1] for finding in found(text.replace("0.483", wrong))] == [6]


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("a.rb", "k = %w[{}]"),
        ("a.pl", "my %k = ({});"),
        ("a.js", "class K {{ static #k = [{}]; }}"),
        ("a.py", "k = total // count, [{}]"),
        ("a.c", "if (! ready) {{ double k[] = {{{}}}; }}"),
        ("a.src", "k = %w[{}]"),
    ],
)
def test_a_comment_mark_of_another_language_hides_nothing(name, form):
    assert found(form.format(A2.replace("0.577", "0.757")), name) == [("A2", 5, "0.577")]


def test_a_number_in_a_tables_place_that_is_not_judged_is_noted():
    result = invoke("audit -", stdin=f"k = [{A2}, 7.5, 12.25, 9.125]")
    assert result.exit_code == 0 and "3 numbers beside its tables, not judged" in result.stderr


@pytest.mark.parametrize(
    ("patterns", "left"),
    [
        (["build/", "!build/x.py"], ["a.py"]),
        (["build/*", "!build/x.py"], ["a.py", "build/x.py"]),
        ([".\\build\\"], ["a.py"]),
    ],
)
def test_exclude_follows_git(patterns, left, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "build").mkdir()
    for name in ("a.py", "build/x.py", "build/y.py"):
        (tmp_path / name).write_text(f"k = [{A2.replace('0.577', '0.757')}]")
    result = invoke("audit", *(word for pattern in patterns for word in ("--exclude", pattern)))
    assert [line.partition(":")[0].replace("\\", "/") for line in result.stdout.splitlines()] == left


def test_a_line_at_one_decimal_is_not_the_median_of_chi_squared():
    """This noise has 6.3, 7.3, 8.3 and so on at every seventh row."""
    assert false_tables(3102475, 2000)[1] == []


@pytest.mark.parametrize(
    ("middle", "expected"),
    [
        (("1.15", "1.78", "2.01", "2.02"), "n=7 is 2.02, should be 2.20"),
        (("1.65", "1.78", "2.01", "2.20"), "n=3 is 1.65, should be 1.15"),
    ],
)
def test_lists_that_are_nearly_alike_are_not_read_across(middle, expected, tmp_path):
    lists = (("1.15", "1.76", "1.97", "2.14"), middle, ("1.15", "1.78", "2.02", "2.22"))
    form = "const k = {{\n    3: {}, 4: 1.50,\n    5: {}, 6: {},\n    7: {},\n}};\n"
    (tmp_path / "a.js").write_text("".join(form.format(*values) for values in lists))
    (finding,) = invoke("audit", tmp_path).stdout.splitlines()
    assert expected in finding


def test_no_slip_passes_among_the_lists_that_are_most_alike():
    columns = ("grubbs-bonferroni value alpha=0.001", "grubbs-bonferroni value alpha=0.0005")
    cases = [slip for slip in slips() if slip.column in columns and slip.is_labelled and slip.lists > 1]
    assert len(cases) > 20 and set(outcomes(cases)) <= set(FOUND)


def test_the_zeros_of_data_are_not_followed_without_a_right_value_or_a_name():
    rows = "0,0,0,0,0,4.615,1,6.907\n7,0,0,0,0,2.5,6,0\n" * 500
    assert list(lower_limits.seeds(Literals(rows))) == [] and not lower_limits.may_be_in(rows.encode())
    named = list(lower_limits.seeds(Literals("x,y,D3\n" + rows)))
    assert {seed.series.column for seed in named} == {"D3"} and len(named) < 200


@pytest.mark.parametrize("name", ["D3", "d_3", "tableD3", "$D_{3}$", "D<sub>3</sub>", "D₃"])
def test_a_lower_limit_with_no_right_value_is_known_by_its_name(name):
    zeros = "".join(f"| {n} | 0 |\n" for n in range(2, 7))
    assert found(f"| n | {name} |\n|--|--|\n{zeros}| 7 | 0.676 |\n", "a.md") == [("D3", 7, "0.076")]

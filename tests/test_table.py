"""`spcfactors.table` gives what the command does."""

import decimal
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import flint
import numpy as np
import pytest

import spcfactors
from spcfactors.commands import SUMMARIES
from spcfactors.formats import FORMATS
from tests.support import invoke, output, rows


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("command", SUMMARIES)
def test_every_command_has_its_own_defaults(command, capsys):
    more = {"dist": "poisson:2"} if command == "discrete-range" else {}
    table, expected = spcfactors.table(command, **more), rows(command, *(f"--{k}={v}" for k, v in more.items()))
    assert (table.columns, len(table)) == (list(expected[0]), len(expected))
    for name, values in table.to_dict().items():
        cells = [row[name] for row in expected]
        np.testing.assert_equal(values, cells if values.dtype.kind == "U" else [float(c or "nan") for c in cells])
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("name", FORMATS)
def test_each_format_has_the_commands_bytes(name, tmp_path):
    table = spcfactors.table("oc", m=25, n=[2, 5], theta="0:2:0.5", digits=6)
    expected = invoke("oc -m 25 -n 2,5 --theta 0:2:0.5 -d 6 -f", name).stdout_bytes
    table.save(path := tmp_path / f"a{FORMATS[name].suffixes[0]}")
    assert path.read_bytes() == expected
    assert table.render(name) == (expected if name == "xlsx" else expected.decode())


def test_it_shows_as_text_and_as_html():
    table = spcfactors.table("factors", n=range(2, 6), columns=["d2", "D4"])
    assert f"{table}\n" == output("factors -n 2:5 -c d2,D4 -f text") and "<td>2.326</td>" in table._repr_html_()
    assert table["n"].dtype == np.int64 and table["D4"].tolist() == [3.267, 2.575, 2.282, 2.114]


@pytest.mark.parametrize(
    "value", ["0:0.3:0.1", np.arange(0, 0.35, 0.1), (0, Fraction(1, 10), decimal.Decimal("0.2"), np.float32(0.3))]
)
def test_kinds_of_value(value):
    with decimal.localcontext(prec=2), np.errstate(all="raise"):
        table = spcfactors.table("ewma", lambda_=0.123, shift=value, spread=False, arl0=None)
    assert table["shift"].tolist() == [0, 0.1, 0.2, 0.3] and table["lambda"][0] == 0.123


@pytest.mark.parametrize(
    ("command", "options", "words"),
    [
        ("factor", {}, "Did you mean factors"),
        ("factors", {"n": 1}, "^n: a sample size"),
        ("factors", {"n": []}, "^n: the list is empty"),
        ("factors", {"n": True}, "^n: expected a number"),
        ("factors", {"n": float("nan")}, "^n: 'nan' is not a number"),
        ("factors", {"n": range(2, 10**30)}, "^n: "),
        ("factors", {"digit": 3}, "Did you mean digits"),
        ("factors", {"help": True}, "no keyword"),
        ("factors", {"k": 2, "alpha": 0.1}, "^k and alpha both"),
        ("factors", {"k": 2, "sigmas": 2}, "same option"),
        ("factors", {"digits": 3, "significant": 3}, "^digits and significant"),
        ("factors", {"layout": "tall"}, "'layout'"),
        ("factors", {"output": "a.csv"}, "save"),
        ("oc", {"chart": "c", "n": 5}, r'as in `table\("oc", chart="u", n=50, rate=2\)`'),
        ("cusum", {"head_start": 7}, "^head_start: "),
        ("ewma", {"lambda_": 7}, "^lambda_: "),
        ("ewma", {"spread": "yes"}, "True or False"),
    ],
)
def test_bad_input_is_refused_in_the_words_of_the_keywords(command, options, words):
    with pytest.raises(ValueError, match=words) as raised:
        spcfactors.table(command, **options)
    assert "--" not in str(raised.value)


def test_a_note_is_a_warning_at_the_callers_line():
    with pytest.warns(UserWarning, match="depends on sigmas") as caught:
        spcfactors.table("factors", columns="d2", sigmas=2)
    assert caught[0].filename == __file__


def test_importing_the_package_loads_no_library():
    code = "import sys, spcfactors; print({'numpy', 'click'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "set()\n"


@pytest.mark.parametrize("kind", [np.float64, np.float32])
@pytest.mark.parametrize(("start", "step", "count"), [("-1", "0.1", 21), ("0.9", "-0.3", 7), ("-2.5", "0.025", 200)])
def test_a_grid_means_its_round_values(kind, start, step, count):
    meant = [float(Decimal(start) + k * Decimal(step)) for k in range(count)]
    stop = float(start) + (count - 0.5) * float(step)
    for grid in (
        np.arange(float(start), stop, float(step), dtype=kind),
        np.linspace(meant[0], meant[-1], count, dtype=kind),
    ):
        assert list(spcfactors.table("normal-cdf", z=grid)["z"]) == meant


def test_a_list_that_is_no_round_grid_is_taken_as_it_is():
    for values in ([1e-20, 0.25, 0.5], [0.1, 0.2, 0.30001], list(np.linspace(0.1, 0.8, 4))):
        assert list(spcfactors.table("percentiles", n=2, p=values)["p"]) == pytest.approx(values, rel=1e-15, abs=0)


def test_threads_agree_and_leave_no_trace():
    def digits(count):
        return spcfactors.table("factors", n=range(2, 40), columns="c4", digits=count).render("csv")

    counts, before = [20, 25, 30, 40] * 3, flint.ctx.prec
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(digits, counts)) == list(map(digits, counts))
    assert flint.ctx.prec == before


def test_a_pickle_holds_the_table(tmp_path):
    (tmp_path / "p.csv").write_text("1\n2\n4\n")
    table = spcfactors.table("discrete-range", population=tmp_path / "p.csv", n=2)
    first, second = (pickle.loads(pickle.dumps(table)) for _ in range(2))
    assert type(first) is spcfactors.Table and first.render("latex") == table.render("latex")
    (tmp_path / "p.csv").write_text("1\n2\n5\n")
    assert list(second["R"]) == [0, 1, 2, 3]
    with pytest.raises(ValueError, match="has changed since it was pickled"):
        second.render("csv")


def test_pandas_is_told_what_to_write():
    pandas = pytest.importorskip("pandas")
    table = spcfactors.table("estimators", n=[4, 5], estimator="range,gini")
    with pytest.raises(TypeError, match=r"pandas.DataFrame\(table.to_dict\(\)\)"):
        pandas.DataFrame(table)
    assert pandas.DataFrame(table.to_dict()).shape == (4, 5)


def test_a_long_table_is_shortened_in_a_notebook():
    table = spcfactors.table("factors", n=range(2, 1002), columns="c4")
    assert table._repr_html_().count("<tr") < 110 and "start of 1,000 rows" in repr(table)
    assert str(table).count("\n") > 1000


def test_a_key_is_its_own_keyword():
    assert list(spcfactors.table("cusum", h=4.5, shift=0)["h"]) == [4.5]
    assert list(spcfactors.table("ewma", L=2.7, shift=0, **{"lambda": 0.1})["L"]) == [2.7]
    with pytest.raises(ValueError, match="choices") as refused:
        spcfactors.table("cusum", zzz=1)
    assert not {"within", "decimal", "sheet"} & set(str(refused.value).replace(",", " ").rstrip(".").split())


def test_a_population_may_be_a_sequence_of_readings():
    with pytest.warns(UserWarning, match="1 missing observation"):
        table = spcfactors.table("discrete-range", population=np.array([[1.5, -2], [1.5, np.nan]]), n=2, exact=True)
    assert list(table["pmf"]) == ["5/9", "4/9"]


@pytest.mark.parametrize("weights", [range(1, 5), range(4, 0, -1), range(2, 10, 2)])
@pytest.mark.filterwarnings("ignore:.*weights")
def test_a_range_is_a_list_of_weights_too(weights):
    as_range, as_list = (spcfactors.table("discrete-range", weights=each) for each in (weights, list(weights)))
    assert as_range.render("csv") == as_list.render("csv")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_an_unpickled_table_shows_itself_without_its_file(tmp_path):
    (path := tmp_path / "a.csv").write_text("1\n2\n2\n5\n")
    stored = pickle.dumps(spcfactors.table("discrete-range", population=path, n=2))
    path.unlink()
    table = pickle.loads(stored)
    assert "0.3750" in repr(table) and "0.3750" in table._repr_html_() and "0.3750" in str(table)

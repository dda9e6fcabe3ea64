"""A library's inverse is only a guess: it is called in one place, and a wrong one changes no table."""

import ast
import re
import statistics

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special as library

from spcfactors.numerics.distributions import inverses, student
from spcfactors.numerics.tools import special
from tests.support import ROOT, column, output

INVERSES = ("betaincinv", "betainccinv", "gammaincinv", "gammainccinv", "ndtri", "ndtri_exp")
# SciPy's inverses end in inv, or are named for their distribution and the unknown, as stdtrit and fdtri are.
IS_AN_INVERSE = re.compile(r"\w+inv|\w*dtri\w*|\w+ov[ip]|smirnovi|kolmogi|inv_\w+|lambertw|wrightomega|icdf|iccdf")
TABLES = [
    "critical-values --test cochran -m 5 -n 2,9",
    "critical-values --test mandel-h",
    "critical-values --test anom -m 4 --df 9,inf",
    "percentiles --statistic t --df 1,7.5,1000,inf -p 1e-12,0.3,0.5,0.999",
    "percentiles --statistic z --parent gamma:0.1,gamma:30,t:3,lognormal:1",
    "percentiles --quasi 3 -n 6,500 -p 0.01,0.9",
    "percentiles -n 4 --df 6 -p 0.01,0.9",
    "factors -n 3 --parent gamma:0.5",
    "order-stats --records -n 3",
    "estimators --estimator mead:3 -n 9",
    "tolerance -n 5 --coverage 0.4,0.9",
    "oc -m 9 -n 3 --alpha 0.05",
    "oc -m 25 -n 5 --shift 0,2 --spread",
    "ewma --lambda 0.3 --arl0 100",
]


def test_no_other_module_names_an_inverse():
    found = set()
    for path in (ROOT / "spcfactors").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            name = node.attr if isinstance(node, ast.Attribute) else node.name if isinstance(node, ast.alias) else ""
            # scipy.stats calls its inverses ppf and isf, as our own parents do.
            is_stats = isinstance(node, ast.Import | ast.ImportFrom) and re.search(r"scipy.*stats", ast.unparse(node))
            if IS_AN_INVERSE.fullmatch(name) or is_stats:
                found.add((path.name, name))
    assert {name for file, name in found if file == "inverses.py"} == {*INVERSES, "inv_cdf"}
    # Arb's answer is a ball that is proved to hold the truth.
    assert {pair for pair in found if pair[0] != "inverses.py"} == {("precise_special.py", "erfcinv")}


@pytest.mark.parametrize(
    "spoil", [lambda x: x * (1 + 1e-7), lambda x: x * 2.5, lambda x: x * 0, lambda x: x * np.nan, lambda x: -x]
)
def test_wrong_inverses_give_the_right_tables(spoil, monkeypatch):
    right = [output(f"{table} -d 7") for table in TABLES]
    for name in INVERSES:
        monkeypatch.setattr(special, name, lambda *arguments, name=name: spoil(getattr(library, name)(*arguments)))
    point = statistics.NormalDist.inv_cdf
    monkeypatch.setattr(statistics.NormalDist, "inv_cdf", lambda self, p: spoil(point(self, p)))
    assert [output(f"{table} -d 7") for table in TABLES] == right


@pytest.mark.parametrize("m", [100, 176, 1000, 10_000])
def test_cochrans_value_at_a_shape_of_1000_lies_between_its_neighbours(m):
    command = f"critical-values --test cochran --method bonferroni -m {m} -n 1999:2003 --alpha 0.05 --significant 10"
    values = np.array(column(command, "value"), dtype=float)
    assert (np.diff(values) < 0).all() and abs(np.diff(values, 4).item()) < 1e-8 * values[0]


@given(st.integers(1, 400), st.integers(1, 40_000), st.floats(-60, -0.7), st.booleans())
@np.errstate(all="ignore")
def test_the_error_of_a_beta_point_covers_the_truth(twice_a, twice_b, log_tail, upper):
    a, b, tail = twice_a / 2, twice_b / 2, np.exp(log_tail)
    found = inverses.beta_odds(a, b, tail, upper)
    with mp.workdps(120):
        ends = [mp.mpf(found.value.item()) + way * mp.mpf(found.error.item()) for way in (-1, 1)]
        below = [mp.betainc(a, b, 0, odds / (1 + odds), regularized=True) for odds in ends]
        assert below[0] <= (1 - mp.mpf(tail) if upper else tail) <= below[1] and found.error < 1e-11 * found.value


@given(st.floats(1, 1e4), st.floats(-200, -0.7))
@np.errstate(all="ignore")
def test_the_error_of_a_point_of_t_covers_the_truth(df, log_tail):
    tail = np.exp([log_tail])
    found = student.upper_point(df, tail, 1 - 2 * tail)
    with mp.workdps(40):
        ends = [mp.mpf(found.value.item()) + way * mp.mpf(found.error.item()) for way in (-1, 1)]
        above = [mp.betainc(df / 2, 0.5, 0, df / (df + t * t), regularized=True) / 2 for t in ends]
        assert above[0] >= tail.item() >= above[1]

"""Each "how many do I need?" against its definition in SciPy or in fractions: n is enough, and n - 1 is not."""

import math
from decimal import Decimal
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from tests.support import column, refusal, rows

SHIFTS, POWERS = "0.02,0.1,0.25,0.4,0.5,0.75,1,1.3,1.5,2,3,5", "0.1,0.3,0.5,0.7,0.8,0.9,0.95,0.99,0.9999"


def assert_least(table, name, least, margin):
    """`margin(n, row)` is what n achieves less what the row wants."""
    assert len(table) >= 100
    for row in table:
        n, keys = int(row[name]), {key: Fraction(text) for key, text in row.items()}
        assert margin(n, keys) >= 0 and (n == least or margin(n - 1, keys) < 0), row


def normal_power(n, shift, k, sides):
    moved = float(shift) * math.sqrt(n)
    return stats.norm.sf(k - moved) + (sides - 1) * stats.norm.sf(k + moved)


@pytest.mark.parametrize(("limits", "k"), [("-k 2.9", 2.9), ("--alpha 0.01", stats.norm.isf(0.005))])
def test_the_subgroup_that_sees_a_shift(limits, k):
    table = rows(f"oc --shift {SHIFTS} --power {POWERS} {limits}")
    assert_least(table, "n", 1, lambda n, row: normal_power(n, row["shift"], k, 2) - row["power"])


@pytest.mark.parametrize("sides", [1, 2])
def test_the_readings_that_give_a_test_its_power(sides):
    def t_margin(n, row):
        point, moved = stats.t.isf(0.05 / sides, n - 1), float(row["shift"]) * math.sqrt(n)
        return stats.nct.sf(point, n - 1, moved) + (sides - 1) * stats.nct.sf(point, n - 1, -moved) - row["power"]

    table, z = rows(f"power --shift {SHIFTS} --power {POWERS} --sides {sides}"), stats.norm.isf(0.05 / sides)
    assert_least(table, "n_z", 1, lambda n, row: normal_power(n, row["shift"], z, sides) - row["power"])
    assert_least(table, "n_t", 2, t_margin)


def luck_for_cp(n, estimate, true):
    return stats.chi2.cdf((n - 1) * (true / estimate) ** 2, n - 1)


def luck_for_cpk(n, estimate, true):
    s = np.linspace(max(0, 1 - 9 / n**0.5), 1 + 9 / n**0.5, 20_001)
    density = stats.chi.pdf(s, n - 1, scale=(n - 1) ** -0.5)
    return integrate.simpson(density * stats.norm.cdf(3 * n**0.5 * (true - estimate * s)), x=s)


@pytest.mark.parametrize(("index", "luck"), [("cp", luck_for_cp), ("cpk", luck_for_cpk)])
def test_the_parts_that_show_a_capability(index, luck):
    options = "--estimate 1.7,1.75,1.9,2,2.5,4,9 --at-least 0.5,1,1.33,1.67 --confidence 0.6,0.9,0.95,0.999"
    table = rows(f"intervals --of {index} {options}")
    assert_least(table, "n", 2, lambda n, r: 1 - r["confidence"] - luck(n, float(r["estimate"]), float(r["at_least"])))


@given(st.integers(110, 300), st.sampled_from(["cp", "cpk", "ppk"]))
def test_the_size_agrees_with_the_limits_that_it_promises(hundredths, index):
    command = f"intervals --of {index} --estimate {hundredths / 100}"
    n = int(column(f"{command} --at-least 1", "n")[0])
    short, enough = column(f"{command} -n {n - 1},{n} --sides 1 -d 8", "lower")
    assert float(short) < 1 <= float(enough)


@pytest.mark.parametrize("sides", [1, 2])
def test_distribution_free_limits_in_fractions(sides):
    """Many of these are exact ties, such as 1 - 0.5^2 = 0.75."""

    def margin(n, row):
        p = row["coverage"]
        return 1 - p**n - (sides - 1) * n * (1 - p) * p ** (n - 1) - row["confidence"]

    levels = "0.01,0.1,0.19,0.25,0.5,0.6875,0.75,0.9,0.95,0.99,0.999"
    table = rows(f"tolerance --method distribution-free --coverage {levels} --confidence {levels} --sides {sides}")
    assert_least(table, "n", sides, margin)


def _t_power(n, shift):
    """Of the one-sided test at 0.05."""
    df = mp.mpf(n - 1)
    point = mp.findroot(
        lambda t: mp.betainc(df / 2, 0.5, 0, df / (df + t * t), regularized=True) / 2 - mp.mpf("0.05"), 2
    )
    scale = 2 * (df / 2) ** (df / 2) / mp.gamma(df / 2)
    return scale * mp.quad(
        lambda s: s ** (df - 1) * mp.exp(-df * s * s / 2) * mp.ncdf(shift * mp.sqrt(n) - point * s), [0, 1, 2, 4, 8]
    )


@pytest.mark.parametrize(
    ("command", "name", "n", "achieved"),
    [
        ("oc --shift 1 --power", "n", 16, lambda: mp.ncdf(1) + mp.ncdf(-7)),
        ("power --shift 1 --sides 1 --power", "n_t", 9, lambda: _t_power(9, 1)),
        (
            "intervals --of cp --estimate 2 --at-least 1.5 --confidence",
            "n",
            21,
            lambda: mp.gammainc(10, mp.mpf(45) / 8, regularized=True),
        ),
        (
            "tolerance --method distribution-free --sides 1 --coverage 0.999 --confidence",
            "n",
            3000,
            lambda: 1 - mp.mpf("0.999") ** 3000,
        ),
    ],
)
def test_a_near_tie_is_decided_beyond_doubles(command, name, n, achieved):
    with mp.workdps(35):
        exact = Decimal(mp.nstr(achieved(), 26))
    assert column(f"{command} {exact - Decimal('1e-22')},{exact + Decimal('1e-22')}", name) == [str(n), str(n + 1)]


@pytest.mark.parametrize(
    ("command", "says"),
    [
        ("intervals --of cpk --estimate 1.33 --at-least 1.33", "stays below its estimate"),
        ("intervals --of cpk --estimate 1.3301 --at-least 1.33", "no n up to the limit"),
        ("intervals --of cpk --at-least 1.33 -n 30", "-n"),
        ("intervals --of sigma --at-least 1", "cp and cpk"),
        ("oc --shift 0 --power 0.9", "nothing to see"),
        ("oc --shift 0.0001 --power 0.9", "no n up to the limit"),
        ("power --shift -1 --power 0.9 --sides 1", "only for a rise"),
        ("tolerance --method distribution-free -n 10 --failures 1", "finds n"),
    ],
)
def test_where_no_n_will_do(command, says):
    assert says in refusal(command)

"""Charts for readings that are not normal."""

from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from spcfactors.catalogue.parents import PARENTS, distribution_of
from tests.support import REFERENCES, column, floats, invoke, output, quantities, records, refusal, rows

SCIPY = {
    "lognormal:0.7": stats.lognorm(0.7),
    "weibull:0.8": stats.weibull_min(0.8),
    "weibull:100": stats.weibull_min(100),
    "gamma:3": stats.gamma(3),
    "half-normal": stats.halfnorm(),
    "rayleigh": stats.rayleigh(),
    "t:5": stats.t(5),
    "logistic": stats.logistic(),
    "laplace": stats.laplace(),
    "uniform": stats.uniform(),
    "cosine": stats.cosine(),
}


@pytest.mark.parametrize("record", records(REFERENCES / "outside-skewed.csv"), ids=lambda record: record["command"])
def test_values_computed_elsewhere(record):
    (shown,) = column(record["command"], record["column"], "--significant", 6)
    assert Decimal(shown) == Decimal(record["value"])


@settings(max_examples=12)
@given(st.integers(2, 10**6) | st.integers(2, 40))
def test_a_convolved_exponential_agrees_with_the_gamma_well_within_its_error(n):
    """A Weibull of shape 1 is the exponential, but it takes the general path."""
    command = f"percentiles --statistic mean -n {n} -p 1e-15,1e-6,0.3,0.999,0.999999999999999 --parent "
    found, true = (quantities(command + name)["value"].approx for name in ("weibull:1", "exponential"))
    assert (np.abs(found.value - true.value) <= found.error / 5 + true.error).all() and found.error.max() < 1e-9


@settings(max_examples=10)
@given(st.sampled_from(["weibull:0.2", "weibull:0.27", "lognormal:3", "t:2.001", "cosine"]), st.integers(2, 300))
def test_the_hardest_parents_give_ordered_points_at_any_size(name, n):
    found = floats(f"percentiles --statistic mean --parent {name} -n {n} -p 0.3,0.7,0.99", "value")
    assert found[0] <= found[1] < found[2]


@pytest.mark.parametrize("name", SCIPY)
def test_simulated_charts_signal_as_often_as_the_tables_say(name):
    distribution, n, count = SCIPY[name], 4, 200_000
    readings = (
        distribution.rvs((count, n), random_state=np.random.default_rng(1)) - distribution.mean()
    ) / distribution.std()
    means, ranges = readings.mean(1), np.ptp(readings, axis=1)
    usual, own = rows(f"factors -n {n} -c A2,D4,E2 -d 8")[0], rows(f"factors -n {n} -c d2,D2 --parent {name} -d 8")[0]
    d2 = float(own["d2"])

    def agrees(signals, command, quantity):
        p = float(column(f"{command} -n {n} --parent {name} -d 6", quantity)[0]) if quantity else 0.05
        return abs(signals.mean() - p) <= 4.5 * np.sqrt(p * (1 - p) / count) + 1e-9

    assert ranges.mean() == pytest.approx(d2, rel=0.01)
    assert agrees(np.abs(means) > float(usual["A2"]) * d2, "factors -c usual-limits", "alpha_A2")
    assert agrees(ranges > float(usual["D4"]) * d2, "factors -c usual-limits", "alpha_D4")
    assert agrees(np.abs(readings[:, 0]) > float(usual["E2"]) * d2, "factors -c usual-limits", "alpha_E2")
    (sides,) = rows(f"factors -n {n} -c asymmetric --alpha 0.1 --parent {name} -d 8")
    for points, factor in ((means, "A2"), (readings[:, 0], "E2")):
        assert agrees(points < -float(sides[f"{factor}_below"]) * d2, "", None)
        assert agrees(points > float(sides[f"{factor}_above"]) * d2, "", None)
    for shift in (-1, 1):
        assert agrees(np.abs(means + shift) < 3 / np.sqrt(n), f"oc --shift {shift}", "beta")
    assert agrees(2 * ranges < float(own["D2"]), "oc --ratio 2", "beta")


@pytest.mark.parametrize("name", SCIPY)
def test_skewness_and_kurtosis(name):
    parent, (skewness, excess) = distribution_of(PARENTS.read(name)), SCIPY[name].stats("sk")
    assert (parent.skewness, parent.kurtosis) == pytest.approx((skewness, 3 + excess), rel=1e-6)


def test_the_footnote_gives_them():
    text = " ".join(output("factors -n 5 -c asymmetric --parent half-normal -f text").split())
    assert "half-normal, with skewness 0.995 and kurtosis 3.87" in text


def test_for_the_normal_they_are_the_probability_limits_at_any_digits():
    for row in rows("factors -n 2,9 -c asymmetric,A2,E2 --alpha 0.0027 -d 25"):
        assert row["A2_below"] == row["A2_above"] == row["A2"] and row["E2_below"] == row["E2_above"] == row["E2"]
    assert set(column("factors -c usual-limits", "alpha_A2")) == {"0.0027"}


@pytest.mark.parametrize("name", ["uniform", "t:3", "laplace"])
def test_a_symmetric_parent_has_equal_sides_and_no_note(name):
    assert column(f"factors -n 2:6 -c asymmetric --parent {name}", "A2_below", "-d", 8) == column(
        f"factors -n 2:6 -c asymmetric --parent {name}", "A2_above", "-d", 8
    )
    assert not invoke(f"factors -n 2 -c A2 --parent {name}").stderr


@pytest.mark.parametrize("columns", ["A", "A2", "E2", "classic"])
def test_a_symmetric_factor_for_a_skewed_parent_gets_a_note(columns):
    assert "-c skewed" in invoke(f"factors -n 2 -c {columns} --parent rayleigh").stderr


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("-n 1,2,3 --shift 0", ["inf"] * 3),
        ("-n 12 -k 6 --shift 0", ["inf"]),
        ("-n 1 --shift -1.26,1.26", ["inf"] * 2),
        ("-n 2 --ratio 0.5,1", ["inf"] * 2),
        ("-n 1 --shift 3", ["2.0000"]),
    ],
)
def test_where_no_signal_is_possible_the_run_length_is_infinite(options, expected):
    assert column(f"oc --parent uniform {options}", "arl") == expected


def test_probability_limits_hold_under_an_infinite_peak():
    assert column("oc --parent gamma:0.1 -n 1,2 --shift 0 --alpha 0.002", "arl") == ["500.0000"] * 2


@pytest.mark.parametrize(
    ("command", "says"),
    [
        ("oc -m 20 --shift 1 --parent exponential", "normal observations only"),
        ("oc --chart s --parent exponential", "use --chart r"),
        ("oc --shift 1 --power 0.9 --parent exponential", "--parent has no meaning"),
        ("factors -c range_kurtosis --parent t:4", "does not exist"),
        ("percentiles --statistic mean --parent exponential --sides 2", "symmetric"),
        ("percentiles --statistic mean --parent rayleigh -p 1e-16", "at least 1e-15"),
        ("percentiles -n 1", "from 2"),
    ],
)
def test_refusals(command, says):
    assert says in refusal(command)

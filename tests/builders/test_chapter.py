"""F-max and its relatives, Lord's limits, the median, the maximum and Mead's estimator: closed forms and simulation."""

from decimal import Decimal

import numpy as np
import pytest
from scipy import stats

from tests.support import REFERENCES, column, floats, records, refusal, rows


@pytest.mark.parametrize("record", records(REFERENCES / "outside-chapter.csv"), ids=lambda record: record["command"])
def test_outside_values(record):
    true = Decimal(record["value"])
    assert [*map(Decimal, column(record["command"], record["column"], "--significant", 7))] == [true]


def points(command):
    return np.array(column(command, "value", "--significant", 9), dtype=float)


@pytest.mark.parametrize("alpha", [1e-9, 0.01, 0.99])
def test_f_max_of_two_groups_is_the_two_sided_f(alpha):
    df = np.array([1, 2, 9, 999])
    found = points(f"critical-values --test f-max -m 2 -n 2,3,10,1000 --alpha {alpha}")
    assert found == pytest.approx(1 / stats.f.ppf(alpha / 2, df, df), rel=1e-7)


def test_at_n_2_the_other_ratios_are_the_root_of_f_max():
    sizes = "-m 2,7,1000 -n 2 --alpha 0.5,0.000001"
    root = np.sqrt(points(f"critical-values --test f-max {sizes}"))
    for test in ("range-ratio", "mean-deviation-ratio"):
        assert points(f"critical-values --test {test} {sizes}") == pytest.approx(root, rel=1e-8)


@pytest.mark.parametrize("n", [4, 9])
def test_the_mean_deviations_points_hold_in_simulated_samples(n):
    samples = np.random.default_rng(50).standard_normal((200_000, 4, n))
    deviations = np.abs(samples - samples.mean(axis=2, keepdims=True)).mean(axis=2)
    (ratio,) = points(f"critical-values --test mean-deviation-ratio -m 4 -n {n} --alpha 0.05")
    assert np.mean(deviations.max(axis=1) > ratio * deviations.min(axis=1)) == pytest.approx(0.05, abs=0.0015)
    (upper,) = floats(f"intervals --of mean --estimator mean-deviation -n {n} --confidence 0.9", "upper")
    assert np.mean(np.abs(samples.mean(axis=2)) < upper * deviations) == pytest.approx(0.9, abs=0.0012)


def test_the_median_of_two_is_their_mean_and_a_long_table_keeps_odd_and_even_apart():
    assert points("percentiles --statistic median -n 2 -p 0.975") == pytest.approx(stats.norm.ppf(0.975) / 2**0.5)
    long = column("percentiles --statistic median -n 2:900 -p 0.9 -d 8", "value")
    assert long[600:602] == column("percentiles --statistic median -n 602,603 -p 0.9 -d 8", "value")
    assert column("percentiles --statistic median -n 4,5 -p 0.5", "value") == ["0.0000"] * 2


def test_meads_efficiency_is_the_limit_of_finite_samples():
    small, large, limit = floats("estimators -n 48,96,inf --estimator mead:3", "efficiency")
    assert 2 * large - small == pytest.approx(limit, abs=2e-4)
    weights = [row["coefficient"] for row in rows("estimators -n inf --estimator mead:4 --coefficients -d 5")]
    assert weights == ["-0.36927", "-0.09432", "0.09432", "0.36927"]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("critical-values --test f-max -n 1", "at least 2"),
        ("critical-values --test range-ratio -m 1", "from 2"),
        ("critical-values --test mean-deviation-ratio -n 1001", "1,000"),
        ("intervals --of mean --estimator mean-deviation -n 1001", "1,000"),
        ("intervals --of next --estimator range", "--estimator"),
        ("estimators -n inf --estimator gini", "only mead:K"),
    ],
)
def test_sizes_beyond_the_limits_are_refused(command, words):
    assert words in refusal(command)

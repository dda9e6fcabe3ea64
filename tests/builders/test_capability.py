"""Capability from subgroups, the pooled sd, parts per million and Hotelling's limits."""

import math

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

from tests.support import column, floats, output, refusal, rounded, rows

USERS = 200_000
STATISTICS = {
    "range": lambda x: np.ptp(x, axis=2).mean(1) if x.shape[2] > 1 else np.abs(np.diff(x[..., 0])).mean(1),
    "sd": lambda x: x.std(2, ddof=1).mean(1),
    "pooled": lambda x: np.sqrt(x.var(2, ddof=1).mean(1)),
}


@pytest.mark.parametrize(("estimator", "m", "n"), [("range", 6, 1), ("range", 3, 3), ("sd", 4, 3), ("pooled", 4, 3)])
def test_limits_from_subgroups_have_their_confidence(estimator, m, n):
    data = np.random.default_rng(7).normal(size=(USERS, m, n))
    statistic = STATISTICS[estimator](data)
    options = f"--estimator {estimator} -m {m} -n {n} --sides 1 --confidence 0.9"
    (upper,) = floats(f"intervals --of sigma {options}", "upper")
    assert np.mean(statistic * upper > 1) == pytest.approx(0.9, abs=0.003)
    # If the truth is at the lower limit, one user in ten sees so large an estimate.
    for index, centre in (("cp", 0), ("cpk", data.mean((1, 2)))):
        (lower,) = floats(f"intervals --of {index} --estimate 1.2 {options}", "lower")
        estimates = (3 * lower - centre) / (3 * statistic / statistic.mean())
        assert np.mean(estimates > 1.2) == pytest.approx(0.1, abs=0.003)


def test_one_subgroup_is_one_sample():
    for estimator in ("sd", "range"):
        command = f"intervals --of sigma --estimator {estimator} -n 2,7 -d 6"
        assert column(f"{command} -m 1", "upper") == column(command, "upper")


def test_cp_from_one_sample_is_a_chi():
    true = 1.33 * np.sqrt(stats.chi2.ppf(0.025, np.arange(1, 101)) / np.arange(1, 101))
    assert floats("intervals --of cp --estimate 1.33 -n 2:101", "lower") == pytest.approx(true, abs=1e-9)


def test_the_other_names_and_the_footnote():
    assert output("intervals --of ppk -n 30") == output("intervals --of cpk -n 30")
    assert output("intervals --of pp -n 30") == output("intervals --of cp -n 30")
    assert "with -m" in " ".join(output("intervals --of cpk -n 30 -f text").split())


def test_c4_pooled_to_thirty_decimals():
    table = rows("factors -c c4_pooled -n 2:8,25,1000,1000000 -m 1:7,25,10000,1000000 -d 30")
    assert len(table) == 100
    with mp.workdps(70):
        for row in table:
            df = mp.mpf(int(row["m"]) * (int(row["n"]) - 1))
            true = mp.sqrt(2 / df) * mp.exp(mp.loggamma((df + 1) / 2) - mp.loggamma(df / 2))
            assert row["c4_pooled"] == rounded(mp.nstr(true, 50), 30)


@pytest.mark.parametrize("sides", [1, 2])
def test_parts_per_million_to_thirty_decimals(sides):
    table = rows(f"normal-cdf --function ppm -z 0:12:0.5 --shift 0,0.3,1.5,7 --sides {sides} -d 30")
    assert len(table) == 100
    with mp.workdps(70):
        for row in table:
            z, shift = mp.mpf(row["z"]), mp.mpf(row["shift"])
            true = 10**6 * (mp.ncdf(shift - z) + (sides - 1) * mp.ncdf(-shift - z))
            assert row["ppm"] == rounded(mp.nstr(true, 60), 30)


@pytest.mark.parametrize("n", [1, 3])
@pytest.mark.parametrize("phase", [1, 2])
def test_hotellings_limits_by_simulation(phase, n):
    m, users = 8, 100_000
    data = np.random.default_rng(8).normal(size=(users, m + 1, n, 2))
    means = data.mean(2)
    centre = means[:, :m].mean(1)
    spread = (means[:, :m] - centre[:, None] if n == 1 else (data - means[:, :, None])[:, :m]).reshape(users, -1, 2)
    covariance = spread.transpose(0, 2, 1) @ spread / (m - 1 if n == 1 else m * (n - 1))
    gap = (means[:, 0 if phase == 1 else m] - centre)[..., None]
    t2 = n * (gap * np.linalg.solve(covariance, gap)).sum((1, 2))
    (limit,) = floats(f"critical-values --test t2:phase{phase} --variables 2 -m {m} -n {n} --alpha 0.1", "value")
    assert np.mean(t2 > limit) == pytest.approx(0.1, abs=4 * 0.3 / math.sqrt(users))


@pytest.mark.parametrize(
    ("command", "says"),
    [
        ("intervals --of ppk -m 25", "--of cpk"),
        ("intervals --of mean -m 25", "sigma, cp and cpk"),
        ("intervals --of cpk -m 25 -n 1 --estimator sd", "at least 2"),
        ("intervals --of cpk -m 1 -n 1", "no moving range"),
        ("intervals --of cpk -n 1", "give their number as -m"),
        ("intervals --of cpk --estimator pooled", "-m"),
        ("critical-values --test t2:phase2 --variables 5 -m 5 -n 1", "variables"),
        ("critical-values --test grubbs --variables 2", "--variables"),
        ("normal-cdf --shift 1.5", "ppm"),
    ],
)
def test_what_makes_no_sense_is_refused(command, says):
    assert says in refusal(command)

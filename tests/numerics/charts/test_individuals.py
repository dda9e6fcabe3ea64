"""The individuals chart against simulation, closed forms and its neighbours."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from tests.support import column, floats, invoke, output, refusal, rows

D2 = 2 / math.sqrt(math.pi)
USERS = 100_000


def signal_probabilities(m, multiple, shift=0):
    """Each user draws m readings, and sets limits at this multiple of their mean moving range."""
    data = np.random.default_rng(5).normal(size=(USERS, m))
    half, centre = multiple * np.abs(np.diff(data)).mean(1), data.mean(1) - shift
    return stats.norm.cdf(centre - half) + stats.norm.sf(centre + half)


@pytest.mark.parametrize("m", [3, 12, 31])
def test_limits_from_m_readings_match_simulation(m):
    p = signal_probabilities(m, 2 / D2, 0.5)
    (row,) = rows(f"oc -m {m} -n 1 -k 2 --shift 0.5 --spread -d 6")
    assert float(row["beta"]) == pytest.approx(1 - p.mean(), abs=4 * p.std() / math.sqrt(USERS))
    for share in (5, 50, 95):
        assert np.mean(1 / p < float(row[f"arl{share:02}"])) == pytest.approx(share / 100, abs=0.006)


def test_guarded_limits_keep_their_promise():
    (multiple,) = floats("oc --chart i -m 12 --arl0 370 --confidence 0.8", "A2")
    assert np.mean(1 / signal_probabilities(12, multiple) >= 370) == pytest.approx(0.8, abs=0.005)


def test_two_readings_have_one_range_of_two():
    def inside(r):
        return stats.halfnorm.pdf(r, scale=2**0.5) * (2 * stats.norm.cdf(3 * r / D2 / 1.5**0.5) - 1)

    assert floats("oc -m 2 -n 1 --shift 0", "beta") == pytest.approx(integrate.quad(inside, 0, 20)[0], abs=1e-9)


def test_the_mean_run_length_is_infinite_below_29_readings():
    result = invoke("oc -m 28,29 -n 1 --shift 0 --layout long")
    short, enough = (line.rpartition(",")[2] for line in result.stdout.splitlines()[1:])
    assert short == "inf" and 5e3 < float(enough) < 1e6 and "--spread" in result.stderr


def test_the_charts_go_by_name_and_sizes_may_be_mixed():
    assert output("oc --chart i -m 20 --shift 1") == output("oc -n 1 -m 20 --shift 1")
    assert output("oc --chart xbar -m 5 -n 5") == output("oc -m 5 -n 5")
    apart = [column(f"oc -m 20 -n {n} --shift 1", "beta")[0] for n in (1, 2, 5)]
    assert column("oc -m 20 -n 1,2,5 --shift 1", "beta") == apart


def test_the_default_table_leads_with_the_percentiles():
    text = output("oc --chart i -m 20 -f text")
    assert text.index("arl05") < text.index(" arl ")
    assert ",".join(rows("oc --chart i -m 20")[0]) == "m,n,shift,beta,arl,arl05,arl50,arl95"


@pytest.mark.parametrize(
    ("command", "says"),
    [
        ("oc -m 20 -n 1 --theta 0", "--theta has no meaning for the individuals chart"),
        ("oc --chart i -n 5", "--chart xbar"),
        ("oc --chart i -m 10001", "10,000"),
        ("oc --chart i --ratio 2", "--ratio"),
        ("runs-rules --rules mr@0", "0.5"),
    ],
)
def test_refusals(command, says):
    assert says in refusal(command)


def simulated_run_lengths(width, shift, with_run):
    """The first signal of each of many charts: beyond 3, a jump of over `width`, and perhaps 4 on one side."""
    x = np.random.default_rng(6).normal(shift, size=(40_000, 200))
    signals = np.abs(x) > 3
    signals[:, 1:] |= np.abs(np.diff(x)) > width
    if with_run:
        signals[:, 3:] |= np.abs(np.lib.stride_tricks.sliding_window_view(np.sign(x), 4, 1).sum(2)) == 4
    assert signals.any(1).all()
    return 1 + signals.argmax(1)


@pytest.mark.parametrize(("rules", "width"), [("mr@2", 2), ("4run+mr@2.5", 2.5), ("4run+mr", 3.6858865)])
def test_the_moving_range_test_matches_simulation(rules, width):
    lengths = simulated_run_lengths(width, 0.5, "run" in rules)
    (row,) = rows(f"runs-rules --rules {rules} --shift 0.5 --spread -d 4")
    assert float(row["arl"]) == pytest.approx(lengths.mean(), abs=4 * lengths.std() / 200)
    assert float(row["sdrl"]) == pytest.approx(lengths.std(), rel=0.03)
    assert float(row["rl50"]) == pytest.approx(np.median(lengths), abs=1)


def test_mr_follows_k_and_a_wide_one_never_signals():
    width = D2 + 2.5 * math.sqrt(2 - 4 / math.pi)
    plain, stated, wide, none = floats(f"runs-rules --rules mr,mr@{width!r},mr@5,none -k 2.5 --shift 1", "arl")
    assert plain == pytest.approx(stated, abs=1e-9) and wide == pytest.approx(none, abs=1e-9) and plain < wide


def test_limits_for_a_run_length_give_that_run_length():
    (k,) = floats("runs-rules --rules mr --arl0 370", "k")
    assert column(f"runs-rules --rules mr -k {k} --shift 0 -d 5", "arl") == ["370.00000"]


def test_subgroups_only_scale_the_shift():
    assert column("runs-rules --rules mr -n 4 --shift 0.5", "arl") == column("runs-rules --rules mr --shift 1", "arl")

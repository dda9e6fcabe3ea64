import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from tests.support import column, output, quantities, refusal, rows

CHARTS, POINTS = 20_000, 400


def values(command, name="arl"):
    return quantities(command)[name].approx.value


def observations(shift, n=1):
    """Standardised means of raw observations."""
    return np.random.default_rng(7).normal(shift, 1, (CHARTS, POINTS, n)).mean(2) * math.sqrt(n)


def matches(signals, command, spread=True):
    assert signals.any(1).all()
    lengths = signals.argmax(1) + 1
    (found,) = rows(command, *(["--spread"] if spread else []))
    assert float(found["arl"]) == pytest.approx(lengths.mean(), abs=4 * lengths.std() / math.sqrt(len(lengths)) + 0.005)
    if spread:
        assert float(found["sdrl"]) == pytest.approx(lengths.std(), rel=0.04)
        for name, p in (("rl05", 0.05), ("rl50", 0.5), ("rl95", 0.95)):
            assert np.mean(lengths < int(found[name])) - 0.012 < p < np.mean(lengths <= int(found[name])) + 0.012


def in_window(hits, least, window):
    total = np.cumsum(hits, axis=1)
    total[:, window:] -= total[:, :-window].copy()
    return total >= least


@pytest.mark.parametrize(("shift", "k"), [(0.6, 3), (0, 2.4)])
def test_nelsons_tests_match_simulation(shift, k):
    x = observations(shift / 2, 4) * 3 / k
    moves = np.sign(np.diff(x, prepend=x[:, :1]))
    turns = np.c_[np.zeros(CHARTS, dtype=bool), moves[:, 1:] * moves[:, :-1] < 0]
    signals = (np.abs(x) > 3) | in_window(np.abs(x) < 1, 15, 15) | in_window(np.abs(x) > 1, 8, 8)
    signals |= in_window(turns, 12, 12)
    for side in (1, -1):
        signals |= in_window(side * x > 2, 2, 3) | in_window(side * x > 1, 4, 5) | in_window(side * x > 0, 9, 9)
        signals |= in_window(side * moves > 0, 5, 5)
    matches(signals, f"runs-rules --rules nelson -n 4 --shift {shift / 2} -k {k}")


def test_with_no_limits_three_in_trend_is_the_end_of_a_zigzag():
    """P(T > t) is twice the t-th coefficient of sec + tan (Andre, 1879), from t = 2."""
    expected = 2 * (1 / math.cos(1) + math.tan(1)) - 2
    assert values("runs-rules --rules 3trend -k 50 --shift 0")[0] == pytest.approx(expected, rel=1e-13)
    assert column("runs-rules --rules 2trend -k 50 --shift 0 --spread", "rl95") == ["2"]


def test_a_limit_for_nelsons_tests_gives_its_run_length():
    (k,) = column("runs-rules --rules nelson --arl0 60 -d 9", "k")
    assert values(f"runs-rules --rules nelson -k {k} --shift 0")[0] == pytest.approx(60, rel=1e-7)
    assert "at most" in refusal("runs-rules --rules 6trend --arl0 1000")


@pytest.mark.parametrize("k", [3, 2.4])
def test_zone_tests_by_simulation(k):
    x = observations(0.4, n=2) * 3 / k
    signals = (np.abs(x) > 3) | in_window(np.abs(x) < 1, 6, 6) | in_window(np.abs(x) > 1, 4, 4)
    for side in (x, -x):
        signals |= in_window(side > 2, 2, 3) | in_window(side > 1.5, 3, 5) | in_window(side > 0, 7, 7)
    matches(signals, f"runs-rules --rules 2of3+3of5@1.5+7run+6within+4outside -k {k} --shift 0.4 -n 2")


@pytest.mark.parametrize(("sides", "head_start"), [(1, 0), (1, 0.9), (2, 0), (2, 0.6)])
def test_the_cusum_by_simulation(sides, head_start):
    x, signals = observations(0.3), np.zeros((CHARTS, POINTS), dtype=bool)
    for sign in (1, -1)[:sides]:
        total = np.full(CHARTS, head_start * 2.0)
        for t in range(POINTS):
            total = np.maximum(0, total + sign * x[:, t] - 0.25)
            signals[:, t] |= total > 2
    matches(signals, f"cusum -k 0.25 -H 2 --shift 0.3 --sides {sides} --head-start {head_start}", spread=sides == 1)


@pytest.mark.parametrize("options", ["", "--limits varying", "--start conditional", "--start cyclical"])
def test_the_ewma_by_simulation(options):
    draw, limit, z = np.random.default_rng(3), 2 * math.sqrt(0.2 / 1.8), np.zeros(CHARTS)
    for _ in range(60 if "start" in options else 0):
        z = 0.8 * z + 0.2 * draw.normal(size=CHARTS)
        alarms = np.abs(z) > limit
        z[alarms] = 0 if "cyclical" in options else draw.choice(z[~alarms], alarms.sum())
    x, signals = observations(0.6), np.zeros((CHARTS, POINTS), dtype=bool)
    for t in range(POINTS):
        z = 0.8 * z + 0.2 * x[:, t]
        signals[:, t] = np.abs(z) > limit * (math.sqrt(1 - 0.64 ** (t + 1)) if "varying" in options else 1)
    matches(signals, f"ewma --lambda 0.2 -k 2 --shift 0.6 {options}")


@pytest.mark.parametrize("command", ["runs-rules --rules none", "ewma --lambda 1", "ewma --lambda 1 --start cyclical"])
@pytest.mark.parametrize("k", [0.5, 3, 8])
def test_with_no_memory_the_run_length_is_geometric(command, k):
    options = f"-k {k} -n 4 --shift 0,0.5,3"
    assert column(f"{command} {options} --significant 9", "arl") == column(f"oc {options} --significant 9", "arl")
    found, p = quantities(f"{command} {options} --spread"), 1 / values(f"oc {options}")
    assert found["sdrl"].approx.value == pytest.approx(np.sqrt(1 - p) / p, rel=1e-7)
    assert found["rl95"].approx.value == pytest.approx(np.ceil(math.log(0.05) / np.log1p(-p)), rel=1e-12)


@pytest.mark.parametrize(("length", "shift"), [(8, 0), (8, 0.7), (20, 0), (40, 0.1)])
def test_a_run_on_one_side_has_a_closed_form(length, shift):
    """The rates of runs of heads and of tails add."""
    rate = sum((1 - p) * p**length / (1 - p**length) for p in stats.norm.cdf([shift, -shift]))
    found = quantities(f"runs-rules --rules {length}run -k 1000 --shift {shift}")["arl"].approx
    assert abs(found.value[0] - 1 / rate) <= found.error[0] < 1e-11 / rate


@settings(max_examples=15)
@given(st.integers(20, 10**6), st.integers(1, 100))
def test_a_design_has_the_run_length_that_it_was_made_for(target, percent):
    for command, flag, name in (
        (f"cusum -k {0.1 + percent / 100:.2f} --head-start 0.5", "-H", "h"),
        (f"ewma --lambda {percent / 100}", "-k", "L"),
        ("runs-rules --rules 2of3+4of5", "-k", "k"),
    ):
        (limit,) = values(f"{command} --arl0 {target}", name)
        assert values(f"{command} {flag} {float(limit)!r} --shift 0") == pytest.approx([target], rel=1e-10)


@pytest.mark.parametrize(
    ("command", "direction"),
    [
        ("cusum -H 0.5:50:4.5 --shift 0.6", 1),
        ("cusum -H 5 --shift -2:4:0.5 --sides 1", -1),
        ("cusum -H 5 -k 0:2:0.25 --shift 0", 1),
        ("ewma --lambda 0.001 -k 0.5:4:0.5 --shift 0", 1),
        ("ewma --lambda 0.1 --shift 0:4:0.5 --start conditional", -1),
        ("runs-rules --rules none,8run,8run+2of3,western-electric --shift 0.5", -1),
    ],
)
def test_monotonicity(command, direction):
    assert np.all(np.diff(values(command)) * direction > 0)


@pytest.mark.parametrize(
    ("command", "says"),
    [
        ("runs-rules --rules 8run --arl0 370", "at most 255"),
        ("runs-rules --rules 15within --arl0 370", "at most 311.6"),
        ("runs-rules --rules 6trend@1", "has no zone"),
        ("runs-rules --rules 2of3+6trending", "Did you mean 6trend"),
        ("runs-rules --rules 10of20@1", "2,500 states"),
        ("runs-rules --rules 3of4", "needs a zone"),
        ("runs-rules --rules 4of3@1", "must count"),
        ("runs-rules --rules 2of3+", "empty test"),
        ("runs-rules --arl0 100 -k 2", "--sigmas has no meaning"),
        ("cusum --spread", "--sides 1"),
        ("cusum --head-start 0.9", "h/2 + k"),
        ("cusum -k 2 --arl0 10", "at least 21.9"),
        ("ewma --limits varying --start cyclical", "--start zero"),
        ("ewma --lambda 0.001 -k 6 --limits varying --shift 0:3:0.01", "would fit"),
    ],
)
def test_refusals(command, says):
    assert says in refusal(command)


@pytest.mark.parametrize("rules", ["mr", "mr+50trend", "mr@100", "2of3@0.1"])
@pytest.mark.parametrize("target", ["1e7", "1e12"])
def test_a_run_length_that_some_limit_gives_is_reached(rules, target):
    (k,) = column(f"runs-rules --rules {rules} --arl0 {target} -d 7", "k")
    (arl,) = column(f"runs-rules --rules {rules} -k {k} --shift 0 --significant 3", "arl")
    assert float(arl) == float(target)


@pytest.mark.parametrize(("rules", "says"), [("none", ""), ("7trend", ""), ("3of4@1.5", "3 of 4 points beyond 1.5")])
def test_the_footnote_explains_only_the_tests_that_are_shown(rules, says):
    text = output(f"runs-rules --rules {rules} --shift 0 -f json")
    assert says in text and "2 of 3" not in text and ("zone." in text) == bool(says)

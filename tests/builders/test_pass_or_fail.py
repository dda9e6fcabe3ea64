"""Sampling plans, limits for a proportion, success runs, parts per million and the older gauge constants."""

import math
import random
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import DATA, REFERENCES, column, invoke, output, records, refusal, rows

FREE = "tolerance --method distribution-free"


def at_most(n, c, rate, lot=None):
    if lot is None:
        return sum(math.comb(n, k) * rate**k * (1 - rate) ** (n - k) for k in range(c + 1))
    return Fraction(sum(math.comb(rate, k) * math.comb(lot - rate, n - k) for k in range(c + 1)), math.comb(lot, n))


def by_trying_every_n(aql, rql, alpha, beta, lot):
    """The smallest plan in exact fractions, and whether one of its risks equals its bound."""
    aql, rql, alpha, beta = map(Fraction, (aql, rql, alpha, beta))
    good, bad = (aql, rql) if lot is None else (math.floor(aql * lot), math.ceil(rql * lot))
    for n in range(1, 1000):
        c = next(c for c in range(n + 1) if 1 - at_most(n, c, good, lot) <= alpha)
        if at_most(n, c, bad, lot) <= beta:
            return n, c, at_most(n, c, bad, lot) == beta or 1 - at_most(n, c, good, lot) == alpha
    raise AssertionError("no plan")


@pytest.mark.parametrize("record", records(REFERENCES / "outside-plans.csv"), ids=lambda record: record["command"])
def test_values_computed_elsewhere(record):
    (shown,) = column(record["command"], record["column"], "--significant", 7)
    assert Decimal(shown) == Decimal(record["value"])


def test_plans_equal_those_found_by_trying_every_n():
    draw, ties = random.Random(1), 0
    for _ in range(400):
        lot = draw.choice([None, None, 2, 4, 5, 8, 10, 16, 20, 25, 40, draw.randrange(1, 120)])
        aql = Decimal(draw.choice([0, 5, 10, 20, 25, 50])) / 100
        rql = min(1, aql + Decimal(draw.choice([25, 30, 50] if lot is None else [1, 5, 10, 25, 50])) / 100)
        alpha, beta = (draw.choice(["0.01", "0.05", "0.1", "0.2", "0.25", "0.5", "0.75"]) for _ in range(2))
        n, c, is_tie = by_trying_every_n(aql, rql, alpha, beta, lot)
        command = f"oc --aql {aql} --rql {rql} --alpha {alpha} --beta {beta}" + f" --lot {lot}" * bool(lot)
        (found,) = rows(command)
        assert (found["n"], found["accept"]) == (str(n), str(c)), command
        ties += is_tie
    assert ties > 40


@pytest.mark.parametrize(
    ("command", "name", "expected"),
    [
        ("oc --aql 0 --rql 0.000001 --lot 1000000", "n", "900000"),
        ("oc --aql 0.001 --rql 0.0012", "n", "234045"),  # as R's AcceptanceSampling finds
        (f"{FREE} --failures 20000 --coverage 0.5 --confidence 0.5 --sides 1", "n", "40001"),
        (f"{FREE} -n 40001 --coverage 0.5 --confidence 0.5 --sides 1", "failures", "20000"),
        ("oc -n 3 --accept 1 --p-accept 0.84375 -d 1", "rate", "0.3"),
        ("oc -n 999999 --accept 499999 --rate 0.5 --lot 1000000 -d 0", "p_accept", "1"),
        ("oc -n 1 --accept 0 --rate 0.25 --lot 10", "p_accept", "0.7000"),
        ("normal-cdf --ppm 500000 --shift 0.25 -d 1", "z", "0.3"),
    ],
)
def test_exact_ties_and_large_plans(command, name, expected):
    assert column(command, name) == [expected]


def test_a_plan_that_needs_the_whole_lot_says_so():
    result = invoke("oc --aql 0.1 --rql 0.2 --lot 10 --beta 0.01")
    assert result.stdout.endswith("0.1,0.2,10,1,0.0000,0.0000\n") and "the whole lot must be inspected" in result.stderr


@settings(max_examples=30)
@given(st.integers(1, 10**6), st.floats(0, 0.99), st.sampled_from([None, 1.0, 1.3, 7.0]))
def test_the_default_rates_span_the_curve(n, share, lots):
    lot = f" --lot {round(n * lots)}" if lots else ""
    found = list(map(float, column(f"oc -n {n} --accept {int(n * share)}{lot}", "p_accept")))
    assert found == sorted(found, reverse=True) and found[0] > 0.99 and found[-1] < 0.01 and len(found) < 65


def test_limits_with_no_failures_and_with_all():
    none, every = rows("intervals --of proportion -n 10 --failures 0,10 --sides 1 -d 20")
    root = Decimal("0.05") ** Decimal("0.1")
    assert (Decimal(none["lower"]), Decimal(every["upper"])) == (0, 1)
    assert (Decimal(none["upper"]), Decimal(every["lower"])) == (round(1 - root, 20), round(root, 20))


@pytest.mark.parametrize("sides", [1, 2])
def test_no_failures_give_the_released_sizes(sides):
    assert column(f"{FREE} --sides {sides} --failures 0", "n") == column(f"{FREE} --sides {sides}", "n")


def test_too_few_parts_give_a_blank_and_a_number_there_is_wrong():
    command = f"{FREE} --sides 1 --coverage 0.9 --confidence 0.95 -n 28,29"
    assert column(command, "failures") == ["", "0"] and not invoke(command).stderr
    result = invoke(command, "--check", "-", stdin="n,failures\n28,0\n29,0\n")
    assert result.exit_code == 1 and ",0,none," in result.stdout


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ("--ppm 3.4", "is not assumed"),
        ("--ppm 3.4 --shift 1.5", "tables, is assumed."),
        ("--ppm 3.4 --sides 2", "two limits"),
        ("--cpk 1", "one limit"),
        ("--cpk 1 --sides 2", "centred"),
    ],
)
def test_the_footnote_states_the_conventions(options, says):
    assert says in " ".join(output(f"normal-cdf {options} -f text").split())


@pytest.mark.parametrize("width", ["5.15", "6"])
def test_check_names_the_study_variation_and_fix_leaves_the_table(width, tmp_path):
    old = output(f"factors -n 2:10 --study-variation {width} -d 2")
    assert f"agree with --study-variation {width}." in invoke("factors --check -", stdin=old).stderr
    assert invoke(f"factors --study-variation {width} --check -", stdin=old).exit_code == 0
    (path := tmp_path / "form.csv").write_text(old + "\n" + output("factors"))
    before = path.read_bytes()
    assert invoke("audit --fix", path).exit_code == 0 and path.read_bytes() == before


def test_an_old_form_is_off_only_in_its_last_digits():
    result = invoke("factors --study-variation 5.15 --check", DATA / "samples" / "old-gauge.csv")
    assert "last digit" in result.stdout and "plainly wrong" not in result.stdout


@pytest.mark.parametrize(
    ("command", "says"),
    [
        ("oc --aql 0.1 --rql 0.1", "must be above the AQL"),
        ("oc --aql 1.5 --rql 10", "write 1.5% or 0.015"),
        ("oc --aql 0.01", "both"),
        ("oc --aql 0.5 --rql 0.5001", "no plan of up to 1,000,000"),
        ("oc --aql 0.01 --rql 0.1 -n 5", "-n has no meaning"),
        ("oc -n 5 --accept 6", "above 5"),
        ("oc -n 5,50 --accept 10", "above 5"),
        ("oc -n 5 --accept 5 --p-accept 0.5", "accepts every rate"),
        ("oc -n 50 --accept 1 --lot 20", "larger than the lot"),
        ("oc -n 50 --accept 1 --rate 1.5", "write 1.5% or 0.015"),
        ("oc -n 50 --accept 1 --rate 0.1 --p-accept 0.5", "--rate has no meaning"),
        ("oc -n 50 --accept 1 --chart xbar", "--accept has no meaning"),
        ("oc -n 50 --accept 1 --chart p", "--chart has no meaning"),
        ("intervals --of proportion -n 5 --failures 6", "above 5"),
        ("intervals --failures 1", "--of proportion"),
        (f"{FREE} -n 5 --failures 1", "leave one of them out"),
        ("tolerance --failures 1", "--method distribution-free"),
        ("normal-cdf --ppm 3 --cpk 1", "--cpk has no meaning"),
        ("normal-cdf --ppm 1000000", "must be from"),
        ("normal-cdf --cpk -1 --sides 2", "cannot be -1"),
        ("factors -c d2 --study-variation 6", "K1, K2 and K3"),
    ],
)
def test_bad_input(command, says):
    assert says in refusal(command)


def test_rows_that_cannot_be_are_left_out_with_a_note():
    result = invoke("oc --aql 1%,5% --rql 2%,10%")
    assert len(result.stdout.splitlines()) == 1 + 3 and "aql = 0.05 with rql = 0.02" in result.stderr

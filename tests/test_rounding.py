import re
from decimal import ROUND_HALF_UP, Decimal

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spcfactors.messages.errors import InputError
from spcfactors.numerics.tools import precise_number
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.precise_number import enclose
from spcfactors.tabulating.blueprint import Axis, Blueprint, Computation, Curves, Field, Quantity, Rows, Wording
from spcfactors.tabulating.rounding import Precision, Precisions, round_decimal
from spcfactors.tabulating.settling import RoundingJob, _spans_a_boundary, round_table, settle
from spcfactors.tabulating.shortcut import Reason, Smooth
from tests.support import column, invoke, output, quantities, refusal, rounded, rows


def settled(value, error, precision, **field):
    quantity = Quantity(Approx(np.array([value]), np.array([error])))
    with np.errstate(all="ignore"):
        found = settle(
            Rows.listed(["n"], [(2,)]), [RoundingJob(Field("x", "x", **field), quantity, np.arange(1), precision)]
        )
    return found.texts[0][0], found.lengthened


@pytest.mark.parametrize(
    ("value", "precision", "expected"),
    [
        ("0.125", Precision(2), "0.13"),
        ("-0.125", Precision(2), "-0.13"),
        ("-0.0004", Precision(3), "0.000"),
        ("2.5", Precision(0), "3"),
        ("9.996", Precision(3, True), "10.0"),
        ("999.6", Precision(3, True), "1.00e+03"),
        ("0.00009996", Precision(3, True), "0.000100"),
        ("1.5e-7", Precision(1, True), "2e-07"),
        ("1.23456e20", Precision(2), "1.23e+20"),
    ],
)
def test_rounding_of_exact_values(value, precision, expected):
    assert round_decimal(Decimal(value), precision) == expected


@given(st.floats(-1e9, 1e9, allow_subnormal=False), st.integers(1, 10), st.booleans())
def test_the_quick_path_prints_what_exact_rounding_would(value, digits, significant):
    precision = Precision(digits, significant)
    assert settled(value, 0.0, precision) == (round_decimal(Decimal(value), precision), 0)


@pytest.mark.parametrize("digits", range(1, 11))
def test_a_tie_that_a_double_holds_exactly_is_not_left_to_the_quick_path(digits):
    """Dividing by the unit of the last place rounds, so such a tie can seem to lie beside the boundary."""
    for value in np.arange(1, 200, 2) / 2 ** (digits + 1):
        expected = f"{Decimal(value).quantize(Decimal(10) ** -digits, ROUND_HALF_UP):f}"
        assert settled(value, 0.0, Precision(digits)) == (expected, 0)
        job = RoundingJob(Field("x", "x"), Quantity(Approx.within([value])), np.arange(1), Precision(digits))
        assert _spans_a_boundary(job).all()


def test_a_cell_that_cannot_be_refined_shows_one_more_digit_on_a_boundary():
    assert settled(0.12345, 1e-14, Precision(4)) == ("0.12345", 1)
    assert settled(0.123451, 1e-14, Precision(4)) == ("0.1235", 0)
    assert settled(0.1234, 1e-14, Precision(4), round_up=True) == ("0.1235", 0)
    result = invoke("factors --parent exponential -n 7 -c d2 -d 1")  # exactly 2.45
    assert result.stdout == "n,d2\n7,2.45\n" and "one more digit" in result.stderr


@pytest.mark.parametrize(("value", "error"), [(0.5, 1e-3), (float("nan"), 0.0), (1.0, float("inf"))])
def test_unknown_digits_are_refused(value, error):
    with pytest.raises(InputError, match="not known to 4 decimals"):
        settled(value, error, Precision(4))


@pytest.mark.parametrize(
    ("command", "name", "expected"),
    [
        ("factors -n 256 -c A", "A", "0.188"),
        ("factors -n 1600 -c A -d 2", "A", "0.08"),
        ("factors -n 1600 -c A --significant 1", "A", "0.08"),
        ("factors -n 1600 -c A -d 30", "A", "0.075" + "0" * 27),
        ("factors -n 4 -c A -k 2.675 -d 3", "A", "1.338"),
        ("factors -n 5 -c alpha_R --alpha 0.00125", "alpha_R", "0.0013"),
        ("discrete-range --weights 1,1 -n 6", "pmf", "0.0313"),
        ("power -n 5 --shift 0 --alpha 0.05 -d 1", "t", "0.1"),
        ("oc -m 5 -n 5 --alpha 0.05 -d 1", "beta", "1.0"),
        ("oc --shift 0 -n 5 --alpha 0.08 -d 0", "arl", "13"),
        ("estimators -n 32 --estimator trimmed:0", "variance", "0.0313"),
        ("estimators -n 32 --estimator trimmed:0 --coefficients", "coefficient", "0.0313"),
    ],
)
def test_true_ties_round_away_from_zero(command, name, expected):
    assert column(command, name)[0] == expected


@pytest.mark.parametrize(("nudge", "expected"), [(1, "0.5001"), (-1, "0.5000")])
def test_a_cell_too_near_a_boundary_for_doubles_is_settled(nudge, expected):
    """For n = 2 the cdf is erf(w/2). The two w are the same double, on either side of cdf = 0.50005."""
    with mp.workdps(60):
        w = mp.nstr(2 * mp.erfinv(mp.mpf("0.50005")) + nudge * mp.mpf("1e-28"), 40)
    assert column(f"range-cdf -n 2 -w {w}", "cdf") == [expected]


@pytest.mark.parametrize(("nudge", "expected"), [(1, "3.001"), (-1, "3.000")])
def test_a_factor_too_near_a_boundary_for_doubles_is_settled(nudge, expected):
    with mp.workdps(60):
        k = mp.nstr((mp.mpf("3.0005") - 1) / mp.sqrt(mp.pi / 2 - 1) + nudge * mp.mpf("1e-25"), 40)
    assert column(f"factors -n 2 -c D4 -k {k}", "D4") == [expected]


@pytest.mark.parametrize(("nudge", "expected"), [(1, "0"), (-1, "0.000")])
def test_whether_a_lower_limit_exists_is_settled_too(nudge, expected):
    with mp.workdps(60):
        k = mp.nstr(1 / mp.sqrt(mp.pi / 2 - 1) + nudge * mp.mpf("1e-25"), 40)
    assert column(f"factors -n 2 -c B3 -k {k}", "B3") == [expected]


def test_everyday_cells_need_no_refinement_and_near_ones_do(monkeypatch):
    refined = []
    monkeypatch.setattr(precise_number, "enclose", lambda *job: refined.append(job) or enclose(*job))
    assert len(column("factors", "D4")) == 24 and not refined
    assert column("factors -n 1599:1601 -c A -d 2", "A") == ["0.08", "0.08", "0.07"] and len(refined) == 1


def test_closed_forms_for_small_samples_to_forty_decimals():
    """JKB section 8.2."""
    with mp.workdps(60):
        root = mp.sqrt(mp.pi)
        means = [2 / root, 3 / root, 3 / root * (1 + 2 / mp.pi * mp.asin(mp.mpf(1) / 3))]
        variances = [2 * (1 - 2 / mp.pi), 2 - (9 - 3 * mp.sqrt(3)) / mp.pi]
        assert column("factors -n 2:4 -c d2 -d 40", "d2") == [rounded(x, 40) for x in means]
        assert column("factors -n 2:3 -c moments -d 40", "range_variance") == [rounded(x, 40) for x in variances]


def test_a_tail_below_the_smallest_double_has_its_figures():
    with mp.workdps(30):
        assert column("range-cdf -n 2 -w 80 --function sf --significant 12", "sf") == [mp.nstr(mp.erfc(40), 12)]


def test_too_many_digits_are_refused_with_the_number_that_works():
    assert "at most 10 " in refusal("oc -m 5 -n 5 --theta 1 -d 11")
    assert "at most 10 " in refusal("factors -n 5 -c median -d 20")
    assert "from 0 to 40" in refusal("factors -d 41")


def test_hours_of_work_are_refused_with_what_would_fit():
    message = refusal("factors -n 2:50000 -c d2 -d 30")
    assert "minutes" in message and "would fit" in message and "decimals" in message


@pytest.mark.parametrize(
    "command",
    [
        "factors -n 2:400000 --parent gamma:2 -c d4",
        "oc -m 2:35 -n 2:35 --shift 0:3:0.004",
        "range-cdf -n 2:900000 --largest-error",
    ],
)
def test_hours_of_work_in_doubles_are_refused_too(command):
    assert "would fit" in refusal(command)


@pytest.mark.parametrize(
    "command",
    [
        "percentiles -n 2:4 -p 0.1,0.9 --mean -d 20",
        "estimators -n 6:9 --estimator dixon,sd,trimmed:0",
        "oc -m 3,4 -n 2 --alpha 0.05 -d 1",
    ],
)
def test_a_table_computed_in_parts_is_the_same(command, monkeypatch):
    whole = output(command)
    monkeypatch.setattr("spcfactors.tabulating.blueprint._PART_SECONDS", 2e-5)
    assert output(command) == whole


def test_one_hard_cell_does_not_block_a_table():
    result = invoke("factors -c range_nu -n 48:49")
    easy, hard = (line.partition(".")[2] for line in result.stdout.splitlines()[1:])
    assert (result.exit_code, len(easy)) == (0, 4) and len(hard) < 4 and "fewer digits" in result.stderr


@pytest.mark.parametrize(
    "command",
    [
        "runs-rules --rules 6trend -k 6 --shift 6 --spread --significant 6",
        "cusum --sides 1 -H 30 --shift 0 --spread -d 1",
        "factors -c range_nu -n 49 -d 6",
        "factors -c range_nu -n 49 --significant 10",
        "range-cdf --df 5 -n 3 -w 1e-30,1 --significant 4",
        "factors --parent t:2.001 -n 3 -c d2,d3 -d 9",
        "tolerance -n 2 --confidence 0.5,0.999999999999999 --coverage 0.5 --sides 1 -d 3",
        "tolerance -n 2 --confidence 0.5,0.999999999999999 --coverage 0.5 --sides 1 --significant 12",
    ],
)
def test_advice_about_digits_works_when_followed(command):
    message, (base, option, _) = refusal(command), command.rsplit(" ", 2)
    advised = [f"{option} {count}" for count in re.findall(r"at most (\d+)", message)]
    advised += re.findall(r"use (--\w+ \d+)", message) + [""] * message.count(" out,")
    assert message.startswith(f"Error: {option.replace('-d', '--digits')}:")
    assert advised and all(invoke(f"{base} {advice}").exit_code == 0 for advice in advised)


@pytest.mark.parametrize(
    ("command", "sizes"),
    [
        ("critical-values --test grubbs --alpha 0.05 -n", "36:300"),
        ("critical-values --test cochran -m 10 --alpha 0.05,0.5 -n", "2:300"),
        ("oc -n 5 --theta 0.1 -m", "30:200"),
        ("oc -n 5 --arl0 370 -m", "30:1000"),
        ("percentiles --statistic mean-deviation -p 0.001,0.5 -n", "36:120"),
        ("percentiles --parent laplace -p 0.001,0.999 -n", "2:1000"),
        ("range-cdf --parent t:5 -w 2,5,9 -n", "2:1000"),
        ("range-cdf --quasi 2 --function sf -w 0,3,6 -n", "4:1000"),
        ("tolerance --round up -n", "2:1000"),
        ("intervals --of cv -n", "2:1000"),
    ],
)
def test_a_long_table_has_the_digits_of_its_rows_alone(command, sizes):
    """The long one is interpolated, and a few scattered rows are not."""
    first, last = map(int, sizes.split(":"))
    alone = rows(f"{command} {','.join(map(str, range(first + 9, last, (last - first) // 7)))} -d 8")
    assert any(column.sharpen for column in quantities(f"{command} {sizes}").values())
    table = rows(f"{command} {sizes} -d 8")
    assert alone and [row for row in alone if row not in table] == []


@pytest.mark.parametrize(
    ("exact", "most_computed"),
    [(lambda n: 1e5 / (n - 28.3), 200), (lambda n: np.exp(-n / 30) * 1e-9, 100)],
    ids=["near a pole", "near zero"],
)
@pytest.mark.usefixtures("quiet_floats")
def test_few_rows_of_an_awkward_long_table_are_computed_in_full(exact, most_computed):
    computed = []

    def compute(some, fields):
        computed.extend(some.levels["n"])
        return [Quantity(Approx.within(exact(some.floats("n")), relative=1e-15, absolute=1e-14))]

    sizes = range(30, 1001)
    computation = Computation(compute, cost=lambda *_: 0.001, smooth={"x": Smooth(Reason.POINT, ("n",))})
    blueprint = Blueprint(
        Wording("", ""), (Axis("n", "", "", sizes),), (Field("x", "", 6),), computation, Curves(("n",))
    )
    assert round_table(blueprint.table(), Precisions()) == [[f"{exact(n):.6f}" for n in sizes]]
    assert len(computed) <= most_computed


@pytest.mark.parametrize("options", ["--quasi 1000", "--quasi 1000 --parent uniform", "--quasi 900 --df 1000000"])
def test_a_long_table_of_a_density_keeps_its_narrow_peak(options):
    command = f"range-cdf {options} -w 0.6,1.3 --function pdf -n"
    # A density with a df is slow, and so gets a shorter list.
    table = rows(f"{command} {'2000:14000:10' if '--df' not in options else '2000:3200:40'}")
    highest = max(table, key=lambda row: float(row["pdf"]))
    assert float(highest["pdf"]) > 5 and highest in rows(f"{command} {highest['n']}")


@pytest.mark.usefixtures("quiet_floats")
def test_a_quantity_that_is_not_monotone_as_it_claims_is_computed_in_full():
    def exact(n):
        return 1e-3 * np.sin(n / 20) + np.exp(-((n - 500) ** 2))

    computation = Computation(
        lambda some, _: [Quantity(Approx.within(exact(some.floats("n")), absolute=1e-15))],
        cost=lambda *_: 0.001,
        smooth={"x": Smooth(Reason.MONOTONE, ("n",))},
    )
    blueprint = Blueprint(
        Wording("", ""), (Axis("n", "", "", range(200, 1001)),), (Field("x", "", 1),), computation, Curves(())
    )
    assert round_table(blueprint.table(), Precisions())[0][299:302] == ["0.4", "1.0", "0.4"]

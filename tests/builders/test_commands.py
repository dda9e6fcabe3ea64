"""What each command's options mean, against SciPy and the definitions."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.support import column, floats, invoke, output, rounded, rows


@pytest.mark.parametrize(
    ("command", "wide", "long"),
    [
        ("factors -c legacy", "n,c2,1/c2,A1,B1,B2,E1", None),
        ("factors -c individuals,false-alarm,E2", "n,E2,E3,alpha_R,alpha_S", None),
        ("factors -c moments", "n,d2,d3,range_variance,range_skewness,range_kurtosis,c5", None),
        ("factors -c median", "n,d4,sd_median,A2_median,A2_median_range,D5,D6", None),
        ("factors -n 3 -c chi-fit", "n,range_nu,range_lambda,range_log10c,md_nu,md_lambda,md_log10c", None),
        ("factors -m 1,2 -c d2,d2star", "n,d2,m=1,m=2", "n,m,d2,d2star"),
        ("factors --parent uniform", "n,A,A2,d2,1/d2,d3,D1,D2,D3,D4", None),
        ("range-cdf -n 2,3", "w,n=2,n=3", "n,w,cdf"),
        ("range-cdf -n 2 --df 5 --function sf", "df,w,n=2", "n,df,w,sf"),
        ("percentiles -p 0.001 --mean", "n,p=0.001,mean", "n,p,value,mean"),
        ("percentiles -p 0.9 -n 2 --df 5", "n,df,p=0.9", "n,df,p,value"),
        ("percentiles -p 0.9 --statistic t", "df,p=0.9", "df,p,value"),
        ("percentiles --statistic z", "p,value", None),
        ("oc -n 2", "m,theta,beta0 n=2,beta n=2", "m,n,theta,beta0,beta"),
        ("oc --shift 1 -n 1", "shift,beta n=1,arl n=1", "n,shift,beta,arl"),
        ("oc --chart s -n 5", "ratio,beta n=5,arl n=5", "n,ratio,beta,arl"),
        ("discrete-range --weights 1,2", "R,pmf n=5,cdf n=5", "n,R,pmf,cdf"),
        ("power -n 5", "shift,z n=5,t n=5", "n,shift,z,t"),
        ("order-stats -n 2", "i,mean n=2,sd n=2", "n,i,mean,sd"),
        ("order-stats -n 2 --covariance", "n,i,j=1,j=2", "n,i,j,cov"),
        ("tolerance --coverage 0.9", "confidence,n,coverage=0.9", "n,coverage,confidence,k"),
        ("normal-cdf", "z,0.00,0.01,0.02,0.03,0.04,0.05,0.06,0.07,0.08,0.09", "z,cdf"),
        (
            "intervals --of cp --estimate 1",
            "confidence,n,lower estimate=1,upper estimate=1",
            "n,estimate,confidence,lower,upper",
        ),
        (
            "intervals -m 5 --confidence 0.9",
            "n,m,lower confidence=0.9,upper confidence=0.9",
            "m,n,confidence,lower,upper",
        ),
        ("intervals --of cp --at-least 1", "confidence,estimate,at_least=1", "estimate,at_least,confidence,n"),
        ("oc --power 0.9", "shift,power=0.9", "shift,power,n"),
        ("power --power 0.9", "shift,n_z power=0.9,n_t power=0.9", "shift,power,n_z,n_t"),
        ("tolerance --method distribution-free --confidence 0.9", "coverage,confidence=0.9", "coverage,confidence,n"),
        ("normal-cdf --function ppm", "z,shift=0", "z,shift,ppm"),
        ("critical-values --test t2:phase1 --variables 2", "n,alpha,m,variables=2", "variables,m,n,alpha,value"),
        ("factors -c c4_pooled -m 5", "n,m=5", "n,m,c4_pooled"),
        ("estimators --estimator blue --coefficients", "n,i,estimator=blue", "n,estimator,i,coefficient"),
    ],
)
def test_csv_headers_are_a_contract(command, wide, long):
    assert output(command).splitlines()[0] == wide
    assert output(command, "--layout", "long").splitlines()[0] == (long or wide)


def test_long_headers_with_added_columns():
    assert ",".join(rows("estimators")[0]) == "n,estimator,multiplier,variance,efficiency"
    bounds = "beta0_lower,beta0_upper,beta_lower,beta_upper"
    assert ",".join(rows("oc -m 5 -n 5 --alpha 0.1 --bounds")[0]) == f"m,n,theta,beta0,beta,{bounds},k,A2"


def test_rows_come_in_the_order_asked_in_both_layouts():
    assert output("range-cdf -n 3,2 -w 2,1 -d 2") == "w,n=3,n=2\n2,0.67,0.84\n1,0.24,0.52\n"
    assert [(row["n"], row["w"]) for row in rows("range-cdf -n 3,2 -w 2,1")] == [
        ("3", "2"),
        ("3", "1"),
        ("2", "2"),
        ("2", "1"),
    ]


def test_the_normal_table_folds_negative_z_as_print_does():
    table = "z,0.00,0.01\n-0.1,,0.4562\n-0.0,0.5000,0.4960\n0.0,0.5000,\n"
    assert output("normal-cdf -z -0.11,-0.01,0") == table
    assert output("normal-cdf -z 1.645") == "z,cdf\n1.645,0.9500\n"


def test_probability_limits():
    (row,) = rows("factors -n 5 --alpha 0.0027 -c classic,false-alarm -d 10")
    s_low, s_high = np.sqrt(stats.chi2.ppf([0.00135, 0.99865], 4) / 4)
    low, high, d2, c4 = 0.3965281267705437, 5.37740238158566, 2.325928947281039, 0.9399856029866252
    expected = {"A": stats.norm.isf(0.00135) / math.sqrt(5), "D1": low, "D2": high, "D3": low / d2, "D4": high / d2}
    expected |= {"B5": s_low, "B6": s_high, "B3": s_low / c4, "B4": s_high / c4, "alpha_R": 0.0027}
    assert {name: float(row[name]) for name in expected} == pytest.approx(expected, abs=1e-10)


def test_upper_percentiles_mirror_lower_ones():
    for more in ("", "--statistic sd", "--statistic extreme-deviate", "--method cadwell2", "--quasi 2"):
        command = f"percentiles -n 20 {more}"
        assert column(f"{command} -p 0.01,0.7 --upper", "value") == column(f"{command} -p 0.99,0.3", "value")


def test_a_correction_is_exact_minus_approximate():
    (w,) = floats("percentiles -n 20 -p 0.9 --method cadwell2", "value")
    (exact,) = floats(f"range-cdf -n 20 -w {w}", "cdf")
    (correction,) = column("percentiles -n 20 -p 0.9 --correction", "value")
    assert float(correction) == pytest.approx((exact - 0.9) * 1e4, abs=1e-4)


def test_textbook_curves_and_long_run_lengths():
    shift = np.array([-1, 0, 2.5])
    beta = stats.norm.cdf(3 - 2 * shift) - stats.norm.cdf(-3 - 2 * shift)
    assert floats("oc -n 4 --shift -1,0,2.5", "beta") == pytest.approx(beta, abs=1e-10)
    assert column("oc -n 4 --shift 0 -k 9 --significant 10", "arl") == [f"{0.5 / stats.norm.sf(9):.9e}"]
    limits = np.array([floats("factors -n 10", name)[0] for name in ("B5", "B6")])
    inside = np.diff(stats.chi2.cdf(9 * (limits / 0.5) ** 2, 9))
    assert floats("oc -n 10 --chart s --ratio 0.5", "beta") == pytest.approx(inside, abs=1e-9)


@pytest.mark.parametrize("sides", [1, 2])
def test_power_against_scipy(sides):
    centre, t, z = np.array([-0.5, 0.3, 1]) * 3, stats.t.isf(0.05 / sides, 8), stats.norm.isf(0.05 / sides)
    command = f"power -n 9 --shift -0.5,0.3,1 --sides {sides}"
    for name, tail in (("t", lambda c: stats.nct.sf(t, 8, c)), ("z", lambda c: stats.norm.sf(z - c))):
        assert floats(command, name) == pytest.approx(tail(centre) + (sides - 1) * tail(-centre), abs=1e-9)


def test_power_is_a_number_where_scipys_noncentral_t_is_nan():
    power = floats("power -n 10 --shift 0:12:0.25", "t")
    assert power[0] == 0.05 and np.all(np.diff(power) >= 0) and power[-1] == 1


def test_one_sided_tolerance_factors_of_either_sign():
    coverage, confidence = np.repeat([0.1, 0.5, 0.99], 3), np.tile([0.05, 0.5, 0.9], 3)
    true = stats.nct.ppf(confidence, 11, stats.norm.ppf(coverage) * math.sqrt(12)) / math.sqrt(12)
    found = floats("tolerance -n 12 --sides 1 --coverage 0.1,0.5,0.99 --confidence 0.05,0.5,0.9", "k")
    assert found == pytest.approx(true, abs=1e-8)


def test_wald_wolfowitz_and_rounding_up():
    command = "tolerance -n 10 --coverage 0.95 --confidence 0.95"
    true = math.sqrt(9 * stats.ncx2.ppf(0.95, 1, 0.1) / stats.chi2.ppf(0.05, 9))
    assert column(f"{command} --method wald-wolfowitz -d 8", "k") == [rounded(true, 8)]
    assert [column(f"{command} -d 3 --round {way}", "k") for way in ("nearest", "up")] == [["3.393"], ["3.394"]]


def test_two_sided_tolerance_intervals_by_simulation():
    (k,) = floats("tolerance -n 4 --coverage 0.9 --confidence 0.8", "k")
    data = np.random.default_rng(4).normal(size=(200_000, 4))
    mean, reach = data.mean(1), k * data.std(1, ddof=1)
    assert np.mean(stats.norm.cdf(mean + reach) - stats.norm.cdf(mean - reach) >= 0.9) == pytest.approx(0.8, abs=0.004)


def test_an_estimator_is_left_out_where_another_fills_the_row():
    found = [(row["n"], row["estimator"]) for row in rows("estimators -n 3,4 --estimator range,quasi:2")]
    assert found == [("3", "range"), ("4", "range"), ("4", "quasi:2")]


@pytest.mark.parametrize(
    ("command", "same_as", "says"),
    [
        (
            "factors --parent logistic -c moments",
            "-c d2,d3,range_variance,range_skewness,range_kurtosis",
            "left out c5",
        ),
        ("factors --parent t:3 -n 3 -c moments", "-c d2,d3,range_variance", "needs moment 4"),
        ("factors -c individuals,gauge", "-c individuals", "left out d2star, d2star_df"),
        ("estimators --estimator mead:2 -n 5:30:5", "-n 10,20,30", "left out for n = 5, 15, 25"),
        ("range-cdf --quasi 2 -w 1 -n 2:5", "-n 4,5", "n = 2, 3 is left out"),
        ("oc -m 5 --theta 1 -n 1,2", "-n 2", "n = 1 is left out"),
    ],
)
def test_what_does_not_apply_is_left_out_with_a_note(command, same_as, says):
    result = invoke(command)
    assert result.stdout == output(f"{command.rsplit(' ', 2)[0]} {same_as}") and says in result.stderr


def test_probabilities_may_be_percentages():
    assert output("percentiles -n 5 -p 5%,90%:99.5%:9.5%") == output("percentiles -n 5 -p 0.05,0.900,0.995")
    assert output("power --alpha 1%") == output("power --alpha 0.01")
    assert output("discrete-range --dist binomial:1,25%") == output("discrete-range --weights 75%,25%")

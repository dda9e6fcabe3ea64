import pytest

from tests.support import invoke, refusal


@pytest.mark.parametrize(
    ("command", "says"),
    [
        ("factors -n 1", "-n: a sample size must be a whole number from 2"),
        ("factors -n 2.5", "not 2.5"),
        ("factors -n 2:5:0.5", "not 2.5"),
        ("factors -n nan", "'nan' is not a number"),
        ("factors -n inf", "not inf"),
        ("factors -n ''", "empty"),
        ("factors -n 5:2", "step of -1"),
        ("factors -n 2:", "START:END"),
        ("factors -n '2(3)9'", "miss 9"),
        ("factors -n 1,000", "thousands"),
        ("factors -n 2:1000000000000", "1,000,000"),
        ("factors -n 2:200000", "limit is 2,000,000"),
        ("factors -n 1e999999999", "out of range"),
        ("factors -k nan", "--sigmas"),
        ("factors -k 0", "--sigmas"),
        ("factors -k 2 -k 3", "only once"),
        ("factors -k 2 --alpha 0.01", "--sigmas and --alpha"),
        ("factors -c a2", "Did you mean A2?"),
        ("factors -c clasic", "Did you mean classic"),
        ("factors -c A4", "A2_median in some books and A2_median_range"),
        ("factors -c gauge", "add -m"),
        ("factors -c d2 -m 3", "none of these columns"),
        ("factors --list -n 5", "-n has no meaning"),
        ("factors --parent t:3 -c range_skewness", "range_skewness needs moment 3"),
        ("factors --parent t:2", "DF above 2"),
        ("factors --parent logistic -c c4", "c4 is defined for a normal parent"),
        ("factors --parent logistic -c A2 --alpha 0.01", "A2 is a normal quantile"),
        ("factors --parent gamma", "gamma:SHAPE"),
        ("factors -n 1001 -c chi-fit", "1,000"),
        ("factors -d 2 --significant 2", "conflict"),
        ("factors -d -1", "--digits"),
        ("factors -f csv --standalone", "LaTeX"),
        ("factors -f latex --label 'a}b'", "--label"),
        ("factors --within 1", "without --check"),
        ("factors -f yaml", "--format"),
        ("factors --plot a.gif", ".png"),
        ("factors --bogus", "--bogus"),
        ("factor", "Did you mean `spcfactors factors`?"),
        ("percentiles -p 0", "strictly between 0 and 1"),
        ("percentiles -p 95", "write 0.95"),
        ("percentiles -p 1e-280", "1e-250"),
        ("percentiles -p 1e-20 --quasi 2", "1e-15"),
        ("percentiles --statistic t -n 5", "-n has no meaning"),
        ("percentiles --statistic sd --parent laplace", "--parent has no meaning"),
        ("percentiles --correction --method exact", "--method"),
        ("percentiles --mean --df 5", "--mean"),
        ("percentiles --df 0", "degrees of freedom"),
        ("percentiles --df 1:inf", "no end"),
        ("range-cdf -w 0:1:0", "step in '0:1:0' is zero"),
        ("range-cdf -w 0:1:1e-12", "limit is 2,000,000"),
        ("range-cdf -w -1", "-w"),
        ("range-cdf --method cadwell1 --function pdf", "pdf"),
        ("range-cdf --method cadwell1 --parent laplace", "smooth"),
        ("range-cdf --method cadwell2 --parent logistic", "normal parent only"),
        ("range-cdf --method cadwell1 --parent t:3", "long tail"),
        ("range-cdf --df 5 --parent uniform", "--df needs the normal"),
        ("range-cdf -n 3 --quasi 2", "at least 4"),
        ("oc -m 1", "-m"),
        ("oc -n 1 --theta 0", "-n"),
        ("oc --theta -1", "--theta"),
        ("oc --ratio 2 -m 5", "-m has no meaning"),
        ("oc --shift 1 --ratio 2", "--ratio has no meaning"),
        ("oc --ratio 0", "--ratio"),
        ("oc -m 2:200 -n 2:200 --theta 0", "10,000"),
        ("power --sides 3", "--sides"),
        ("discrete-range", "exactly one population"),
        ("discrete-range --weights 1,2 --dist poisson:1", "exactly one population"),
        ("discrete-range --weights 0,0", "every weight is zero"),
        ("discrete-range --weights 1,-2", "--weights"),
        ("discrete-range --weights 1/0", "zero"),
        ("discrete-range --weights 1,2 --values 1", "--values has 1"),
        ("discrete-range --weights 1 --summary", "two values"),
        ("discrete-range --dist normal", "--resolution"),
        ("discrete-range --dist poisson:2 --exact", "finite"),
        ("discrete-range --dist uniform:1,6 --exact -n 100000", "digits"),
        ("discrete-range --dist uniform:6,1", "at most B"),
        ("discrete-range --dist uniform:1,9000 -n 2:1000", "sample sizes at once"),
        ("discrete-range --dist binomial:5", "binomial:N,P"),
        ("discrete-range --population no-such-file.csv", "no-such-file.csv: cannot read"),
        ("order-stats -n 101 --covariance", "100"),
        ("order-stats -n 2:100000", "limit is 2,000,000"),
        ("estimators -n 5 --estimator quasi:3", "at least 6"),
        ("estimators -n 10 --estimator mead:3", "multiple of 3"),
        ("estimators -n 41 --estimator dixon", "40"),
        ("estimators --estimator sd --coefficients", "not a linear"),
        ("tolerance --sides 1 --method wald-wolfowitz", "two-sided"),
        ("tolerance --coverage 95", "write 0.95"),
    ],
)
def test_one_message_and_the_old_output_untouched(command, says, tmp_path):
    kept = tmp_path / "kept.txt"
    kept.write_text("old")
    assert says in refusal(command, *(["-o", kept] if command != "factor" else []))
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("kept.txt", "old")]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("factors d2 5", "factors -c d2 -n 5"),
        ("factors a2 D4 n=5 7 -d 6", "factors -c A2,D4 -n 5,7 -d 6"),
        ("grubbs 12", "critical-values --test grubbs -n 12"),
    ],
)
def test_a_newcomers_first_try_is_answered_with_a_command_that_works(typed, meant):
    assert f"`spcfactors {meant}`" in refusal(typed) and invoke(meant).exit_code == 0


@pytest.mark.parametrize(
    ("command", "says", "fixed_text"),
    [
        ("factors -c gauge-k -m 3", "leave it out", "factors -c gauge-k"),
        ("factors -c gauge-k -m 3", "add one of d2star", "factors -c gauge-k,d2star -m 3"),
        ("estimators --estimator mad", "use mean-deviation", "estimators --estimator mean-deviation"),
        ("estimators --estimator quas", "Did you mean quasi:J?", "estimators --estimator quasi:2"),
        ("percentiles --statistic q", "use range with --df", "percentiles --statistic range --df 5 -n 3"),
        ("critical-values -n 2000", "--method bonferroni", "critical-values -n 2000 --method bonferroni"),
    ],
)
def test_advice_works_when_it_is_followed(command, says, fixed_text):
    assert says in refusal(command) and invoke(fixed_text).exit_code == 0

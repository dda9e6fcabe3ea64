"""The words that people use for our tables. The command line's hints and the web handbook's search both read them."""

from typing import NamedTuple

from spcfactors.catalogue.intervals import INTERVALS
from spcfactors.catalogue.significance_tests import TESTS
from spcfactors.catalogue.statistics import STATISTICS


class Topic(NamedTuple):
    """A command, with the words that should lead to it."""

    command: str
    # Words and phrases, parted by commas.
    words: str
    # The options that take a whole number and a decimal, if one is typed after the words.
    size_flag: str = "-n"
    value_flag: str = ""


# Where two have the same word, the first is offered.
_OWN = (
    Topic("factors", "constants, coefficients, table, control limits, limits, chart, SPC, Shewhart"),
    Topic("factors -c xbar-r", "X-bar, X-bar R, mean, average, R chart, range chart, Rbar, UCL, LCL, constants"),
    Topic("factors -c xbar-s", "X-bar S, S chart, Sbar, sd chart, standard deviation, stdev, constants"),
    Topic("factors -c imr", "I-MR, XmR, 2.66, individual, moving range, MR, I chart, xbar.one, constants"),
    Topic("factors -c d2,d3,c4", "unbiasing constants, bias correction, Hartley, unbiased"),
    Topic("factors -c median", "median chart, A4"),
    Topic("factors -c gauge-k", "gauge R&R, gage R&R, gage, GRR, MSA, AIAG, repeatability, reproducibility"),
    Topic("factors -c d2star -m 1:15", "d2*, d2 star, gauge R&R, gage R&R, MSA"),
    Topic("range-cdf", "relative range, ptukey, range distribution"),
    Topic("percentiles --df 10,20,inf -p 0.95", "Tukey, qtukey, studentized range, HSD, q table"),
    Topic("percentiles --statistic t", "t table, Student, qt, t value", "--df"),
    Topic("percentiles --statistic chi2", "chi-square, chi-squared, chisq, qchisq", "--df"),
    Topic("percentiles --statistic f --upper", "F table, Fisher, ANOVA, qf", "--df"),
    Topic("percentiles --statistic z", "qnorm, quantile, inverse normal", "", "-p"),
    Topic("normal-cdf", "z table, normal, normal table, pnorm, Gaussian, z score", "-z", "-z"),
    Topic("normal-cdf --function ppm --shift 0,1.5", "sigma level, Six Sigma, yield", "-z", "-z"),
    Topic("normal-cdf --shift 0,1.5 --ppm 3.4", "ppm, DPMO, DPPM, parts per million", "--ppm", "--ppm"),
    Topic("oc --aql 1.5% --rql 10%", "acceptance sampling, sampling plan, AQL, RQL, LTPD, Z1.4, ISO 2859", ""),
    Topic("oc -n 52 --accept 2", "acceptance number, lot acceptance, sampling plan"),
    Topic("tolerance --method distribution-free --failures 0:3 --sides 1",
          "success run, zero-failure, c=0, 95/95, reliability, pass or fail", ""),
    Topic("intervals --of proportion", "Clopper-Pearson, binomial, failure rate, rule of three"),
    Topic("factors -c skewed --parent exponential", "skewed, non-normal, skewness, Burr"),
    Topic("intervals --of cpk", "capability, process capability, Cpk, Ppk", "-n", "--estimate"),
    Topic("intervals", "confidence interval, CI, confidence limits"),
    Topic("tolerance", "tolerance interval, tolerance factor, k factor, tolerance limits"),
    Topic("oc --shift 0:3:0.5", "OC curve, operating characteristic, ARL, run length, beta, type II"),
    Topic("oc --shift 0.5,1,2 --power 0.9", "sample size, subgroup size, how many", "", ""),
    Topic("oc --chart p", "p chart, attribute, defective, fraction nonconforming"),
    Topic("oc --chart np", "np chart"),
    Topic("oc --chart c", "c chart, defects, Poisson", "--rate", "--rate"),
    Topic("oc --chart u", "u chart", "-n", "--rate"),
    Topic("runs-rules", "Western Electric, WECO, Nelson, rules, special causes, zone tests, false alarm", ""),
    Topic("cusum", "cumulative sum, V-mask", ""),
    Topic("ewma", "exponentially weighted, moving average", "", "--lambda"),
    Topic("critical-values --test grubbs", "outlier, outliers, ESD, Rosner"),
    Topic("critical-values --test dixon:r10", "Q test, outlier"),
    Topic("critical-values --test t2:phase2", "Hotelling, T2, multivariate", "-m"),
    Topic("critical-values --test f-max", "Hartley F-max, Fmax, equal variances, homogeneity, same spread", "-m"),
    Topic("critical-values --test range-ratio", "ratio of ranges, Cadwell", "-m"),
    Topic("intervals --of mean --estimator range", "Lord, substitute t, Herrey, mean from the range"),
    Topic("percentiles --statistic median", "sample median, median chart, probability limits"),
    Topic("percentiles --statistic maximum", "largest observation, maximum, minimum, extreme value, Tippett"),
    Topic("estimators -n inf --estimator mead:2,mead:3,mead:4", "Mead, asymptotic efficiency", ""),
    Topic("order-stats", "order statistics, rankits, normal scores"),
    Topic("audit", "check, verify, lint, fix", ""),
)  # fmt: skip
TOPICS = (
    *_OWN,
    *(Topic(f"critical-values --test {test.name}", test.name, "-m" if "m" in test.sizes else "-n") for test in TESTS),
    *(
        Topic(f"percentiles --statistic {entry.name}", entry.name, "-n" if "n" in entry.rows.value else "--df")
        for entry in STATISTICS
    ),
    *(Topic(f"intervals --of {entry.name}", entry.name, "-n", "--estimate") for entry in INTERVALS),
)
# What Minitab, R and the textbooks call our options. A command is offered the first flag that it has.
OPTION_WORDS = {
    "-n": "size sizes subgroup subgroup-size sample-size group-size samples observations",
    "-m": "subgroups groups g",
    "--digits": "decimals decimal-places places precision round dp",
    "--significant": "sigfigs figures signif",
    "--columns": "chart type constant constants factor factors cols column set name",
    "--sigmas": "sigma nsigma nsigmas multiple L",
    "--confidence": "conf conf-level level confidence-level gamma",
    "--coverage": "proportion reliability content p",
    "--alpha": "significance sig-level level",
    "--df": "dof degrees degrees-of-freedom nu",
    "-p": "prob probability probs quantile",
    "--output": "out file outfile save export",
    "--parent": "distribution dist",
    "--shift": "delta",
    "--sides": "tails side",
    "--population": "data input readings",
}

"""Every column of `factors`. The table, --list, --check and the Python API all read these entries."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from enum import Enum, Flag, auto
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from spcfactors.catalogue import engine
from spcfactors.inputs.decimals import shortened
from spcfactors.inputs.domains import MAX_N
from spcfactors.messages.errors import InputError, suggestion

if TYPE_CHECKING:
    from spcfactors.numerics.charts.limits import Limits
    from spcfactors.numerics.tools.number import Number


# What 3-sigma limits leave outside, as the books round it.
USUAL_ALPHA = Decimal("0.0027")


class Trait(Flag):
    """What a factor depends on, and where its formula holds."""

    NONE = 0
    # It depends on --sigmas or --alpha; a lower limit is clamped at zero as well.
    LIMIT = auto()
    LOWER = auto()
    # With --alpha it is a normal quantile, whatever the parent.
    OF_MEANS = auto()
    # Its formula holds for any parent; without this it is for the normal alone.
    ANY_PARENT = auto()
    # Its value is the same for every parent.
    PARENT_FREE = auto()
    NEEDS_M = auto()
    # It is always a probability limit, at USUAL_ALPHA unless --alpha is given.
    ALPHA_ONLY = auto()
    # It is slow, and is a percentage point or comes from moments, so a long table may be interpolated in n or m.
    SMOOTH = auto()
    # It uses the distribution of the mean of n, which for most parents takes a convolution.
    OF_PARENTS_MEAN = auto()
    # It is a false-alarm rate of the normal's limits, and no limit itself.
    OF_USUAL_LIMITS = auto()
    # It is multiplied by --study-variation.
    STUDY = auto()
    # It is only for the parents that start at zero and have one long tail.
    FROM_ZERO = auto()


class Cost(Enum):
    """The rough seconds for one n at 30 digits. A factor without a cost has no high-precision path."""

    CLOSED_FORM = 0.0003
    INTEGRAL = 0.1
    QUANTILE = 0.4


class Factor(NamedTuple):
    """One column of `factors`. Its formula takes a `Limits`, and so runs both in doubles and in Arb."""

    name: str
    tex: str
    definition: str
    # Its entry in the legend, as "topic: text". Entries share the line of their topic, and any "LCL = " that is alike.
    legend: str
    formula: Callable[["Limits"], "Number"]
    cost: Cost | None = None
    traits: Trait = Trait.NONE
    digits: int = 3
    # The highest moment of the range in its formula: 1 for d2, 2 for d3. It is refused for a parent without that one.
    moment: int = 0
    most_n: int = MAX_N
    # The rough seconds for each n in doubles, where that is much.
    seconds: float = 0.0
    # For --check: other headers that it goes by.
    aliases: tuple[str, ...] = ()


def _chi_fit(statistic: str, part: int) -> Callable[["Limits"], "Number"]:
    if statistic == "range":
        return lambda q: engine.chi_fit.of_range(q.sizes)[part]
    return lambda q: engine.chi_fit.of_mean_deviation(q.sizes)[part]


def _alpha(q: "Limits") -> Fraction:
    return q.alpha or Fraction(USUAL_ALPHA)


def _short_run_range(upper: bool) -> Callable[["Limits"], "Number"]:
    return lambda q: engine.short_run.for_ranges(q.counts, q.sizes, _alpha(q), upper)


def _asymmetric(name: str, upper: bool) -> Factor:
    """Make the factor A2 or E2 for one side of the mean, with probability alpha/2 beyond the limit."""
    single, side, sign = name == "E2", "above" if upper else "below", "+" if upper else "-"
    tex, points = rf"{name[0]}_{{2,\mathrm{{{side}}}}}", "individuals" if single else "means"
    chart, centre = ("Individuals", r"\bar{X}") if single else (r"$\bar{X}$", r"\bar{\bar{X}}")
    return Factor(
        f"{name}_{side}",
        f"${tex}$",
        f"how far {side} the mean the limit for {points} is, in mean ranges, with alpha/2 beyond it",
        rf"{chart} chart: {'UCL' if upper else 'LCL'} = ${centre} {sign} {tex}\,\bar{{R}}$",
        lambda q: q.statistics.mean_reach(_alpha(q) / 2, upper, single) / q.d2,
        Cost.INTEGRAL,
        Trait.ALPHA_ONLY | Trait.ANY_PARENT | (Trait.NONE if single else Trait.OF_PARENTS_MEAN),
        moment=1,
    )


def _from_zero(plotted: str, upper: bool) -> Factor:
    """A probability limit for means, ranges or individuals, as a multiple of their own average."""
    side = "upper" if upper else "lower"
    chart, words = {
        "mean": (r"$\bar{X}$", "grand mean"),
        "range": ("$R$", "mean range. For moving ranges, take $n = 2$"),
        "individual": ("Individuals", "mean of the observations"),
    }[plotted]

    def formula(q: "Limits") -> "Number":
        if plotted == "range":
            return q.statistics.range_point(_alpha(q) / 2, upper) / q.d2
        return q.statistics.point_over_mean(_alpha(q) / 2, upper, single=plotted == "individual")

    return Factor(
        f"{plotted}_{side}",
        side.title(),
        f"{side} limit for {plotted}s over their own average, with alpha/2 beyond it, for a parent that starts at zero",
        f"{chart} chart: multiply the {plotted}'s two factors by the {words}",
        formula,
        traits=Trait.ALPHA_ONLY | Trait.FROM_ZERO | (Trait.OF_PARENTS_MEAN if plotted == "mean" else Trait.NONE),
        digits=4,
        moment=1,
    )


def _set(*factors: Factor) -> dict[str, Factor]:
    return {factor.name: factor for factor in factors}


_UPPER, _LOWER, _MEANS = Trait.LIMIT, Trait.LIMIT | Trait.LOWER, Trait.LIMIT | Trait.OF_MEANS
_ANY, _SHORT = Trait.ANY_PARENT, Trait.NEEDS_M | Trait.ALPHA_ONLY | Trait.SMOOTH
_USUAL = Trait.LIMIT | Trait.OF_USUAL_LIMITS | Trait.ANY_PARENT
_CLOSED, _INTEGRAL, _QUANTILE = Cost.CLOSED_FORM, Cost.INTEGRAL, Cost.QUANTILE

# fmt: off
_AVERAGES = _set(
    Factor("A", "$A$", "k / sqrt(n): limits for means, from sigma",
           r"$\bar{X}$ chart: limits = $\mu \pm A\,\sigma$",
           lambda q: q.k / q.n.sqrt(), _CLOSED, _MEANS | _ANY | Trait.PARENT_FREE),
    Factor("A2", "$A_2$", "k / (d2 sqrt(n)): limits for means, from the mean range",
           r"$\bar{X}$ chart: limits = $\bar{\bar{X}} \pm A_2\,\bar{R}$",
           lambda q: q.k / (q.d2 * q.n.sqrt()), _INTEGRAL, _MEANS | _ANY, moment=1),
    Factor("A3", "$A_3$", "k / (c4 sqrt(n)): limits for means, from the mean standard deviation",
           r"$\bar{X}$ chart: limits = $\bar{\bar{X}} \pm A_3\,\bar{s}$",
           lambda q: q.k / (q.c4 * q.n.sqrt()), _CLOSED, _MEANS),
)
_DEVIATIONS = _set(
    Factor("c4", "$c_4$", "E[s] / sigma, for the standard deviation s with divisor n - 1",
           r"Moments: $E(s) = c_4\,\sigma$",
           lambda q: q.c4, _CLOSED, digits=4),
    Factor("1/c4", "$1/c_4$", "makes s unbiased; JKB's a'_n",
           r"Estimate of $\sigma$: $(1/c_4)\,\bar{s}$",
           lambda q: 1 / q.c4, _CLOSED, digits=4),
    Factor("B3", "$B_3$", "B5 / c4: lower limit for s, from the mean standard deviation",
           r"$s$ chart: LCL = $B_3\,\bar{s}$",
           lambda q: q.sd_limits.lower / q.c4, _CLOSED, _LOWER),
    Factor("B4", "$B_4$", "B6 / c4: upper limit for s, from the mean standard deviation",
           r"$s$ chart: UCL = $B_4\,\bar{s}$",
           lambda q: q.sd_limits.upper / q.c4, _CLOSED, _UPPER),
    Factor("B5", "$B_5$", "c4 - k c5: lower limit for s, from sigma",
           r"$s$ chart: LCL = $B_5\,\sigma$",
           lambda q: q.sd_limits.lower, _CLOSED, _LOWER),
    Factor("B6", "$B_6$", "c4 + k c5: upper limit for s, from sigma",
           r"$s$ chart: UCL = $B_6\,\sigma$",
           lambda q: q.sd_limits.upper, _CLOSED, _UPPER),
)
_RANGES = _set(
    Factor("d2", "$d_2$", "E[R] / sigma, for the range R",
           r"Moments: $E(R) = d_2\,\sigma$",
           lambda q: q.d2, _INTEGRAL, _ANY, moment=1),
    Factor("1/d2", "$1/d_2$", "makes R unbiased",
           r"Estimate of $\sigma$: $(1/d_2)\,\bar{R}$",
           lambda q: 1 / q.d2, _INTEGRAL, _ANY, digits=4, moment=1),
    Factor("d3", "$d_3$", "sd(R) / sigma",
           r"Moments: $\mathrm{SD}(R) = d_3\,\sigma$",
           lambda q: q.d3, _INTEGRAL, _ANY, moment=2),
    Factor("D1", "$D_1$", "d2 - k d3: lower limit for R, from sigma",
           r"$R$ chart: LCL = $D_1\,\sigma$",
           lambda q: q.range_limits.lower, _INTEGRAL, _LOWER | _ANY, moment=2),
    Factor("D2", "$D_2$", "d2 + k d3: upper limit for R, from sigma",
           r"$R$ chart: UCL = $D_2\,\sigma$",
           lambda q: q.range_limits.upper, _INTEGRAL, _UPPER | _ANY, moment=2),
    Factor("D3", "$D_3$", "D1 / d2: lower limit for R, from the mean range",
           r"$R$ chart: LCL = $D_3\,\bar{R}$",
           lambda q: q.range_limits.lower / q.d2, _INTEGRAL, _LOWER | _ANY, moment=2),
    Factor("D4", "$D_4$", "D2 / d2: upper limit for R, from the mean range",
           r"$R$ chart: UCL = $D_4\,\bar{R}$",
           lambda q: q.range_limits.upper / q.d2, _INTEGRAL, _UPPER | _ANY, moment=2),
)
# A released set is a CSV header that scripts rely on, so a new factor goes in a new set.
SETS = {
    "classic": _AVERAGES | _DEVIATIONS | _RANGES,
    "legacy": _set(
        Factor("c2", "$c_2$", "E[S] / sigma, for the standard deviation S with divisor n",
               r"With divisor $n$: $E(S) = c_2\,\sigma$",
               lambda q: q.c2, _CLOSED, digits=4),
        Factor("1/c2", "$1/c_2$", "makes S unbiased; JKB's a_n",
               r"With divisor $n$: $(1/c_2)\,\bar{S}$ estimates $\sigma$",
               lambda q: 1 / q.c2, _CLOSED, digits=4),
        Factor("A1", "$A_1$", "k / (c2 sqrt(n)): limits for means, from the mean S",
               r"$\bar{X}$ chart: limits = $\bar{\bar{X}} \pm A_1\,\bar{S}$",
               lambda q: q.k / (q.c2 * q.n.sqrt()), _CLOSED, _MEANS),
        Factor("B1", "$B_1$", "B5 sqrt((n - 1)/n): lower limit for S, from sigma",
               r"$S$ chart: LCL = $B_1\,\sigma$",
               lambda q: q.sd_limits.lower * q.divisor_n, _CLOSED, _LOWER),
        Factor("B2", "$B_2$", "B6 sqrt((n - 1)/n): upper limit for S, from sigma",
               r"$S$ chart: UCL = $B_2\,\sigma$",
               lambda q: q.sd_limits.upper * q.divisor_n, _CLOSED, _UPPER),
        Factor("E1", "$E_1$", "k / c2: limits for individuals, from the mean S",
               r"Individuals chart: limits = $\bar{X} \pm E_1\,\bar{S}$",
               lambda q: q.k / q.c2, _CLOSED, _MEANS),
    ),
    "individuals": _set(
        Factor("E2", "$E_2$", "k / d2: limits for individuals, from the mean range",
               r"Individuals chart: limits = $\bar{X} \pm E_2\,\bar{R}$",
               lambda q: q.k / q.d2, _INTEGRAL, _MEANS | _ANY, moment=1),
        Factor("E3", "$E_3$", "k / c4: limits for individuals, from the mean standard deviation",
               r"Individuals chart: limits = $\bar{X} \pm E_3\,\bar{s}$",
               lambda q: q.k / q.c4, _CLOSED, _MEANS),
    ),
    "moments": _set(
        _RANGES["d2"],
        _RANGES["d3"],
        Factor("range_variance", r"$\mathrm{var}(R)$", "d3 squared",
               r"Moments: the variance of $R$ is in units of $\sigma^2$",
               lambda q: q.statistics.range_moments.variance, _INTEGRAL, _ANY, digits=4, moment=2),
        Factor("range_skewness", r"$\sqrt{\beta_1}(R)$", "third central moment of R over d3 cubed",
               r"Moments: $\sqrt{\beta_1}$ is the skewness of $R$",
               lambda q: q.statistics.range_moments.skewness, _INTEGRAL, _ANY, digits=4, moment=3),
        Factor("range_kurtosis", r"$\beta_2(R)$", "fourth central moment of R over d3 to the fourth; 3 is normal",
               r"Moments: $\beta_2$ is the kurtosis of $R$",
               lambda q: q.statistics.range_moments.kurtosis, _INTEGRAL, _ANY, digits=4, moment=4),
        Factor("c5", "$c_5$", "sqrt(1 - c4^2) = sd(s) / sigma",
               r"Moments: $\mathrm{SD}(s) = c_5\,\sigma$",
               lambda q: q.c5, _CLOSED, digits=4),
    ),
    "false-alarm": _set(
        Factor("alpha_R", r"$\alpha_R$", "probability that R is outside D1 to D2, in control",
               r"False-alarm rate: $\alpha_R$ for the $R$ chart",
               lambda q: q.false_alarm("r"), _INTEGRAL, _UPPER | _ANY, digits=4, moment=2),
        Factor("alpha_S", r"$\alpha_S$", "probability that s is outside B5 to B6, in control",
               r"False-alarm rate: $\alpha_S$ for the $s$ chart",
               lambda q: q.false_alarm("s"), _CLOSED, _UPPER, digits=4),
    ),
    "gauge": _set(
        Factor("d2star", "$d_2^*$", "sqrt(d2^2 + d3^2/m): root mean square of the mean of m ranges",
               r"Estimate of $\sigma$: $\bar{R}/d_2^*$, from the mean of $m$ ranges, each of $n$ observations",
               lambda q: q.d2star(q.m), _INTEGRAL, Trait.NEEDS_M | _ANY, digits=4, moment=2),
        Factor("d2star_df", r"$\nu$", "its degrees of freedom: the nu with c4(nu + 1) = d2 / d2star",
               r"Degrees of freedom: $\nu$, for the estimate from $m$ ranges",
               lambda q: q.d2star_df, None, Trait.NEEDS_M | _ANY, digits=4, moment=2, aliases=("nu",)),
    ),
    "pooled": _set(
        Factor("c4_pooled", r"$c_{4,\mathrm{pooled}}$", "c4 at m (n - 1) + 1: E[pooled standard deviation "
                                                        "of m subgroups] / sigma",
               r"Estimate of $\sigma$: the pooled standard deviation of $m$ subgroups, over $c_{4,\mathrm{pooled}}$",
               lambda q: 1 + q.statistics.log_c4_pooled(q.m).expm1(), _CLOSED, Trait.NEEDS_M, digits=4),
    ),
    "median": _set(
        Factor("d4", "$d_4$", "median of R / sigma",
               r"Medians: the median range $\tilde{R}$ is $d_4\,\sigma$",
               lambda q: q.d4, _QUANTILE, _ANY, seconds=4e-5),
        Factor("sd_median", r"$\sigma_{\tilde{x}}$", "standard deviation of the sample median / sigma",
               r"Medians: the median $\tilde{x}$ of $n$ has standard deviation $\sigma_{\tilde{x}}\,\sigma$",
               lambda q: q.sd_median, digits=4, seconds=1e-4),
        Factor("A2_median", r"$\tilde{A}_2$", "k sd_median / d2: limits for medians, from the mean range",
               r"Median chart: limits = the mean of the medians $\pm \tilde{A}_2\,\bar{R}$, taking medians as normal",
               lambda q: q.k * q.sd_median / q.d2, None, _MEANS, moment=1, seconds=1e-4),
        Factor("A2_median_range", r"$A_{2,\tilde{R}}$", "k / (d4 sqrt(n)): limits for means, from the median range",
               r"$\bar{X}$ chart: limits = $\bar{\bar{X}} \pm A_{2,\tilde{R}}\,\tilde{R}$",
               lambda q: q.k / (q.d4 * q.n.sqrt()), _QUANTILE, _MEANS | _ANY),
        Factor("D5", "$D_5$", "D1 / d4: lower limit for R, from the median range",
               r"$R$ chart: LCL = $D_5\,\tilde{R}$",
               lambda q: q.range_limits.lower / q.d4, _QUANTILE, _LOWER | _ANY, moment=2),
        Factor("D6", "$D_6$", "D2 / d4: upper limit for R, from the median range",
               r"$R$ chart: UCL = $D_6\,\tilde{R}$",
               lambda q: q.range_limits.upper / q.d4, _QUANTILE, _UPPER | _ANY, moment=2),
    ),
    "gauge-k": _set(
        Factor("K1", "$K_1$", "1 / d2: repeatability, from the mean range of n trials",
               "Repeatability: $K_1$ times the mean range of $n$ trials",
               lambda q: 1 / q.d2, _INTEGRAL, _ANY | Trait.STUDY, digits=4, moment=1),
        Factor("K2", "$K_2$", "1 / d2star at m = 1: reproducibility, from the range of n appraisers' means",
               "Reproducibility: $K_2$ times the range of $n$ appraisers' means. From its square, "
               "subtract the square of the repeatability divided by (parts times trials), and take the root",
               lambda q: 1 / q.d2star(1), _INTEGRAL, _ANY | Trait.STUDY, digits=4, moment=2),
        Factor("K3", "$K_3$", "1 / d2star at m = 1: part variation, from the range of n parts' means",
               "Part variation: $K_3$ times the range of $n$ parts' means",
               lambda q: 1 / q.d2star(1), _INTEGRAL, _ANY | Trait.STUDY, digits=4, moment=2),
    ),
    "short-run": _set(
        Factor("A2_short", "$A_{2,m}$", "limits for a future mean, from the grand mean and mean range of m subgroups",
               r"Next mean, after $m$ subgroups: limits = $\bar{\bar{X}} \pm A_{2,m}\,\bar{R}$",
               lambda q: engine.short_run.for_means(q.counts, q.sizes, _alpha(q)),
               None, _SHORT, moment=1, seconds=0.002),
        Factor("D3_short", "$D_{3,m}$", "lower limit for a future range, from the mean range of m subgroups",
               r"Next range, after $m$ subgroups: LCL = $D_{3,m}\,\bar{R}$",
               _short_run_range(upper=False), None, _SHORT, moment=1, seconds=0.002),
        Factor("D4_short", "$D_{4,m}$", "upper limit for a future range, from the mean range of m subgroups",
               r"Next range, after $m$ subgroups: UCL = $D_{4,m}\,\bar{R}$",
               _short_run_range(upper=True), None, _SHORT, moment=1, seconds=0.002),
    ),
    "moving": _set(
        Factor("c4_mssd", r"$c_{4,\mathrm{MSSD}}$", "E[sqrt(MSSD/2)] / sigma, for successive differences",
               r"Estimate of $\sigma$: the root of half the mean square successive difference, "
               r"divided by $c_{4,\mathrm{MSSD}}$",
               lambda q: engine.successive_differences.mean_root(q.sizes), digits=4, seconds=5e-5),
        Factor("E2_median", r"$E_{2,\tilde{R}}$", "k / d4: limits for individuals, from the median moving range of n",
               r"Individuals chart: limits = $\bar{X} \pm E_{2,\tilde{R}}\,\tilde{R}$",
               lambda q: q.k / q.d4, _QUANTILE, _MEANS | _ANY),
    ),
    "asymmetric": _set(*(_asymmetric(name, upper) for name in ("A2", "E2") for upper in (False, True))),
    "skewed": _set(*(
        _from_zero(plotted, upper) for plotted in ("mean", "range", "individual") for upper in (False, True)
    )),
    "usual-limits": _set(
        Factor("alpha_A2", r"$\alpha_{A2}$", "probability that a mean is outside the normal's A2 times the mean range",
               r"False-alarm rate of the usual limits: $\alpha_{A2}$ for the $\bar{X}$ chart",
               lambda q: q.beyond_usual_limits(single=False),
               _INTEGRAL, _USUAL | Trait.OF_PARENTS_MEAN, digits=4, moment=1),
        Factor("alpha_D4", r"$\alpha_{D4}$", "probability that R is above the normal's D4 times the mean range",
               r"False-alarm rate of the usual limits: $\alpha_{D4}$ for the UCL of the $R$ chart",
               lambda q: q.above_usual_range_limit, _INTEGRAL, _USUAL, digits=4, moment=2),
        Factor("alpha_E2", r"$\alpha_{E2}$", "the same for a single observation and the normal's E2",
               r"False-alarm rate of the usual limits: $\alpha_{E2}$ for the individuals chart",
               lambda q: q.beyond_usual_limits(single=True), _INTEGRAL, _USUAL, digits=4, moment=1),
    ),
    "chi-fit": _set(*(
        Factor(f"{statistic}_{name}", f"${tex}$",
               f"{name} when ({letter}/sigma)^lambda and c chi^2_nu share three moments{gloss}",
               r"Fit: with the statistic in units of $\sigma$, its power $\lambda$ has the same three moments as "
               r"$c$ times chi-squared on $\nu$ degrees of freedom",
               _chi_fit(statistic, part), None, Trait.SMOOTH, digits=4, most_n=1000,
               seconds=0.003 if statistic == "range" else 0.035, aliases=(f"{name.replace('10', '')}_{letter}",))
        for statistic, letter, gloss in (("range", "R", ""), ("md", "M", "; M is the mean deviation"))
        for part, (name, tex) in enumerate((("nu", r"\nu"), ("lambda", r"\lambda"), ("log10c", r"\log_{10} c")))
    )),
}
# fmt: on
FACTORS = {name: factor for members in SETS.values() for name, factor in members.items()}
SETS |= {
    name: {column: FACTORS[column] for column in columns.split()}
    for name, columns in {"xbar-r": "A2 d2 D3 D4", "xbar-s": "A3 c4 B3 B4", "imr": "E2 d2 D3 D4"}.items()
}
OTHER_SPELLINGS = {"i-mr": "imr", "xmr": "imr"}
_LIMITS, _CENTRE = "Control limits", "Centre line"
# The two headings over a column, as in the printed table: its chart, and what it sets there.
HEADINGS = {
    name: (f"Chart for {chart}", use)
    for chart, use, names in (
        ("averages", _LIMITS, "A A1 A2 A3"),
        ("standard deviations", _CENTRE, "c2 1/c2 c4 1/c4"),
        ("standard deviations", _LIMITS, "B1 B2 B3 B4 B5 B6"),
        ("ranges", _CENTRE, "d2 1/d2"),
        ("ranges", _LIMITS, "d3 D1 D2 D3 D4"),
        ("individuals", _LIMITS, "E1 E2 E3"),
    )
    for name in names.split()
}
HEADINGS |= {name: ("", "Range" if name.startswith("range") else "Mean deviation") for name in SETS["chi-fit"]}
HEADINGS |= {name: ("", name.partition("_")[0].title()) for name in SETS["skewed"]}
# The caption of a table whose columns all come from one set.
CAPTIONS = {
    "classic": "Factors for constructing variables control charts",
    "legacy": "Factors for the standard deviation with divisor $n$",
    "individuals": "Factors for individuals charts",
    "moments": "Moments of the range and of the standard deviation",
    "false-alarm": "False-alarm rates of the $R$ and $s$ charts",
    "gauge": "The gauge-study factor $d_2^*$",
    "pooled": "The factor that makes the pooled standard deviation unbiased",
    "median": "Factors for charts of medians and median ranges",
    "gauge-k": "Factors for a gauge study by the average and range method",
    "short-run": "Factors for control limits from a few subgroups",
    "moving": "Factors for successive differences and median moving ranges",
    "asymmetric": "Factors for asymmetric probability limits",
    "skewed": "Control limits for skewed measurements that start at zero",
    "usual-limits": "False-alarm rates of the usual control limits",
    "chi-fit": "Chi-squared fits to the range and the mean deviation",
    "xbar-r": r"Factors for $\bar{X}$ and $R$ charts",
    "xbar-s": r"Factors for $\bar{X}$ and $s$ charts",
    "imr": "Factors for individuals and moving range charts",
}
# The sets that people copy into tables of their own, and that `audit` looks for.
TABULATED = ("classic", "legacy", "individuals", "gauge-k", "median", "moving", "c5")
AMBIGUOUS = {"A4": "A4 is A2_median in some books and A2_median_range in others; name the one that you mean"}


def select(names: Sequence[str]) -> list[Factor]:
    """The factors that these columns and sets name, in that order and each once."""
    chosen: dict[str, Factor] = {}
    for name in (OTHER_SPELLINGS.get(name, name) for name in names):
        if name in AMBIGUOUS:
            raise InputError(AMBIGUOUS[name])
        if name not in FACTORS and name not in SETS:
            hint = suggestion("d2star" if name == "d2*" else name, [*FACTORS, *SETS])
            raise InputError(f"unknown column {shortened(name)}.{hint} `spcfactors factors --list` shows them all.")
        chosen |= SETS.get(name) or {name: FACTORS[name]}
    return list(chosen.values())


def limit_size(factor: Factor, n: int) -> None:
    if n > factor.most_n:
        raise InputError(f"the limit of n for {factor.name} is {factor.most_n:,}, not {n:,}")

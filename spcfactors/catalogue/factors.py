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
    formula: Callable[["Limits"], "Number"]
    cost: Cost | None = None
    traits: Trait = Trait.NONE
    digits: int = 3
    # The highest moment of the range in its formula: 1 for d2, 2 for d3. It is refused for a parent without that one.
    moment: int = 0
    most_n: int = MAX_N
    # The rough seconds for each n in doubles, where that is much.
    seconds: float = 0.0


def _chi_fit(statistic: str, part: int) -> Callable[["Limits"], "Number"]:
    if statistic == "range":
        return lambda q: engine.chi_fit.of_range(q.sizes)[part]
    return lambda q: engine.chi_fit.of_mean_deviation(q.sizes)[part]


def _alpha(q: "Limits") -> Fraction:
    return q.alpha or Fraction(USUAL_ALPHA)


def _short_run_range(upper: bool) -> Callable[["Limits"], "Number"]:
    return lambda q: engine.short_run.for_ranges(q.counts, q.sizes, _alpha(q), upper)


def _set(*factors: Factor) -> dict[str, Factor]:
    return {factor.name: factor for factor in factors}


_UPPER, _LOWER, _MEANS = Trait.LIMIT, Trait.LIMIT | Trait.LOWER, Trait.LIMIT | Trait.OF_MEANS
_ANY, _SHORT = Trait.ANY_PARENT, Trait.NEEDS_M | Trait.ALPHA_ONLY | Trait.SMOOTH
_CLOSED, _INTEGRAL, _QUANTILE = Cost.CLOSED_FORM, Cost.INTEGRAL, Cost.QUANTILE

# fmt: off
_AVERAGES = _set(
    Factor("A", "$A$", "k / sqrt(n): limits for means, from sigma",
           lambda q: q.k / q.n.sqrt(), _CLOSED, _MEANS | _ANY | Trait.PARENT_FREE),
    Factor("A2", "$A_2$", "k / (d2 sqrt(n)): limits for means, from the mean range",
           lambda q: q.k / (q.d2 * q.n.sqrt()), _INTEGRAL, _MEANS | _ANY, moment=1),
    Factor("A3", "$A_3$", "k / (c4 sqrt(n)): limits for means, from the mean sd",
           lambda q: q.k / (q.c4 * q.n.sqrt()), _CLOSED, _MEANS),
)
_DEVIATIONS = _set(
    Factor("c4", "$c_4$", "E[s] / sigma, for the sd s with divisor n - 1", lambda q: q.c4, _CLOSED, digits=4),
    Factor("1/c4", "$1/c_4$", "makes s unbiased; JKB's a'_n", lambda q: 1 / q.c4, _CLOSED, digits=4),
    Factor("B3", "$B_3$", "B5 / c4: lower limit for s, from the mean sd",
           lambda q: q.sd_limits.lower / q.c4, _CLOSED, _LOWER),
    Factor("B4", "$B_4$", "B6 / c4: upper limit for s, from the mean sd",
           lambda q: q.sd_limits.upper / q.c4, _CLOSED, _UPPER),
    Factor("B5", "$B_5$", "c4 - k c5: lower limit for s, from sigma", lambda q: q.sd_limits.lower, _CLOSED, _LOWER),
    Factor("B6", "$B_6$", "c4 + k c5: upper limit for s, from sigma", lambda q: q.sd_limits.upper, _CLOSED, _UPPER),
)
_RANGES = _set(
    Factor("d2", "$d_2$", "E[R] / sigma, for the range R", lambda q: q.d2, _INTEGRAL, _ANY, moment=1),
    Factor("1/d2", "$1/d_2$", "makes R unbiased", lambda q: 1 / q.d2, _INTEGRAL, _ANY, digits=4, moment=1),
    Factor("d3", "$d_3$", "sd(R) / sigma", lambda q: q.d3, _INTEGRAL, _ANY, moment=2),
    Factor("D1", "$D_1$", "d2 - k d3: lower limit for R, from sigma",
           lambda q: q.range_limits.lower, _INTEGRAL, _LOWER | _ANY, moment=2),
    Factor("D2", "$D_2$", "d2 + k d3: upper limit for R, from sigma",
           lambda q: q.range_limits.upper, _INTEGRAL, _UPPER | _ANY, moment=2),
    Factor("D3", "$D_3$", "D1 / d2: lower limit for R, from the mean range",
           lambda q: q.range_limits.lower / q.d2, _INTEGRAL, _LOWER | _ANY, moment=2),
    Factor("D4", "$D_4$", "D2 / d2: upper limit for R, from the mean range",
           lambda q: q.range_limits.upper / q.d2, _INTEGRAL, _UPPER | _ANY, moment=2),
)
# A released set is a CSV header that scripts rely on, so a new factor goes in a new set.
SETS = {
    "classic": _AVERAGES | _DEVIATIONS | _RANGES,
    "legacy": _set(
        Factor("c2", "$c_2$", "E[S] / sigma, for the sd S with divisor n", lambda q: q.c2, _CLOSED, digits=4),
        Factor("1/c2", "$1/c_2$", "makes S unbiased; JKB's a_n", lambda q: 1 / q.c2, _CLOSED, digits=4),
        Factor("A1", "$A_1$", "k / (c2 sqrt(n)): limits for means, from the mean S",
               lambda q: q.k / (q.c2 * q.n.sqrt()), _CLOSED, _MEANS),
        Factor("B1", "$B_1$", "B5 sqrt((n - 1)/n): lower limit for S, from sigma",
               lambda q: q.sd_limits.lower * q.divisor_n, _CLOSED, _LOWER),
        Factor("B2", "$B_2$", "B6 sqrt((n - 1)/n): upper limit for S, from sigma",
               lambda q: q.sd_limits.upper * q.divisor_n, _CLOSED, _UPPER),
        Factor("E1", "$E_1$", "k / c2: limits for individuals, from the mean S", lambda q: q.k / q.c2, _CLOSED, _MEANS),
    ),
    "individuals": _set(
        Factor("E2", "$E_2$", "k / d2: limits for individuals, from the mean range",
               lambda q: q.k / q.d2, _INTEGRAL, _MEANS | _ANY, moment=1),
        Factor("E3", "$E_3$", "k / c4: limits for individuals, from the mean sd",
               lambda q: q.k / q.c4, _CLOSED, _MEANS),
    ),
    "moments": _set(
        _RANGES["d2"],
        _RANGES["d3"],
        Factor("range_variance", r"$\mathrm{var}(R)$", "d3 squared",
               lambda q: q.statistics.range_moments.variance, _INTEGRAL, _ANY, digits=4, moment=2),
        Factor("range_skewness", r"$\sqrt{\beta_1}(R)$", "third central moment of R over d3 cubed",
               lambda q: q.statistics.range_moments.skewness, _INTEGRAL, _ANY, digits=4, moment=3),
        Factor("range_kurtosis", r"$\beta_2(R)$", "fourth central moment of R over d3 to the fourth; 3 is normal",
               lambda q: q.statistics.range_moments.kurtosis, _INTEGRAL, _ANY, digits=4, moment=4),
        Factor("c5", "$c_5$", "sqrt(1 - c4^2) = sd(s) / sigma", lambda q: q.c5, _CLOSED, digits=4),
    ),
    "false-alarm": _set(
        Factor("alpha_R", r"$\alpha_R$", "probability that R is outside D1 to D2, in control",
               lambda q: q.false_alarm("r"), _INTEGRAL, _UPPER | _ANY, digits=4, moment=2),
        Factor("alpha_S", r"$\alpha_S$", "probability that s is outside B5 to B6, in control",
               lambda q: q.false_alarm("s"), _CLOSED, _UPPER, digits=4),
    ),
    "gauge": _set(
        Factor("d2star", "$d_2^*$", "sqrt(d2^2 + d3^2/m): root mean square of the mean of m ranges",
               lambda q: q.d2star(q.m), _INTEGRAL, Trait.NEEDS_M | _ANY, digits=4, moment=2),
        Factor("d2star_df", r"$\nu$", "its degrees of freedom: the nu with c4(nu + 1) = d2 / d2star",
               lambda q: q.d2star_df, None, Trait.NEEDS_M | _ANY, digits=4, moment=2),
    ),
    "pooled": _set(
        Factor("c4_pooled", r"$c_{4,\mathrm{pooled}}$", "c4 at m (n - 1) + 1: E[pooled sd of m subgroups] / sigma",
               lambda q: 1 + q.statistics.log_c4_pooled(q.m).expm1(), _CLOSED, Trait.NEEDS_M, digits=4),
    ),
    "median": _set(
        Factor("d4", "$d_4$", "median of R / sigma", lambda q: q.d4, _QUANTILE, _ANY, seconds=4e-5),
        Factor("sd_median", r"$\sigma_{\tilde{x}}$", "sd of the sample median / sigma",
               lambda q: q.sd_median, digits=4, seconds=1e-4),
        Factor("A2_median", r"$\tilde{A}_2$", "k sd_median / d2: limits for medians, from the mean range",
               lambda q: q.k * q.sd_median / q.d2, None, _MEANS, moment=1, seconds=1e-4),
        Factor("A2_median_range", r"$A_{2,\tilde{R}}$", "k / (d4 sqrt(n)): limits for means, from the median range",
               lambda q: q.k / (q.d4 * q.n.sqrt()), _QUANTILE, _MEANS | _ANY),
        Factor("D5", "$D_5$", "D1 / d4: lower limit for R, from the median range",
               lambda q: q.range_limits.lower / q.d4, _QUANTILE, _LOWER | _ANY, moment=2),
        Factor("D6", "$D_6$", "D2 / d4: upper limit for R, from the median range",
               lambda q: q.range_limits.upper / q.d4, _QUANTILE, _UPPER | _ANY, moment=2),
    ),
    "gauge-k": _set(
        Factor("K1", "$K_1$", "1 / d2: repeatability, from the mean range of n trials",
               lambda q: 1 / q.d2, _INTEGRAL, _ANY, digits=4, moment=1),
        Factor("K2", "$K_2$", "1 / d2star at m = 1: reproducibility, from the range of n appraisers' means",
               lambda q: 1 / q.d2star(1), _INTEGRAL, _ANY, digits=4, moment=2),
        Factor("K3", "$K_3$", "1 / d2star at m = 1: part variation, from the range of n parts' means",
               lambda q: 1 / q.d2star(1), _INTEGRAL, _ANY, digits=4, moment=2),
    ),
    "short-run": _set(
        Factor("A2_short", "$A_{2,m}$", "limits for a future mean, from the grand mean and mean range of m subgroups",
               lambda q: engine.short_run.for_means(q.counts, q.sizes, _alpha(q)),
               None, _SHORT, moment=1, seconds=0.002),
        Factor("D3_short", "$D_{3,m}$", "lower limit for a future range, from the mean range of m subgroups",
               _short_run_range(upper=False), None, _SHORT, moment=1, seconds=0.002),
        Factor("D4_short", "$D_{4,m}$", "upper limit for a future range, from the mean range of m subgroups",
               _short_run_range(upper=True), None, _SHORT, moment=1, seconds=0.002),
    ),
    "moving": _set(
        Factor("c4_mssd", r"$c_{4,\mathrm{MSSD}}$", "E[sqrt(MSSD/2)] / sigma, for successive differences",
               lambda q: engine.successive_differences.mean_root(q.sizes), digits=4, seconds=5e-5),
        Factor("E2_median", r"$E_{2,\tilde{R}}$", "k / d4: limits for individuals, from the median moving range of n",
               lambda q: q.k / q.d4, _QUANTILE, _MEANS | _ANY),
    ),
    "chi-fit": _set(*(
        Factor(f"{statistic}_{name}", f"${tex}_{letter}$",
               f"{name} when ({letter}/sigma)^lambda and c chi^2_nu share three moments{gloss}",
               _chi_fit(statistic, part), None, Trait.SMOOTH, digits=4, most_n=1000,
               seconds=0.003 if statistic == "range" else 0.035)
        for statistic, letter, gloss in (("range", "R", ""), ("md", "M", "; M is the mean deviation"))
        for part, (name, tex) in enumerate((("nu", r"\nu"), ("lambda", r"\lambda"), ("log10c", r"\log c")))
    )),
}
# fmt: on
FACTORS = {name: factor for members in SETS.values() for name, factor in members.items()}
SPANNERS = {
    name: spanner
    for spanner, members in (
        ("Chart for averages", _AVERAGES),
        ("Chart for standard deviations", _DEVIATIONS),
        ("Chart for ranges", _RANGES),
    )
    for name in members
}
# The line of definition under a table.
SET_NOTES = {
    "classic": r"For $n$ observations, the range has mean $d_2\,\sigma$ and sd $d_3\,\sigma$, "
    r"and the normal sd has mean $c_4\,\sigma$.",
    "legacy": r"The sd with divisor $n$ has mean $c_2\,\sigma$.",
    "individuals": "$E_2$ and $E_3$ set limits for single values from the mean range and the mean sd.",
    "moments": r"$R$ is the range, with kurtosis $\beta_2$, and $c_5\,\sigma$ is the sd of the sd.",
    "false-alarm": r"$\alpha_R$ and $\alpha_S$ are the false-alarm probabilities of the range and sd charts.",
    "gauge": r"The mean of $m$ ranges of $n$ observations has root mean square $d_2^*\,\sigma$.",
    "pooled": r"The pooled sd of $m$ subgroups of $n$ has mean $c_{4,\mathrm{pooled}}\,\sigma$.",
    "median": r"The median range is $d_4\,\sigma$, and $D_5$ and $D_6$ set limits from it.",
    "gauge-k": "In a gauge study, $K_1$, $K_2$ and $K_3$ make sds of the ranges of $n$ trials, appraisers and parts.",
    "short-run": r"From $m$ subgroups, a future one passes each limit with probability $\alpha/2$.",
    "moving": r"The root of half the mean square successive difference has mean $c_{4,\mathrm{MSSD}}\,\sigma$, and "
    r"$E_{2,\tilde{R}}$ sets limits for single values from the median moving range.",
    "chi-fit": r"$(T/\sigma)^\lambda$ and $c\,\chi^2_\nu$ share three moments, where $T$ is the range $R$ "
    "or the mean deviation $M$; logarithms are to base 10.",
}
# The sets that people copy into tables of their own, and that `audit` looks for.
TABULATED = ("classic", "legacy", "individuals", "gauge-k", "median", "moving", "c5")
AMBIGUOUS = {"A4": "A4 is A2_median in some books and A2_median_range in others; name the one that you mean"}


def select(names: Sequence[str]) -> list[Factor]:
    """The factors that these columns and sets name, in that order and each once."""
    chosen: dict[str, Factor] = {}
    for name in names:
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

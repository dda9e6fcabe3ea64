"""The tests of `critical-values`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from spcfactors.catalogue import engine
from spcfactors.catalogue.registry import Entry, Registry
from spcfactors.inputs.domains import MAX_N, Domain, Whole, degrees_of_freedom

if TYPE_CHECKING:
    from spcfactors.numerics.tools.approx import Approx


class Size(NamedTuple):
    """A key of a test, with its default levels."""

    domain: Domain
    usual: str


@dataclass(frozen=True, eq=False)
class SignificanceTest(Entry):
    """A test whose critical values `critical-values` prints."""

    definition: str
    # Its keys, from variables, m, n and df, in order.
    sizes: Mapping[str, Size]
    # From its `leading` arguments, an array for each key, and alpha, to the critical values.
    points: "Callable[..., Approx]"
    # None where it has no sides. If it `splits`, it is given alpha/2 for two sides; otherwise alpha and the sides.
    splits: bool | None = None
    leading: tuple[int, ...] = ()
    bonferroni: "Callable[..., Approx] | None" = None
    # The rough seconds for a cell, from its last key.
    seconds: Callable[[float], float] = lambda size: 0.0
    # From each size, alpha and the sides to the value, where that is rational and so may be a tie.
    rational: Callable[..., Fraction | None] = lambda *_: None
    usual_alpha: str = "0.1,0.05,0.02,0.01"

    def domain(self, key: str, method: str) -> Domain:
        """The domain of a key. The Bonferroni values have a closed form, and so run to the general limit."""
        domain = self.sizes[key].domain
        return replace(domain, most=MAX_N) if method == "bonferroni" and isinstance(domain, Whole) else domain


def _observations(least: int) -> dict[str, Size]:
    return {"n": Size(Whole("n for this test", least, 1000), f"{least}:30")}


def _groups(least: int, most: int, usual: str) -> Size:
    return Size(Whole("m for this test", least, most), usual)


def _dixon_seconds(n: float) -> float:
    return 0.003 + 2e-5 * min(n, 300)


def _dixon(j: int, i: int) -> SignificanceTest:
    ratio = f"(x_{{(n)}} - x_{{(n-{j})}})/(x_{{(n)}} - x_{{({1 + i})}})"
    return SignificanceTest(
        f"dixon:r{j}{i}",
        f"Dixon's $r_{{{j}{i}}}$",
        f"The statistic is ${ratio}$, or its mirror image; with two sides each end has half of the level.",
        _observations(j + i + 2),
        engine.dixon.points,
        splits=True,
        leading=(j, i),
        seconds=_dixon_seconds,
    )


def _deviation_of_four(n: int, tail: Fraction) -> Fraction | None:
    """The exact upper point of one standardised deviation at n = 4, where its distribution is uniform.

    Return None if the point is below sqrt(3/2), since two observations could then exceed it.
    """
    value = Fraction(3, 2) * (1 - 2 * tail)
    return value if n == 4 and 2 * value * value >= 3 else None


def _ratio(name: str, title: str, spreads: str, usual_n: str, points: "Callable[..., Approx]") -> SignificanceTest:
    return SignificanceTest(
        name,
        title,
        f"The statistic is the largest of $m$ {spreads} over the smallest, each from $n$ normal observations.",
        {"m": _groups(2, 1000, "2:12"), "n": Size(Whole("n for this test", 2, 1000), usual_n)},
        points,
        seconds=lambda n: 0.002,
        # For two groups of three, the ratio of variances exceeds F with probability 2/(1 + F).
        rational=lambda m, n, alpha, sides: 2 / alpha - 1 if (name, m, n) == ("f-max", 2, 3) else None,
        usual_alpha="0.05,0.01",
    )


def _hotelling(phase: int, points: str, for_single_readings: str) -> SignificanceTest:
    return SignificanceTest(
        f"t2:phase{phase}",
        f"Hotelling's $T^2$ chart in phase {phase}",
        rf"This is the upper limit for {points}. The other phase has another formula. The covariance of the $p$ "
        r"variables is pooled within $m$ subgroups of $n$, and the limit is a multiple of $F$. For $n = 1$ it is "
        "the ordinary sample covariance of $m$ individuals, not that of their successive differences, and "
        f"the limit is a multiple of {for_single_readings}.",
        {
            "variables": Size(VARIABLES, "2:5,10"),
            "m": _groups(2, 10_000, "15:30:5,40,50,100,200"),
            "n": Size(Whole("n for this test", 1, 1000), "1,5"),
        },
        engine.hotelling.limits,
        leading=(phase,),
        usual_alpha="0.0027",
    )


VARIABLES = Whole("the number of variables", 1, 1000)

TESTS = Registry(
    "test",
    SignificanceTest(
        "grubbs",
        "Grubbs' test",
        "The statistic is the largest distance from the mean of $n$ observations, "
        "in units of their standard deviation $s$.",
        _observations(3),
        engine.largest_share.grubbs,
        splits=False,
        bonferroni=engine.largest_share.grubbs_bonferroni,
        seconds=lambda n: 0.002 + 1.5e-4 * min(n, 200),
        rational=lambda n, alpha, sides: _deviation_of_four(n, alpha / (sides * n)),
    ),
    SignificanceTest(
        "dixon",
        "Dixon's test",
        "The statistic is $r_{10}$ to $n = 7$, $r_{11}$ to 10, $r_{21}$ to 13, and then $r_{22}$, where "
        "$r_{ji} = (x_{(n)} - x_{(n-j)})/(x_{(n)} - x_{(1+i)})$. With two sides each end has half of the level.",
        _observations(3),
        engine.dixon.usual_points,
        splits=True,
        seconds=_dixon_seconds,
    ),
    *(_dixon(j, i) for j in (1, 2) for i in (0, 1, 2)),
    SignificanceTest(
        "cochran",
        "Cochran's test",
        "The statistic is the largest of $m$ variances, each of $n$ observations, over their sum.",
        {"m": _groups(2, 1000, "2:20,25:40:5"), "n": Size(Whole("n for this test", 2, 1000), "2:6")},
        engine.largest_share.cochran,
        bonferroni=engine.largest_share.cochran_bonferroni,
        rational=lambda m, n, alpha, sides: 1 - alpha / 2 if (m, n) == (2, 3) else None,
        seconds=lambda n: 0.0015 + 5e-5 * n,
        usual_alpha="0.05,0.01",
    ),
    # The default sizes are those of Cadwell's tables, as JKB 8.2 gives them.
    _ratio(
        "f-max",
        r"Hartley's $F_{\mathrm{max}}$ test",
        "variances",
        "3:10,12,15,20,30,60",
        engine.spread_ratio.of_variances,
    ),
    _ratio("range-ratio", "the ratio of ranges", "ranges", "3:10,12,15,20", engine.spread_ratio.of_ranges),
    _ratio(
        "mean-deviation-ratio",
        "the ratio of mean deviations",
        "mean deviations",
        "3:10,12,15,20,30,60",
        engine.spread_ratio.of_mean_deviations,
    ),
    SignificanceTest(
        "mandel-h",
        "Mandel's $h$",
        "The statistic is one laboratory's mean minus the mean of all $m$, over the standard deviation of those means.",
        {"m": _groups(3, 10_000, "3:30")},
        engine.largest_share.mandel_h,
        splits=True,
        rational=lambda m, alpha, sides: _deviation_of_four(m, alpha / sides),
        usual_alpha="0.05,0.01,0.005",
    ),
    SignificanceTest(
        "mandel-k",
        "Mandel's $k$",
        "The statistic is one laboratory's standard deviation of $n$ replicates, "
        "over the root mean square of all $m$ such standard deviations.",
        {"m": _groups(2, 10_000, "3:30"), "n": Size(Whole("n for this test", 2, 1000), "2:10")},
        engine.largest_share.mandel_k,
        usual_alpha="0.005",
    ),
    SignificanceTest(
        "anom",
        "the analysis of means",
        r"Limits for $m$ means of $n$ lie this many times $s\,\sqrt{(m - 1)/(mn)}$ from the grand mean, "
        r"where $s$ has $\nu$ degrees of freedom.",
        {"m": _groups(2, 1000, "2:10"), "df": Size(degrees_of_freedom, "5:10,12,15,20,30,60,120,inf")},
        engine.anom.points,
        splits=False,
        seconds=lambda df: 8e-4,
        usual_alpha="0.05,0.01",
    ),
    _hotelling(1, "the $m$ points that set the limits", "a beta variable"),
    _hotelling(2, "the points that follow those $m$", "$F$ too"),
)

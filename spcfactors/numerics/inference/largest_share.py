"""Grubbs' and Cochran's statistics: the largest share of a sum of squares.

By inclusion and exclusion the tail is S1 - S2 + S3 - ..., where S_r sums the probabilities that r
given values all pass the limit. S1 is the usual t or F formula. Without the condition on the sum
of squares, the values are independent or nearly so; that gives the Laplace transform of each later
term, which is inverted along a parabola through its saddle point.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

import numpy as np

from spcfactors.messages.progress import track
from spcfactors.numerics.distributions import inverses, normal, student
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints
from spcfactors.numerics.tools.roots import rising_root

# The terms S2, S3, ... at a limit, on the coarse or the fine rule; each with a bound on its rounding.
Terms = Callable[[float, bool], Iterator[tuple[float, float]]]


def _parabola(width: float, decay: float, fine: bool) -> tuple[Floats, float]:
    """Midpoint nodes u > 0 for an integrand that peaks as exp(-2 width u^2) and falls at least as exp(-decay u^2)."""
    step = min(0.1, 0.33 / math.sqrt(width)) * (0.8 if fine else 1)
    return step * (np.arange(math.ceil(math.sqrt(40 / decay) / step)) + 0.5), step


def _grubbs_term(n: int, above: int, below: int, limit: float, fine: bool) -> tuple[float, float]:
    """P(given `above` values pass +limit and `below` others pass -limit), and its rounding."""
    count, df = above + below, n - 1
    lean = (above - below) / (n - count) if count < n else math.inf
    # What is left of the sum of squares when they only just pass.
    room = df - limit * limit * (count + (above - below) * lean)
    if not room > 0:
        return 0.0, 0.0
    centre = max((df + count) / 2, 4.0)
    u, step = _parabola(centre, centre, fine)
    root, spacing = 1 + 1j * u, 0.4 if fine else 0.5
    # A deviation from the mean is a normal value plus an imaginary one that all share.
    shared = spacing * np.arange(-round(9 / spacing), round(9 / spacing) + 1)
    z, offset = limit * math.sqrt(2 * centre / room) * root[:, None], 1j * shared / math.sqrt(n - count)
    tails = (special.erfcx((z * (1 + lean) + offset) * normal.SQRT_HALF) / 2) ** above
    if below:
        tails *= (special.erfcx((z * (1 - lean) - offset) * normal.SQRT_HALF) / 2) ** below
    transform = tails @ (normal.pdf(shared) * spacing) * math.sqrt(n / (n - count))
    terms = np.exp(centre * (root * root - 1) + (1 - df) * np.log(root)) * transform
    parts = [math.lgamma(df / 2), (df / 2 - 1) * math.log(room / df / centre), centre]
    total = float(terms.real.sum())
    rounding = EPS * (sum(map(abs, parts)) + df * df / room + 40 * np.abs(terms).sum() / max(abs(total), 1e-300))
    return total * math.exp(math.fsum(parts)) * 2 * step / math.pi, rounding


def _grubbs_terms(n: int, sides: int) -> Terms:
    def terms(limit: float, fine: bool) -> Iterator[tuple[float, float]]:
        for count in range(2, n):
            total = worst = 0.0
            for below in range(count // 2 + 1 if sides == 2 else 1):
                ways = math.comb(n, count) * math.comb(count, below) * (1 if 2 * below == count else sides)
                term, rounding = _grubbs_term(n, count - below, below, limit, fine)
                total, worst = total + ways * term, worst + ways * abs(term) * rounding
            yield total, worst

    return terms


def _scaled_gamma_tail(shape: float, x: Floats) -> Floats:
    """Gamma(a, x) e^x x^(1-a), for whole or half a and complex x."""
    scaled = np.sqrt(np.pi * x) * special.erfcx(np.sqrt(x)) if shape % 1 else np.ones_like(x)
    for a in np.arange(shape % 1 or 1, shape).tolist():
        scaled = 1 + a * scaled / x
    return np.asarray(scaled)


def _cochran_terms(m: int, shape: float) -> Terms:
    def terms(limit: float, fine: bool) -> Iterator[tuple[float, float]]:
        for count in range(2, m):
            if (room := 1 - count * limit) <= 0:
                return
            power = (m - count) * shape + count
            centre = max(power, 4.0)
            u, step = _parabola(centre + count * shape, centre, fine)
            root, p = 1 + 1j * u, centre / room
            tails = _scaled_gamma_tail(shape, limit * p * root * root) ** count
            values = np.exp(centre * (root * root - 1) + (1 - 2 * power) * np.log(root)) * tails
            parts = [math.lgamma(m * shape), -count * math.lgamma(shape), count * (shape - 1) * math.log(limit)]
            parts += [(1 - power) * math.log(p), centre, math.log(math.comb(m, count))]
            scale = math.exp(math.fsum(parts)) * 2 * step / math.pi
            noise = EPS * (sum(map(abs, parts)) + power / room + 40)
            yield scale * float(values.real.sum()), scale * float(np.abs(values).sum()) * noise

    return terms


def _beyond_the_first(terms: Terms, limit: float, fine: bool, negligible: float) -> Approx:
    """Sum S2 - S3 + ... at a limit. By Bonferroni's inequalities, what is left out is less than the last term."""
    total = error = 0.0
    for sign, (term, rounding) in enumerate(terms(limit, fine)):
        total, error = total + (-1) ** sign * term, error + rounding
        if abs(term) < negligible:
            return Approx.within(total, absolute=error + abs(term))
    return Approx.within(total, absolute=error)


def _exact(first: Callable[[float], float], terms: Terms, alpha: float, usual: Approx, least: float) -> Approx:
    """Solve for the limit whose whole tail is alpha.

    It lies between `least` and `usual`, where the first term alone is alpha.
    """
    negligible, start = 1e-15 * alpha, float(usual.value)
    on_coarse_rule: dict[float, Approx] = {}

    def later_terms(limit: float) -> Approx:
        if limit not in on_coarse_rule:
            on_coarse_rule[limit] = _beyond_the_first(terms, limit, False, negligible)
        return on_coarse_rule[limit]

    if not later_terms(start).value > negligible:
        return usual.widened(negligible / alpha * start)

    def excess(limit: float) -> Approx:
        return 1 - (Approx.within(first(limit), relative=200 * EPS) - later_terms(limit)) / Fraction(alpha)

    root = rising_root(excess, start, least, start * (1 + 1e-9))
    # The last limit that was tried is at the root, so the fine rule there shows the error of the coarse one.
    limit, nudge = next(reversed(on_coarse_rule)), 1e-6 * float(root.value)
    coarse, fine = later_terms(limit).value, _beyond_the_first(terms, limit, True, negligible).value
    # The true tail falls by at least 1 - alpha of what the first term does, but for its very end.
    return root.widened(np.abs(fine - coarse) * nudge / ((first(limit - nudge) - first(limit)) * (1 - alpha) / 2))


def _deviation_point(n: Ints, tails: Floats) -> Approx:
    """The upper point of one value's distance from the mean, in standard deviations.

    It is a function of t on n - 2 degrees of freedom.
    """
    t = student.upper_point(n - 2.0, np.minimum(tails, 1 - tails), np.abs(1 - 2 * tails))
    size = Approx.within(n)
    found = (size - 1) / (size * (1 + (size - 2) / (t * t))).sqrt()
    return found.where(tails < 0.5, -found).where(tails != 0.5, 0)


def _share_point(m: Ints, n: Ints, tails: Floats) -> Approx:
    """The upper point of one of m variances as a share of their sum, which is a beta variable."""
    shape = (n - 1) / 2
    odds = inverses.beta_odds(shape, (m - 1) * shape, np.minimum(tails, 1 - tails), tails <= 0.5)
    return 1 / (1 + 1 / odds)


def mandel_h(m: Ints, tails: Floats) -> Approx:
    return _deviation_point(m, tails)


def mandel_k(m: Ints, n: Ints, tails: Floats) -> Approx:
    return (_share_point(m, n, tails) * Approx.within(m)).sqrt()


def grubbs_bonferroni(n: Ints, alpha: Floats, sides: int) -> Approx:
    return _deviation_point(n, alpha / (sides * n))


def cochran_bonferroni(m: Ints, n: Ints, alpha: Floats) -> Approx:
    return _share_point(m, n, alpha / m)


def grubbs(n: Ints, alpha: Floats, sides: int) -> Approx:
    def first(size: int, limit: float) -> float:
        return float(sides * size / 2 * special.betaincc(0.5, size / 2 - 1, min(1, size * (limit / (size - 1)) ** 2)))

    found = grubbs_bonferroni(n, alpha, sides)
    for cell in track(range(n.size)):
        size = int(n[cell])
        least = math.sqrt((1 if sides == 1 else size - 1) / size)
        found[cell] = _exact(partial(first, size), _grubbs_terms(size, sides), float(alpha[cell]), found[cell], least)
    return found


def cochran(m: Ints, n: Ints, alpha: Floats) -> Approx:
    def first(count: int, shape: float, limit: float) -> float:
        return float(count * special.betaincc(shape, (count - 1) * shape, limit))

    found = cochran_bonferroni(m, n, alpha)
    for cell in track(range(m.size)):
        count, shape = int(m[cell]), (int(n[cell]) - 1) / 2
        terms = _cochran_terms(count, shape)
        found[cell] = _exact(partial(first, count, shape), terms, float(alpha[cell]), found[cell], 1 / count)
    return found

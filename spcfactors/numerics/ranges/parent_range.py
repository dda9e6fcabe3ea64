"""The distribution of the quasi-range X(n-J+1) - X(J) from any parent; J = 1 is the range.

Given X(J) = x, the n - J larger observations each exceed x + w with probability S(x + w)/S(x), and
the quasi-range exceeds w when at least J of them do. That binomial tail is averaged over X(J).
"""

import math

import numpy as np

from spcfactors.numerics.distributions import inverses
from spcfactors.numerics.distributions.continuous_parents import Parent
from spcfactors.numerics.distributions.distribution import Distribution
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Bools, Floats, Ints
from spcfactors.numerics.tools.quadrature import integrate

# The probability left out at the ends of X(J)'s distribution.
_NEGLECTED = 1e-30
# Where the density has a finite limit at zero that comes from an infinite peak, this w stands for
# zero. The density there differs from its limit by about as much.
_NEARLY_ZERO = 1e-40
# Distances from the mode, each near enough to the next for one panel to see what lies between.
_SLIVERS = 30.0 ** np.arange(1, 7)


def _log_choose(n: Ints, k: int) -> Floats:
    sizes, cell = np.unique(n, return_inverse=True)
    return np.array([math.log(math.comb(int(size), k)) for size in sizes])[cell]


class QuasiRange(Distribution):
    def __init__(self, parent: Parent, rank: int = 1) -> None:
        self.parent, self.rank = parent, rank

    def typical(self, n: Ints) -> Floats:
        tail = self.rank / (n + 1.0)
        return (self.parent.isf(tail) - self.parent.ppf(tail)).value / self.parent.sd

    def _edges(self, n: Ints, w: Floats) -> Floats:
        parent, j = self.parent, self.rank
        sizes, cell = np.unique(n, return_inverse=True)
        # The share of the parent that lies below X(J) is a beta variable.
        levels, upper = np.tile([_NEGLECTED, 1e-12, 1e-3], 2), np.arange(6) >= 3
        odds = inverses.beta_odds(j, sizes[:, None] - j + 1, levels, upper).value
        bulk = parent.point(np.minimum(odds, 1) / (1 + odds), odds > 1).value[cell]
        # Kinks lie where either end meets the mode or the end of the support; far tails peak between.
        turns = [parent.mean + 0 * w, parent.mean - w / 2, parent.mean - w, parent.support[1] - w]
        if math.isfinite(parent.first_missing_moment):
            # Far out in a long tail, x + w passes the mode within a sliver of the smooth coordinate.
            reaches = [np.where(reach < w / 8, reach, 0) for reach in _SLIVERS]
            turns += [parent.mean - w + way * reach for reach in reaches for way in (-1, 1)]
        least = bulk.min(1)
        if parent.end_power is not None and parent.end_power < 1:
            # Under an infinite peak the integrand changes form at x = w, however small that is.
            least = np.minimum(least, np.where(w > 0, w, 1) * 1e-20 ** (1 / parent.end_power))
            turns += [w, least]
        edges = np.clip(np.column_stack([bulk, *turns]), least[:, None], bulk.max(1)[:, None])
        return parent.to_smooth(edges)

    def tail_and_density(self, n: Ints, x: Floats, upper: Bools) -> tuple[Approx, Approx]:
        parent, (low, high) = self.parent, self.parent.support
        # Rounding must not put a w that is just possible beyond the support.
        possible = x * parent.sd <= (high - low) * (1 + 4 * EPS)
        tail, density = Approx.within(np.where(x > 0, ~upper, upper)), Approx.zeros(n.size)
        if (here := possible & (x > 0)).any():
            tail[here], density[here] = self._integrated(n[here], x[here], upper[here])
        if (here := x == 0).any():
            density[here] = self._density_at_zero(n[here])
        return tail, density

    def _density_at_zero(self, n: Ints) -> Approx:
        """The limit of the density as w falls to 0.

        The body of the parent adds a multiple of w^(n-2J), and a singular peak adds a multiple of w^(a(n-J+1)-1).
        """
        parent, j = self.parent, self.rank
        power = np.ones(n.size) if parent.end_power is None else parent.end_power * (n - j + 1) - 1
        level = np.abs(power) < 4 * EPS
        result = Approx.zeros(n.size)
        if (here := (n == 2 * j) & (power > 0) & ~level).any():
            result[here] = self._of_neighbours(float(power[here][0]))
        if (here := (n > 2 * j) & level).any():
            result[here] = self._integrated(n[here], np.full(here.sum(), _NEARLY_ZERO), ~here[here])[1]
        result.value[np.where(level, n == 2 * j, power < 0)] = np.inf
        return result

    def _of_neighbours(self, power: float) -> Approx:
        """The density at zero when n = 2J: the integral of (2J)!/(J-1)!^2 (F S)^(J-1) f^2."""
        parent, j = self.parent, self.rank
        log_count = math.log(math.comb(2 * j, j) * j * j)

        def integrand(_: Ints, y: Floats) -> Floats:
            at, stretch = parent.from_smooth(y)
            weight = np.exp(log_count + special.xlogy(j - 1, parent.cdf(at) * parent.sf(at))) * parent.pdf(at)
            return np.asarray(weight * stretch * parent.pdf(at) * parent.sd)[None]

        edges, noise = self._edges(np.array([2 * j]), np.zeros(1)), parent.noise + 2 * EPS * log_count
        found = integrate(integrand, edges, noise=noise, floor=_NEGLECTED)[0].widened(noise + _NEGLECTED**0.5)
        if parent.end_power is None:
            return found
        # Below the first edge the integrand is a power of x, whose integral may be most of the whole.
        start = edges.min(1)
        rest = integrand(np.zeros(1, dtype=int), start)[0] / power
        leaning = 2 * j * float(np.maximum(parent.cdf(parent.from_smooth(start)[0]), parent.from_smooth(start)[0])[0])
        return found + Approx.within(rest, relative=noise + EPS * (4 * np.abs(start) + 2 / power) + leaning)

    def _integrated(self, n: Ints, x: Floats, upper: Bools) -> tuple[Approx, Approx]:
        parent, j = self.parent, self.rank
        w = x * parent.sd
        log_lower_count = _log_choose(n, j) + math.log(j)
        log_upper_count = _log_choose(n - j, j) + math.log(j)

        def integrand(cells: Ints, y: Floats) -> Floats:
            at, stretch = parent.from_smooth(y)
            size, width = n[cells], np.broadcast_to(w[cells], y.shape)
            below, above, beyond = parent.cdf(at), parent.sf(at), parent.sf(at + width)
            escape = np.fmin(beyond / above, 1)
            stay = self._between(at, width, below, above, beyond) / above
            log_stay = np.where(escape < 0.5, np.log1p(-escape), np.log(np.fmax(stay, 1e-300)))
            log_above = np.where(below < 0.5, np.log1p(-below), np.log(above))
            log_weight = log_lower_count[cells] + special.xlogy(j - 1, below) + (size - j) * log_above
            weight = np.exp(log_weight) * parent.pdf(at) * stretch
            log_rate = log_upper_count[cells] + special.xlogy(j - 1, escape) + (size - 2 * j) * log_stay
            if j == 1:
                tail = np.where(upper[cells], -np.expm1((size - 1) * log_stay), np.exp((size - 1) * log_stay))
            else:
                # SciPy rounds 1 - share and raises it to the nth power. So it gets a share for which that is exact,
                # and the tail's slope makes up the difference.
                share = np.where(escape * size > 0.1, 1 - (1 - escape), escape)
                tail = _binomial_tail(j, size - 2 * j + 1, share, np.exp(log_stay), upper[cells])
                # Where SciPy's tail has underflowed, that may overshoot.
                tail = np.maximum(tail + np.where(upper[cells], 1, -1) * np.exp(log_rate) * (escape - share), 0)
            rate = np.exp(log_rate) * parent.pdf(at + width) / above
            return np.where(weight > 0, [weight * tail, weight * rate * parent.sd], 0)

        noise = parent.noise + 2 * EPS * log_lower_count
        edges = self._edges(n, w)
        found = integrate(integrand, edges, noise=noise, floor=_NEGLECTED)
        tail, density = found[0], found[1]
        # The least x that a double holds may leave out more than was meant.
        left_out = special.betainc(j, n - j + 1, parent.cdf(parent.from_smooth(edges.min(1))[0]))
        # The rounding of x + w acts as an error in w, and a small result has a large exponent.
        typo = 2 * EPS * (x + parent.mean / parent.sd * np.minimum(x, 1))
        tail = tail.widened(typo * density.value + noise * special.entr(tail.value) + left_out + 2 * _NEGLECTED)
        steepness = 1 + np.minimum(n, density.value / np.fmax(np.minimum(tail.value, 1 - tail.value), EPS))
        density = density.widened(typo * steepness * density.value + noise + _NEGLECTED**0.5)
        if parent.end_power is not None and parent.end_power < 1:
            # What is left out lies under the peak, where the gap's density is a multiple of f(w). And
            # logarithms of so small an x carry rounding in proportion to their size.
            depth = 2 * EPS * np.abs(np.log(np.minimum(w, 1)))
            most = np.minimum(n, np.exp(log_upper_count + special.xlogy(n - 2 * j, parent.cdf(2 * w))))
            density = density.widened(left_out * most * parent.pdf(w) * parent.sd + depth * density.value)
            tail = tail.widened(depth * np.minimum(tail.value, 1 - tail.value))
        return tail, density

    def _between(self, x: Floats, w: Floats, below: Floats, above: Floats, beyond: Floats) -> Floats:
        """P(x < X < x + w), without the cancellation of a short interval."""
        parent = self.parent
        between = above - beyond
        left = (below < 0.5) & (beyond > 0.5)
        between[left] = parent.cdf((x + w)[left]) - below[left]
        short = between < 0.05 * np.minimum(above, below)
        between[short] = parent.mass_across(x[short], w[short])
        return between


def _binomial_tail(a: int, b: Ints, share: Floats, rest: Floats, upper: Bools) -> Floats:
    """I_share(a, b) where `upper` and its complement elsewhere, from the smaller of share and 1 - share."""
    flip = share > 0.5
    first, second, x = np.where(flip, b, a), np.where(flip, a, b), np.where(flip, rest, share)
    direct = flip != upper
    result = np.empty_like(x)
    result[direct] = special.betainc(first[direct], second[direct], x[direct])
    result[~direct] = special.betaincc(first[~direct], second[~direct], x[~direct])
    return result

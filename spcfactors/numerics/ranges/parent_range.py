"""The distribution of the quasi-range X(n-J+1) - X(J) from any parent; J = 1 is the range.

Given X(J) = x, the n - J larger observations each exceed x + w with probability S(x + w)/S(x), and
the quasi-range exceeds w when at least J of them do. That binomial tail is averaged over X(J).
"""

import math

import numpy as np
from scipy import special

from spcfactors.numerics.distributions.continuous_parents import Parent
from spcfactors.numerics.distributions.distribution import Distribution
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Bools, Floats, Ints
from spcfactors.numerics.tools.quadrature import integrate

# The probability left out at the ends of X(J)'s distribution.
_NEGLECTED = 1e-30
# A w of zero is read as this, which gives the density's limit from above.
_LEAST_W = 1e-40


def _log_choose(n: Ints, k: int) -> Floats:
    sizes, cell = np.unique(n, return_inverse=True)
    return np.array([math.log(math.comb(int(size), k)) for size in sizes])[cell]


class QuasiRange(Distribution):
    def __init__(self, parent: Parent, rank: int = 1) -> None:
        self.parent, self.rank = parent, rank

    def typical(self, n: Ints) -> Floats:
        tail = self.rank / (n + 1.0)
        return (self.parent.isf(tail) - self.parent.ppf(tail)) / self.parent.sd

    def _edges(self, n: Ints, w: Floats) -> Floats:
        parent, j = self.parent, self.rank
        sizes, cell = np.unique(n, return_inverse=True)
        levels, others = np.array([_NEGLECTED, 1e-12, 1e-3]), sizes[:, None] - j + 1
        below = np.hstack([special.betaincinv(j, others, levels), special.betainccinv(j, others, levels)])
        above = np.hstack([special.betainccinv(others, j, levels), special.betaincinv(others, j, levels)])
        bulk = parent.point(np.minimum(below, above), above < below)[cell]
        # Kinks lie where either end meets the mode or the end of the support; far tails peak between.
        turns = [parent.mean + 0 * w, parent.mean - w / 2, parent.mean - w, parent.support[1] - w]
        edges = np.clip(np.column_stack([bulk, *turns]), bulk.min(1)[:, None], bulk.max(1)[:, None])
        return parent.to_smooth(edges)

    def tail_and_density(self, n: Ints, x: Floats, upper: Bools) -> tuple[Approx, Approx]:
        parent, j = self.parent, self.rank
        w = np.maximum(x, _LEAST_W) * parent.sd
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
            if j == 1:
                tail = np.where(upper[cells], -np.expm1((size - 1) * log_stay), np.exp((size - 1) * log_stay))
            else:
                tail = _binomial_tail(j, size - 2 * j + 1, escape, np.exp(log_stay), upper[cells])
            log_rate = log_upper_count[cells] + special.xlogy(j - 1, escape) + (size - 2 * j) * log_stay
            rate = np.exp(log_rate) * parent.pdf(at + width) / above
            return np.where(weight > 0, [weight * tail, weight * rate * parent.sd], 0)

        noise = parent.noise + 2 * EPS * log_lower_count
        found = integrate(integrand, self._edges(n, w), noise=noise, floor=_NEGLECTED)
        tail, density = found[0], found[1]
        # The rounding of x + w acts as an error in w, and a small result has a large exponent.
        slip = 2 * EPS * (x + parent.mean / parent.sd * np.minimum(x, 1))
        tail = tail.widened(slip * density.value + noise * special.entr(tail.value) + 2 * _NEGLECTED)
        steepness = 1 + np.minimum(n, density.value / np.fmax(np.minimum(tail.value, 1 - tail.value), EPS))
        density = density.widened(slip * steepness * density.value + noise + _NEGLECTED**0.5)
        possible = x * parent.sd <= parent.support[1] - parent.support[0]
        settled = Approx.within(np.where(x > 0, ~upper, upper))
        density = density.where(possible & ((x > 0) | (n == 2 * j)), 0)
        return tail.where(possible & (x > 0), settled), density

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

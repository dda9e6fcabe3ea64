"""Cadwell's (1954) asymptotic approximations to the probability integral of the range."""

import numpy as np

from spcfactors.numerics.distributions import normal
from spcfactors.numerics.distributions.continuous_parents import Bell
from spcfactors.numerics.distributions.distribution import Distribution, UndefinedError
from spcfactors.numerics.ranges import normal_range
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Bools, Floats, Ints
from spcfactors.numerics.tools.roots import with_slope


class Cadwell(Distribution):
    """Cadwell's approximation.

    One term is his (4), which for the normal is (5). Two terms are his (6), for the normal alone.
    """

    def __init__(self, parent: Bell, terms: int) -> None:
        self.parent, self.terms = parent, terms

    def _tail(self, n: Ints, w: Floats, upper: Bools) -> Approx:
        parent = self.parent
        u = w / 2 * parent.sd
        outside, height = parent.sf(parent.mean + u), parent.pdf(parent.mean + u)
        # His Phi is measured from the mean.
        inside = np.where(u < 0.25, parent.mass_across(np.full_like(u, parent.mean), u), 0.5 - outside)
        slope, bend = parent.log_slopes(u)
        ratio = height / inside
        k = 1 / np.sqrt(bend + (n - 1) * slope * ratio)
        within = (w > 0) & (outside > 0)
        # A long-tailed parent is not log-concave far out, and k is then not real.
        if (undefined := within & ~np.isfinite(k)).any():
            raise UndefinedError(f"n={n[undefined][0]}, w={w[undefined][0]:g}")
        a = k * slope
        mills = special.erfcx(a * normal.SQRT_HALF) / 2  # (1/2 - Phi(a)) exp(a^2 / 2)
        bracket, bulk = mills, mills
        if self.terms == 2:
            p = u * u / 8 * ratio**2 + (u**3 - 3 * u) / 24 * ratio
            # The two parts of Q cancel for large a.
            gain, loss = (a**4 + 6 * a * a + 3) * mills, (a**3 + 5 * a) / normal.SQRT_2PI
            bracket = mills - (n - 1) * k**4 * p * (gain - loss)
            bulk = mills + (n - 1) * k**4 * np.abs(p) * (gain + loss)
        log_b = np.where(outside < 0.25, np.log1p(-2 * outside), np.log(2 * inside))
        scale = 2 * normal.SQRT_2PI * n * k * height * np.exp((n - 1) * log_b)
        first = np.where(upper, -np.expm1(n * log_b), np.exp(n * log_b))
        stretch = (parent.noise + EPS * (u + parent.mean) * slope) * (2 - n * log_b)
        value = first + np.where(upper, -1, 1) * scale * bracket
        found = Approx(value, stretch * (np.minimum(first, np.exp(n * log_b)) + scale * bulk) + UNDERFLOW)
        # Where the parent's tail has underflowed, ours is tiny but not zero.
        underflowed = (w > 0) & (parent.mean + u < parent.support[1] * (1 + 4 * EPS))
        settled = Approx.within(np.where(w > 0, ~upper, upper), absolute=np.where(underflowed, UNDERFLOW, 0))
        return found.widened(2 * EPS * first).where(within, settled)

    def tail(self, n: Ints, x: Floats, upper: bool) -> Approx:
        return self._tail(n, x, np.full(n.shape, upper))

    def tail_and_density(self, n: Ints, x: Floats, upper: Bools) -> tuple[Approx, Approx]:
        tail, slope = with_slope(lambda cells, w: self._tail(n[cells], w, upper[cells]))(np.arange(n.size), x)
        return tail, Approx.within(slope, relative=1e-6)

    def typical(self, n: Ints) -> Floats:
        return (self.parent.isf(1 / (n + 1.0)).value - self.parent.mean) * 2 / self.parent.sd

    def largest_error(self, n: Ints) -> Approx:
        """The approximate minus the exact normal probability, at the w where it is largest in size."""

        def error(w: Floats) -> Approx:
            sizes = np.repeat(n, w.shape[1])
            gap = self.tail(sizes, w.ravel(), False) - normal_range.cdf(sizes, w.ravel())
            return Approx(gap.value.reshape(w.shape), gap.error.reshape(w.shape))

        rows, best, reach = np.arange(n.size), np.full(n.size, 7.0), 6.9
        # A scan, then ever finer ones around the peak: its height is quadratic in the miss.
        for points in (139, 21, 21, 21, 21, 21, 21):
            w = best[:, None] + np.linspace(-reach, reach, points)
            best, reach = w[rows, np.abs(error(w).value).argmax(1)], 2 * reach / (points - 1)
        return error(best[:, None])[:, 0].widened(reach**2)

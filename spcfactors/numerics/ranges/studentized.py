"""A range divided by an independent estimate s of sigma with df degrees of freedom.

P(W/s <= q) = E[F(q s)]. F is interpolated once for each n, so the average costs little.
"""

from functools import lru_cache

import numpy as np

from spcfactors.numerics.distributions import chi, inverses
from spcfactors.numerics.distributions.distribution import Distribution
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Bools, Floats, Ints, groups
from spcfactors.numerics.tools.interpolation import Interpolant
from spcfactors.numerics.tools.roots import invert

# The base distribution is followed this far into each tail.
NEGLECTED = 1e-24


class Fit:
    """The log odds and the log density of the base distribution, against log w."""

    def __init__(self, base: Distribution, n: int) -> None:
        levels = np.array([NEGLECTED, 1e-8, 1e-2, 0.5, 1e-2, 1e-8, NEGLECTED])
        upper = np.arange(levels.size) > 3
        self.landmarks = base.quantile(np.full(levels.size, n), levels, upper).value
        self.median = median = float(self.landmarks[3])

        def log_odds(y: Floats) -> Floats:
            tail = base.tail_and_density(np.full(y.size, n), median * np.exp(y), y > 0)[0].value
            return np.asarray(special.logit(tail) * np.where(y > 0, -1, 1))

        def log_density(y: Floats) -> Floats:
            return np.log(base.density(np.full(y.size, n), median * np.exp(y)).value)

        middle = base.tail(np.array([n]), np.array([median]), False)
        self.noise = float(middle.error[0]) * 2
        at_zero, at_first = base.density(np.full(2, n), np.array([0, self.landmarks[0]])).value
        self._fall_to_zero = abs(at_first - at_zero)
        self.log_landmarks = edges = np.log(self.landmarks / median)
        self.log_odds = Interpolant(log_odds, edges, self.noise)
        self._log_density = Interpolant(log_density, edges, self.noise)

    def density_of_log(self, y: Floats) -> Floats:
        """Return the density of y = log(w / median), which is taken as 0 above the last landmark."""
        return np.where(y < self._log_density.high, self.median * np.exp(y + self._log_density(y)), 0)

    def rough_point(self, log_odds: Floats) -> Floats:
        """Return roughly the y = log(w / median) at which the cdf has these log odds."""
        scan = np.linspace(self.log_odds.low, self.log_odds.high, 400)
        return np.interp(log_odds, self.log_odds(scan), scan)

    def tail_and_density(self, w: Floats, upper: Bools | bool) -> tuple[Floats, Floats]:
        """A tail and the density of the base distribution, from the fit."""
        y = np.log(w / self.landmarks[3])
        density = np.where(y < self._log_density.high, np.exp(self._log_density(y)), 0)
        return special.expit(self.log_odds(y) * np.where(upper, -1, 1)), density

    def average(self, df: Floats, q: Floats, upper: Bools) -> tuple[Approx, Approx]:
        """The tail and the density of W/s at q."""

        def given_s(cells: Ints, s: Floats) -> Floats:
            tail, density = self.tail_and_density(q[cells] * s, upper[cells])
            return np.array([tail, s * density])

        # The fit is cut off, with a kink, at a level that must not hold up the quadrature.
        found = chi.average(given_s, df, self.landmarks[1:] / q[:, None], floor=1000 * NEGLECTED)
        blur = self.noise * (found.value + np.abs(special.entr(found.value))) + 1000 * NEGLECTED
        found = found.widened(blur)
        # Below its first landmark the fitted density is constant, where the true one falls to zero.
        flat = self._fall_to_zero * np.minimum(1, self.landmarks[0] / q)
        return found[0].widened(2 * EPS * q * found.value[1]), found[1].widened(blur[1] + 1e-15 + flat)

    def quantile(self, df: Floats, tail: Floats, upper: Bools) -> Approx:
        def at(cells: Ints, q: Floats) -> tuple[Approx, Floats]:
            probability, density = self.average(df[cells], q, upper[cells])
            return probability, density.value

        # Start as if log W and log s were independent and normal.
        own = self.rough_point(special.logit(tail) * np.where(upper, -1, 1))
        from_s = np.log(inverses.gamma_start(df / 2, np.where(upper, tail, 1 - tail)) / (df / 2)) / 2
        start = self.landmarks[3] * np.exp(np.where(upper, 1, -1) * np.hypot(own, from_s))
        return invert(at, tail, upper, start)


@lru_cache(maxsize=2048)
def fit_of(base: Distribution, n: int) -> Fit:
    return Fit(base, n)


class Studentized(Distribution):
    """A base statistic over an independent standard deviation.

    `df` has one entry for each cell of the arrays that it is given.
    """

    def __init__(self, base: Distribution, df: Floats) -> None:
        self.base, self.df = base, df

    def tail_and_density(self, n: Ints, x: Floats, upper: Bools) -> tuple[Approx, Approx]:
        tail, density = Approx.zeros(n.size), Approx.zeros(n.size)
        for size, cells in groups(n):
            tail[cells], density[cells] = fit_of(self.base, size).average(self.df[cells], x[cells], upper[cells])
        at_zero = x == 0
        if at_zero.any():
            tail[at_zero] = Approx.within(upper[at_zero])
            mean_s = 1 + chi.log_c4(self.df[at_zero]).expm1()
            density[at_zero] = self.base.density(n[at_zero], x[at_zero]) * mean_s
        return tail, density

    def quantile(self, n: Ints, tail: Floats, upper: Bools) -> Approx:
        result = Approx.zeros(n.size)
        for size, cells in groups(n):
            result[cells] = fit_of(self.base, size).quantile(self.df[cells], tail[cells], upper[cells])
        return result

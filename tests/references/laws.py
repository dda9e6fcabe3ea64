"""The distributions of estimates of sigma at the ends of their domains, where a lattice cannot reach.

Each has `d2`, the mean of its statistic; `average(function)` over that statistic; and its `cdf`.
"""

import mpmath as mp
import numpy as np

from tests.references.extended import PI, Long, gauss, long, pdf, range_rule, sd_rule, tail


class TwoRangesOfTwo:
    """The sum of two sizes of normal values is below a limit if they lie in a square, turned by 45 degrees."""

    d2 = 2 / np.sqrt(PI)

    def average(self, function):
        r, dr = gauss(np.r_[0, Long(2) ** np.arange(-30, 0), np.arange(1, 14)])
        return (dr * 4 * pdf(r) * (1 - 2 * tail(r))) @ function(r)

    def cdf(self, mean):
        return (1 - 2 * tail(mean)) ** 2


class Inverted:
    """A distribution with a smooth density, as the Fourier series of its characteristic function over a window."""

    panels = 12

    def __init__(self, d2, low, high, characteristic, terms):
        """`characteristic` is that of the statistic less d2, and the window runs from d2 + low to d2 + high."""
        self.d2, self._low, self._high = d2, Long(low), Long(high)
        self._t = 2 * PI * np.arange(1, terms + 1) / (self._high - self._low)
        self._transform = characteristic(self._t)
        assert abs(self._transform[-1]) < 1e-18

    def _waves(self, x):
        return np.exp(-1j * x[..., None] * self._t) * self._transform

    def average(self, function):
        x, dx = gauss(np.linspace(self._low, self._high, self.panels + 1))
        density = (1 + 2 * self._waves(x).real.sum(-1)) / (self._high - self._low)
        return (dx * density) @ function(self.d2 + x)

    def cdf(self, mean):
        x = np.clip(mean - self.d2, self._low, self._high)
        swing = ((self._waves(x) - self._waves(np.array(self._low))) * 1j / self._t).real.sum(-1)
        return (x - self._low + 2 * swing) / (self._high - self._low)


class Sd:
    """An sd on so many degrees of freedom."""

    def __init__(self, df):
        self._df, (self._values, self._chances) = df, sd_rule(df, 0.002)
        self.d2 = self._values @ self._chances

    def average(self, function):
        return self._chances @ function(self._values)

    def cdf(self, sd):
        with mp.workdps(30):
            return long(mp.gammainc(self._df / 2, 0, self._df * mp.mpf(str(sd)) ** 2 / 2, regularized=True))


def mean_of(m, values, chances):
    """The distribution of the mean of m independent copies of a statistic, given as a quadrature rule."""
    centre = values @ chances
    sd = np.sqrt((values - centre) ** 2 @ chances / m)

    def characteristic(t):
        # Its shortfall from 1 keeps its figures through the power.
        angles = t[:, None] / m * (values - centre)
        shortfall, lean = 2 * np.sin(angles / 2) ** 2 @ chances, np.sin(angles) @ chances
        log_size = np.log1p(np.maximum(shortfall * (shortfall - 2) + lean**2, Long("1e-19") - 1)) / 2
        return np.exp(m * (log_size + 1j * np.arctan2(lean, 1 - shortfall)))

    return Inverted(centre, max(-10 * sd, -centre), 10 * sd + 8 / m, characteristic, 120 if m < 200 else 40)


def mean_range(m, n):
    """Unless m = n = 2, it needs m (n - 1) to be 40 or more."""
    return TwoRangesOfTwo() if m == n == 2 else mean_of(m, *range_rule(n))

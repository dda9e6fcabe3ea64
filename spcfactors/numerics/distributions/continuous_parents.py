"""The continuous populations that a sample may come from, and the symmetric ones among them.

Each is written in its most convenient location and scale; `mean` and `sd` standardise it.
"""

import math
from abc import ABC, abstractmethod
from decimal import Decimal
from fractions import Fraction

import numpy as np

from spcfactors.numerics.distributions import chi, inverses, normal, student
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Bools, Floats
from spcfactors.numerics.tools.quadrature import gauss_legendre


class Parent(ABC):
    """A continuous population. The names of its methods are those of scipy.stats."""

    mean = 0.0
    sd = 1.0
    support = (-math.inf, math.inf)
    symmetric = True
    # The standardised third and fourth moments, where they exist.
    skewness, kurtosis = 0.0, 3.0
    # Where the support starts at zero and the density may be infinite there: the a of cdf ~ x^a.
    end_power: float | None = None
    # Moments of this order and above do not exist.
    first_missing_moment = math.inf
    # The relative errors of its tails, and of the formulas for its quantiles, mean and standard deviation.
    noise = point_noise = 8 * EPS

    @abstractmethod
    def pdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def sf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def isf(self, tail: Floats) -> Approx:
        """The x with sf(x) = tail, for tail <= 1/2. Its error is that of solving for x, and a formula has none."""

    def cdf(self, x: Floats) -> Floats:
        return self.sf(2 * self.mean - x)

    def ppf(self, tail: Floats) -> Approx:
        mirrored = self.isf(tail)
        return Approx(2 * self.mean - mirrored.value, mirrored.error)

    def to_smooth(self, x: Floats) -> Floats:
        """A coordinate in which the density has no singular end and no long tail."""
        return x

    def from_smooth(self, y: Floats) -> tuple[Floats, Floats]:
        """Map the smooth coordinate y back to x. Return x and dx/dy."""
        return y, np.ones_like(y)

    def mass_across(self, x: Floats, w: Floats) -> Floats:
        """P(x < X < x + w) for an interval over which the density changes little."""
        nodes, weights = gauss_legendre(8)
        # Two pieces, in case the mode is a kink.
        first = np.clip(self.mean - x, 0, w)
        starts, widths = np.array([x, x + first]), np.array([first, w - first])
        heights = self.pdf(starts[..., None] + widths[..., None] * (1 + nodes) / 2) @ weights
        return np.asarray((widths * heights).sum(0) / 2)

    def point(self, tail: Floats, upper: Bools) -> Approx:
        result = Approx.zeros(tail.shape)
        result[upper], result[~upper] = self.isf(tail[upper]), self.ppf(tail[~upper])
        return result

    def standard_point(self, tail: Floats, upper: Bools) -> Approx:
        return self.standardised(self.point(tail, upper), tail)

    def standardised(self, x: Approx, tail: Floats) -> Approx:
        """Points with these tails, in standard deviations from the mean. A symmetric parent's median is exactly 0."""
        error = x.error + self.point_noise * (self.sd + np.abs(x.value))
        z = Approx((x.value - self.mean) / self.sd, error / self.sd)
        return z.where(tail < 0.5, 0) if self.symmetric else z


class Bell(Parent):
    """A parent that is smooth, symmetric and unimodal, as Cadwell's expansion needs."""

    @abstractmethod
    def log_slopes(self, u: Floats) -> tuple[Floats, Floats]:
        """Minus the first and second derivatives of the log density, at u above the mean."""


class Normal(Bell):
    def pdf(self, x: Floats) -> Floats:
        return normal.pdf(x)

    def sf(self, x: Floats) -> Floats:
        return np.asarray(special.ndtr(-x))

    def isf(self, tail: Floats) -> Approx:
        return inverses.normal_size(tail, 1 - 2 * tail)

    def log_slopes(self, u: Floats) -> tuple[Floats, Floats]:
        return u, np.ones_like(u)


class Logistic(Bell):
    sd = math.pi / math.sqrt(3)
    kurtosis = 3 + 6 / 5

    def pdf(self, x: Floats) -> Floats:
        return self.sf(x) * self.sf(-x)

    def sf(self, x: Floats) -> Floats:
        return np.asarray(special.expit(-x))

    def isf(self, tail: Floats) -> Approx:
        return Approx.within(np.log1p(-tail) - np.log(tail))

    def log_slopes(self, u: Floats) -> tuple[Floats, Floats]:
        return np.tanh(u / 2), 2 * self.pdf(u)


class Laplace(Parent):
    sd = math.sqrt(2)
    kurtosis = 6.0

    def pdf(self, x: Floats) -> Floats:
        return np.asarray(np.exp(-np.abs(x)) / 2)

    def sf(self, x: Floats) -> Floats:
        return np.where(x > 0, self.pdf(x), 1 - self.pdf(x))

    def isf(self, tail: Floats) -> Approx:
        return Approx.within(-np.log(2 * tail))


class Uniform(Parent):
    mean = 0.5
    sd = math.sqrt(1 / 12)
    kurtosis = 9 / 5
    support = (0.0, 1.0)

    def pdf(self, x: Floats) -> Floats:
        return np.where((x >= 0) & (x <= 1), 1.0, 0.0)

    def cdf(self, x: Floats) -> Floats:
        return np.clip(x, 0, 1)

    def sf(self, x: Floats) -> Floats:
        return self.cdf(1 - x)

    def ppf(self, tail: Floats) -> Approx:
        return Approx.within(tail)

    def isf(self, tail: Floats) -> Approx:
        return Approx.within(1 - tail)


class Cosine(Bell):
    """Raab and Green's cosine distribution, JKB (13.42), moved to start at zero."""

    mean = math.pi
    sd = math.sqrt(math.pi**2 / 3 - 2)
    kurtosis = (math.pi**4 / 5 - 4 * math.pi**2 + 24) / sd**4
    support = (0.0, math.tau)

    def pdf(self, x: Floats) -> Floats:
        return np.where((x > 0) & (x < math.tau), np.sin(x / 2) ** 2 / math.pi, 0)

    def cdf(self, x: Floats) -> Floats:
        x = np.clip(x, 0, math.tau)
        series = np.ones_like(x)  # x - sin x cancels for small x
        for k in range(21, 3, -2):
            series = 1 - series * x * x / (k * (k - 1))
        return np.where(x < 1.5, series * x**3 / 6, x - np.sin(x)) / math.tau

    def sf(self, x: Floats) -> Floats:
        return self.cdf(math.tau - x)

    def ppf(self, tail: Floats) -> Approx:
        x = np.cbrt(6 * math.tau * tail)
        for _ in range(5):
            x = x - (self.cdf(x) - tail) / self.pdf(x)
        return Approx.within(x)

    def isf(self, tail: Floats) -> Approx:
        return Approx.within(math.tau - self.ppf(tail).value)

    def log_slopes(self, u: Floats) -> tuple[Floats, Floats]:
        return np.tan(u / 2), 0.5 / np.cos(u / 2) ** 2


class StudentT(Bell):
    noise = 32 * EPS

    def __init__(self, df: Decimal | float) -> None:
        self.df = self.first_missing_moment = float(df)
        self.sd = math.sqrt(Fraction(df) / (Fraction(df) - 2))  # near 2, a rounded df would spoil the difference
        self.kurtosis = 3 + 6 / (self.df - 4) if self.df > 4 else math.inf
        self._peak = math.exp(chi.log_c4(np.array([self.df])).value[0]) / normal.SQRT_2PI

    def pdf(self, x: Floats) -> Floats:
        return np.asarray(self._peak * np.exp(-(self.df + 1) / 2 * np.log1p(x * x / self.df)))

    def sf(self, x: Floats) -> Floats:
        return np.asarray(special.stdtr(self.df, -x))

    def isf(self, tail: Floats) -> Approx:
        return student.upper_point(self.df, tail, 1 - 2 * tail)

    def to_smooth(self, x: Floats) -> Floats:
        return np.arcsinh(x)

    def from_smooth(self, y: Floats) -> tuple[Floats, Floats]:
        return np.sinh(y), np.cosh(y)

    def log_slopes(self, u: Floats) -> tuple[Floats, Floats]:
        spread = self.df + u * u
        return (self.df + 1) * u / spread, (self.df + 1) * (self.df - u * u) / spread**2

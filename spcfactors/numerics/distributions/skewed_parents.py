"""The continuous parents that start at zero and have one long tail."""

import math
from decimal import Decimal

import numpy as np

from spcfactors.numerics.distributions import chi, inverses, normal
from spcfactors.numerics.distributions.continuous_parents import Parent
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats


class Skewed(Parent):
    support = (0.0, math.inf)
    symmetric = False

    def to_smooth(self, x: Floats) -> Floats:
        return np.log(np.maximum(x, 1e-300) / self.mean)

    def from_smooth(self, y: Floats) -> tuple[Floats, Floats]:
        x = self.mean * np.exp(y)
        return x, x


class Gamma(Skewed):
    """Pearson's Type III; shape 1 is the exponential."""

    def __init__(self, shape: Decimal | float) -> None:
        shape = float(shape)
        self.shape = self.mean = self.end_power = shape
        self.sd, self.skewness, self.kurtosis = math.sqrt(shape), 2 / math.sqrt(shape), 3 + 6 / shape
        if shape != 1:
            self.noise = inverses.GAMMA_NOISE
        self._distribution = chi.LogGamma(np.array([shape]))

    def pdf(self, x: Floats) -> Floats:
        return self._distribution.density(0, np.log(x / self.shape)) / x

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(-np.expm1(-x) if self.shape == 1 else special.gammainc(self.shape, x))

    def sf(self, x: Floats) -> Floats:
        if self.shape == 1:
            return np.exp(-x)
        # SciPy's upper function is ten times slower near zero, where the complement does as well.
        result = 1 - self.cdf(np.minimum(x, self.shape + 1))
        far = (x >= self.shape + 1) | (result < 0.1)
        result[far] = special.gammaincc(self.shape, x[far])
        return result

    def ppf(self, tail: Floats) -> Approx:
        return Approx.within(-np.log1p(-tail)) if self.shape == 1 else inverses.gamma_point(self.shape, tail, False)

    def isf(self, tail: Floats) -> Approx:
        return Approx.within(-np.log(tail)) if self.shape == 1 else inverses.gamma_point(self.shape, tail, True)


class Exponential(Gamma):
    def __init__(self) -> None:
        super().__init__(1.0)


class Weibull(Skewed):
    def __init__(self, shape: Decimal | float) -> None:
        shape = float(shape)
        self.shape = self.end_power = shape
        z = 1 / shape
        self.mean = math.gamma(1 + z)
        if z < 0.25:  # the two gammas cancel, so sum the series of the logarithm of their ratio
            log_ratio = math.fsum(special.zeta(k) * (2**k - 2) * (-z) ** k / k for k in range(2, 60))
            self.sd = self.mean * math.sqrt(math.expm1(log_ratio))
        else:
            self.sd = math.sqrt(math.gamma(1 + 2 * z) - self.mean**2)
        second, third, fourth = (math.gamma(1 + k * z) / self.mean**k for k in (2, 3, 4))
        self.skewness = (third - 3 * second + 2) * (self.mean / self.sd) ** 3
        self.kurtosis = (fourth - 4 * third + 6 * second - 3) * (self.mean / self.sd) ** 4
        # The power magnifies the rounding of x by the shape, and that of a tail by its inverse.
        self.noise, self.point_noise = EPS * (32 + 4 * shape), EPS * (32 + 16 * z)

    def pdf(self, x: Floats) -> Floats:
        power = x**self.shape
        return np.where(power < 800, self.shape * power / x * np.exp(-power), 0)

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(-np.expm1(-(x**self.shape)))

    def sf(self, x: Floats) -> Floats:
        return np.asarray(np.exp(-(x**self.shape)))

    def ppf(self, tail: Floats) -> Approx:
        return Approx.within((-np.log1p(-tail)) ** (1 / self.shape))

    def isf(self, tail: Floats) -> Approx:
        return Approx.within((-np.log(tail)) ** (1 / self.shape))


class Rayleigh(Weibull):
    """The distance from the centre, when both coordinates are normal."""

    def __init__(self) -> None:
        super().__init__(2.0)


class HalfNormal(Skewed):
    """The absolute value of a normal deviation."""

    mean, sd = math.sqrt(2 / math.pi), math.sqrt(1 - 2 / math.pi)
    skewness = math.sqrt(2) * (4 - math.pi) / (math.pi - 2) ** 1.5
    kurtosis = 3 + 8 * (math.pi - 3) / (math.pi - 2) ** 2
    end_power = 1.0

    def pdf(self, x: Floats) -> Floats:
        return 2 * normal.pdf(x)

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(special.erf(x / math.sqrt(2)))

    def sf(self, x: Floats) -> Floats:
        return np.asarray(2 * special.ndtr(-x))

    def ppf(self, tail: Floats) -> Approx:
        return inverses.normal_size((1 - tail) / 2, tail)

    def isf(self, tail: Floats) -> Approx:
        return inverses.normal_size(tail / 2, 1 - tail)


class Lognormal(Skewed):
    def __init__(self, sigma: Decimal | float) -> None:
        sigma = float(sigma)
        self.sigma, self.mean = sigma, math.exp(sigma * sigma / 2)
        self.sd = self.mean * math.sqrt(math.expm1(sigma * sigma))
        w = math.exp(sigma * sigma)
        self.skewness, self.kurtosis = (w + 2) * self.sd / self.mean, w**4 + 2 * w**3 + 3 * w**2 - 3
        # The logarithm magnifies the rounding of x by 1/sigma, and the exponential that of z by sigma.
        self.noise, self.point_noise = EPS * (24 + 4 / sigma), EPS * (16 + 16 * sigma * sigma)

    def pdf(self, x: Floats) -> Floats:
        return normal.pdf(np.log(x) / self.sigma) / (self.sigma * x)

    def cdf(self, x: Floats) -> Floats:
        return np.asarray(special.ndtr(np.log(x) / self.sigma))

    def sf(self, x: Floats) -> Floats:
        return np.asarray(special.ndtr(-np.log(x) / self.sigma))

    def ppf(self, tail: Floats) -> Approx:
        return self._from_normal(-inverses.normal_size(tail, 1 - 2 * tail))

    def isf(self, tail: Floats) -> Approx:
        return self._from_normal(inverses.normal_size(tail, 1 - 2 * tail))

    def _from_normal(self, z: Approx) -> Approx:
        return Approx.within(np.exp(self.sigma * z.value), relative=self.sigma * z.error)

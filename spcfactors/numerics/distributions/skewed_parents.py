"""The continuous parents that start at zero and have one long tail."""

import math

import numpy as np
from scipy import special

from spcfactors.numerics.distributions import chi
from spcfactors.numerics.distributions.continuous_parents import Parent
from spcfactors.numerics.tools.arrays import EPS, Floats


class Gamma(Parent):
    """Pearson's Type III; shape 1 is the exponential."""

    support = (0.0, math.inf)
    symmetric = False

    def __init__(self, shape: float) -> None:
        self.shape = self.mean = self.end_power = shape
        self.sd = math.sqrt(shape)
        if shape != 1:  # SciPy's incomplete gamma was measured at up to 114 and 11 units
            self.noise, self.point_noise = 128 * EPS, 24 * EPS
        self._law = chi.LogGamma(np.array([shape]))

    def pdf(self, x: Floats) -> Floats:
        return self._law.density(0, np.log(x / self.shape)) / x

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

    def ppf(self, tail: Floats) -> Floats:
        return np.asarray(-np.log1p(-tail) if self.shape == 1 else special.gammaincinv(self.shape, tail))

    def isf(self, tail: Floats) -> Floats:
        return np.asarray(-np.log(tail) if self.shape == 1 else special.gammainccinv(self.shape, tail))

    def to_smooth(self, x: Floats) -> Floats:
        return np.log(np.maximum(x, 1e-300) / self.shape)

    def from_smooth(self, y: Floats) -> tuple[Floats, Floats]:
        x = self.shape * np.exp(y)
        return x, x


class Exponential(Gamma):
    def __init__(self) -> None:
        super().__init__(1.0)

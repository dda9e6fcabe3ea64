"""The distribution of the mean moving range of m normal observations, by inverting the transform of their sum S.

Far up, S is that of a zigzag: a fixed sum of normal observations.
"""

import math
from functools import partial

import numpy as np

from spcfactors.numerics.estimates import moving_range_transform, tilting
from spcfactors.numerics.estimates.tilting import FarTail, FourierSeries, TailedEstimate
from spcfactors.numerics.tools.arrays import EPS, Complexes, Floats
from spcfactors.numerics.tools.interpolation import Interpolant

_D2 = 2 / math.sqrt(math.pi)
# From this tilt on, any other pattern of rises and falls is exp(-2 t^2) = 1e-17 as likely as the zigzag.
_ZIGZAG_TILT = 4.5


def _blurred_below(r: int) -> float:
    """The S below which the taper blurs the density by more than is negligible. A Taylor series serves there.

    At a high frequency t the transform is about (0.8 / t)^r, and the blur falls off as exp(-(width S / 2)^2).
    """
    excess = r * math.log(0.8 / tilting.TAPER_AT) - math.log(tilting.NEGLIGIBLE)
    return 2 / tilting.TAPER_WIDTH * math.sqrt(max(excess, 0))


class MeanMovingRange(TailedEstimate):
    """The mean of the m - 1 moving ranges of m observations, over d2."""

    def __init__(self, m: int) -> None:
        self._r, self.mean = m - 1, _D2
        # The zigzag is -x1 + 2 x2 - 2 x3 ..., or its mirror image.
        far = FarTail(4 * m - 6, math.log(2), _ZIGZAG_TILT)
        # S has a variance of about r.
        mean_sum, spread = self._r * _D2, math.sqrt(self._r)
        # Each step of the operator adds a rounding.
        noise = EPS * (100 + 2 * self._r)
        self.log_error = 20 * noise
        low, high = max(-mean_sum, -9.5 * spread), 9 * math.sqrt(far.variance)
        self.blurred_below = blurred = _blurred_below(self._r)
        # The series is periodic, so the blur about zero comes again one period on, and must lie beyond `high`.
        plain = FourierSeries(partial(self.log_transform, 0, 0), 0, spread, high - low + blurred)

        def centred(x: Floats) -> Floats:
            s = x + mean_sum
            density, near = plain.density(x), (s < blurred) & (blurred > 0)
            if near.any():
                density[near] = moving_range_transform.density_near_zero(self._r, s[near])
            return density * spread

        edges = np.r_[low, max(low / 2, -2.5 * spread), spread, 4 * spread, high]
        if blurred:
            edges = np.append(edges, blurred - mean_sum)
        super().__init__(Interpolant(centred, np.sort(edges), noise), mean_sum, 2 * noise, far)

    def log_masses(self, tilts: Floats) -> Floats:
        return moving_range_transform.log_transform(self._r, tilts + 0j).real - tilts * self.mean_sum

    def log_transform(self, tilt: float, centre: float, frequencies: Floats) -> Complexes:
        t = tilt + 1j * frequencies
        of_the_sum = moving_range_transform.log_transform(self._r, t)
        return np.asarray(of_the_sum - t * (self._r * _D2) - 1j * frequencies * centre)

"""The law of the mean moving range of m normal readings, by inverting its transform.

The sum S of the moving ranges is tilted by exp(t S), so that the place of interest lies in the bulk, and its
density is then a Fourier series. Far enough up, S is simply that of a zigzag: a fixed sum of normal readings.
"""

import math
from functools import cached_property

import numpy as np

from spcfactors.numerics.distributions import normal
from spcfactors.numerics.ranges.moving_range_transform import Complexes, density_near_zero, log_transform
from spcfactors.numerics.ranges.sigma_estimate import TailedEstimate
from spcfactors.numerics.tools.arrays import EPS, Floats, groups
from spcfactors.numerics.tools.interpolation import Interpolant

_D2 = 2 / math.sqrt(math.pi)
# The density is not smooth at zero, so its series is tapered about this frequency, over this width.
_TAPER_AT, _TAPER_WIDTH = 27.0, 2.9
_HIGHEST_FREQUENCY = _TAPER_AT + 6 * _TAPER_WIDTH
# From this tilt on, any other pattern of rises and falls is exp(-2 t^2) = 1e-17 as likely as the zigzag.
_ZIGZAG_TILT = 4.5
# Between one tilt and the next, S moves by at most so many of its sds.
_TILTS_APART = 4.0
_NEGLIGIBLE = 1e-17


def _blurred_below(r: int) -> float:
    """The S below which the taper blurs the density by more than is negligible. A Taylor series serves there.

    At a high frequency t the transform is about (0.8 / t)^r, and the blur falls off as exp(-(width S / 2)^2).
    """
    excess = r * math.log(0.8 / _TAPER_AT) - math.log(_NEGLIGIBLE)
    return 2 / _TAPER_WIDTH * math.sqrt(max(excess, 0))


class _Tilted:
    """The density of S under one tilt, as a Fourier series about a centre."""

    def __init__(self, r: int, tilt: float, centre: float, period: float) -> None:
        step = math.tau / period
        # S has a variance of about r, so most series are done by this frequency.
        count = math.ceil(9.5 / math.sqrt(r) / step)
        logs = log_transform(r, tilt + 1j * step * np.arange(count + 1))
        while np.exp((logs[-1] - logs[0]).real) > _NEGLIGIBLE and step * logs.size < _HIGHEST_FREQUENCY:
            logs = np.append(logs, log_transform(r, tilt + 1j * step * (logs.size + np.arange(count))))
        self._frequencies, self._centre = step * np.arange(logs.size), centre
        self.log_mass = float(logs[0].real)
        taper = normal.sf(math.sqrt(2) * (self._frequencies - _TAPER_AT) / _TAPER_WIDTH)
        self._terms: Complexes = np.exp(logs - logs[0] - 1j * self._frequencies * centre) * taper * 2 / period
        self._terms[0] /= 2

    def density(self, s: Floats) -> Floats:
        return np.asarray((np.exp(-1j * (s[..., None] - self._centre) * self._frequencies) @ self._terms).real)


class MeanMovingRange(TailedEstimate):
    """The mean of the m - 1 moving ranges of m readings, over d2."""

    def __init__(self, m: int) -> None:
        self._r, self.mean = m - 1, _D2
        # The variance of the zigzag -x1 + 2 x2 - 2 x3 ..., which is the widest that S can be under any tilt.
        self._zigzag = 4 * m - 6
        self._mean_sum, spread = self._r * _D2, math.sqrt(self._r)
        self.tail_rate = self._mean_sum**2 / self._zigzag
        # Each step of the operator adds a rounding.
        noise = EPS * (100 + 2 * self._r)
        self.log_error = 20 * noise
        low, high = max(-self._mean_sum, -9.5 * spread), 9 * math.sqrt(self._zigzag)
        blurred = _blurred_below(self._r)
        # The series is periodic, so the blur about zero comes again one period on, and must lie beyond `high`.
        plain = _Tilted(self._r, 0, self._mean_sum, high - low + blurred)

        def centred(x: Floats) -> Floats:
            s = x + self._mean_sum
            density, near = plain.density(s), (s < blurred) & (blurred > 0)
            if near.any():
                density[near] = density_near_zero(self._r, s[near])
            return density * spread

        edges = np.r_[low, max(low / 2, -2.5 * spread), spread, 4 * spread, high]
        if blurred:
            edges = np.append(edges, blurred - self._mean_sum)
        super().__init__(Interpolant(centred, np.sort(edges), noise), self._mean_sum, 2 * noise)
        self._windows: dict[int, _Tilted] = {}

    @cached_property
    def _ladder(self) -> tuple[Floats, Floats]:
        """Evenly spaced tilts, and the S at which each gives way to the next, as the better Chernoff bound."""
        tilts = np.linspace(0, _ZIGZAG_TILT, 2 + math.ceil(_ZIGZAG_TILT * math.sqrt(self._zigzag) / _TILTS_APART))
        return tilts, np.diff(log_transform(self._r, tilts + 0j).real) / np.diff(tilts)

    def _log_density_of_sum(self, rung: int, s: Floats) -> Floats:
        tilts, bounds = self._ladder
        if rung == 0:
            plain = self.density(s / self._mean_sum - 1) / self._mean_sum
            return np.asarray(np.log(np.maximum(plain, 1e-300)))
        if rung == bounds.size + 1:
            return -s * s / (2 * self._zigzag) + math.log(2 / math.sqrt(math.tau * self._zigzag))
        if rung not in self._windows:
            centre = bounds[rung - 1] + _TILTS_APART / 2 * math.sqrt(self._zigzag)
            self._windows[rung] = _Tilted(self._r, tilts[rung], centre, 14 * math.sqrt(self._zigzag))
        window = self._windows[rung]
        return np.asarray(np.log(window.density(s)) + window.log_mass - tilts[rung] * s)

    def log_density(self, reach: float, excess: Floats) -> Floats:
        s = self._mean_sum * (1 + excess.ravel())
        rungs = np.searchsorted(np.append(self._ladder[1], _ZIGZAG_TILT * self._zigzag), s) * (
            s > _blurred_below(self._r)
        )
        logs = np.empty_like(s)
        for rung, cells in groups(rungs):
            logs[cells] = self._log_density_of_sum(rung, s[cells])
        return logs.reshape(excess.shape) + math.log(self._mean_sum)

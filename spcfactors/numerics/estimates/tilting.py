"""The density of an estimate of sigma far into its upper tail, as a mean run length needs it.

The estimate is a multiple of a sum S. That is tilted by exp(t S), so that the place of interest lies in the bulk, and
its density is then a Fourier series. Far enough up, S is simply a fixed sum of normal observations.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from spcfactors.numerics.distributions import normal
from spcfactors.numerics.estimates.sigma_estimate import SigmaEstimate
from spcfactors.numerics.tools.arrays import Complexes, Floats, Ints, groups
from spcfactors.numerics.tools.interpolation import Interpolant

# The density of a short sum is not smooth at zero, so its series is tapered about this frequency, over this width.
TAPER_AT, TAPER_WIDTH = 27.0, 2.9
_HIGHEST_FREQUENCY = TAPER_AT + 6 * TAPER_WIDTH
NEGLIGIBLE = 1e-17
# Between one tilt and the next, S moves by at most so many of its standard deviations. A series repeats after so many.
_TILTS_APART, _PERIOD = 4.0, 12.0


class FourierSeries:
    """A density as a Fourier series about a centre."""

    def __init__(self, log_transform: Callable[[Floats], Complexes], centre: float, sd: float, period: float) -> None:
        """Build the series. `log_transform` gives log E exp(i f (S - centre)) at frequencies f, plus any constant."""
        step = math.tau / period
        # That of a normal sum is done at 9 / standard deviation, and most others by this frequency.
        count = math.ceil(10 / sd / step)
        logs = log_transform(step * np.arange(count + 1))
        while (is_cut := np.exp((logs[-1] - logs[0]).real) > NEGLIGIBLE) and step * logs.size < _HIGHEST_FREQUENCY:
            logs = np.append(logs, log_transform(step * (logs.size + np.arange(count))))
        self._frequencies, self._centre = step * np.arange(logs.size), centre
        self.log_mass = float(logs[0].real)
        self._terms: Complexes = np.exp(logs - logs[0]) * 2 / period
        self._terms[0] /= 2
        if is_cut:
            self._terms *= normal.sf(math.sqrt(2) * (self._frequencies - TAPER_AT) / TAPER_WIDTH)

    def density(self, s: Floats) -> Floats:
        return np.asarray((np.exp(-1j * (s[..., None] - self._centre) * self._frequencies) @ self._terms).real)


class FarTail(NamedTuple):
    """An approximation to the far upper tail of S, where S is one of exp(log_ways) normal sums with this variance.

    No exponential tilt makes the distribution of S wider than that variance.
    """

    variance: float
    log_ways: float
    # The tilt from which any other pattern of the observations is negligible.
    least_tilt: float


class TailedEstimate(SigmaEstimate, ABC):
    """An estimate whose density keeps its relative accuracy in the upper tail."""

    # The mean of the statistic, in sigmas.
    mean: float
    # The error of `log_density` near the mean. It grows with the size of the logarithm.
    log_error: float
    # The S below which the taper may blur the density.
    blurred_below: float

    def __init__(self, centred_sum: Interpolant, mean_sum: float, error: float, far: FarTail) -> None:
        super().__init__(centred_sum, mean_sum, error)
        self._far = far
        self._series: dict[int, FourierSeries] = {}
        # Far out, the density falls as exp(-tail_rate W^2 / 2).
        self.tail_rate = mean_sum**2 / far.variance

    @abstractmethod
    def log_masses(self, tilts: Floats) -> Floats:
        """Return log E exp(t X) at each tilt t, where X is S minus its mean."""

    @abstractmethod
    def log_transform(self, tilt: float, centre: float, frequencies: Floats) -> Complexes:
        """log E exp(tilt X + i f (X - centre)) at each frequency f."""

    @cached_property
    def _ladder(self) -> tuple[Floats, Floats, Floats]:
        """Return evenly spaced exponential tilts, their values of log E exp(t X), and where each takes over.

        A tilt takes over at the X from which it gives the better Chernoff bound.
        """
        variance, _, last = self._far
        tilts = np.linspace(0, last, 2 + math.ceil(last * math.sqrt(variance) / _TILTS_APART))
        masses = self.log_masses(tilts)
        return tilts, masses, np.append(np.diff(masses) / np.diff(tilts), last * variance - self.mean_sum)

    def _rungs(self, x: Floats) -> Ints:
        """Return the index of the tilt to use at each X. The index after the last stands for the far tail."""
        return np.asarray(np.searchsorted(self._ladder[2], x) * (x + self.mean_sum > self.blurred_below))

    def _far_out(self, x: Floats) -> Floats:
        variance, log_ways, _ = self._far
        return log_ways - (x + self.mean_sum) ** 2 / (2 * variance) - math.log(math.tau * variance) / 2

    def _on_rung(self, rung: int, x: Floats) -> Floats:
        """Return the log density of X, computed under one of the tilts."""
        tilts, _, bounds = self._ladder
        if rung == 0:
            return np.asarray(np.log(np.maximum(self.centred_sum(x) / self.mass, 1e-300)))
        if rung == tilts.size:
            return self._far_out(x)
        if rung not in self._series:
            low, high = bounds[rung - 1 : rung + 1]
            centre, sd = (low + high) / 2, math.sqrt((high - low) / tilts[1])
            transform = partial(self.log_transform, tilts[rung], centre)
            self._series[rung] = FourierSeries(transform, centre, sd, _PERIOD * math.sqrt(self._far.variance))
        series = self._series[rung]
        return np.asarray(np.log(series.density(x)) + series.log_mass - tilts[rung] * x)

    def log_density(self, excess: Floats) -> Floats:
        x = self.mean_sum * excess.ravel()
        logs = np.empty_like(x)
        for rung, cells in groups(self._rungs(x)):
            logs[cells] = self._on_rung(rung, x[cells])
        return logs.reshape(excess.shape) + math.log(self.mean_sum)

    def rough_log_density(self, excess: Floats) -> Floats:
        """The log density above the mean to within about 2, by Chernoff's bound. It needs no series."""
        (tilts, masses, bounds), x = self._ladder, self.mean_sum * excess
        rungs = np.searchsorted(bounds[:-1], x)
        near = masses[rungs] - tilts[rungs] * x - math.log(math.tau * self._far.variance) / 2
        return np.asarray(np.where(x > bounds[-1], self._far_out(x), near) + math.log(self.mean_sum))

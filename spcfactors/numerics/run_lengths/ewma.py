"""The EWMA z = (1 - lambda) z + lambda x, with limits at L times its standard deviation.

States are z/lambda, so steps have standard deviation 1.
"""

import math
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from spcfactors.inputs import domains
from spcfactors.messages.progress import track
from spcfactors.numerics.distributions import inverses, normal
from spcfactors.numerics.run_lengths import chain, design
from spcfactors.numerics.run_lengths.chain import Chain, Lengths, RunLength
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats

MAX_L = int(domains.ewma_sigmas.most)
# Steps of over this many standard deviations are left out, on charts so wide that even the likeliest way to a signal
# takes none over 4.
_BAND, _BANDED_FROM = 11.0, 25.0


def _limit(weight: float, multiple: float) -> float:
    return multiple / math.sqrt(weight * (2 - weight))


def _nodes_needed(limit: float) -> float:
    return 12 + 4.2 * limit


def _nodes(limit: float, fine: bool) -> tuple[Floats, Floats]:
    return chain.nodes(-limit, limit, _nodes_needed(limit), fine)


def _density(gaps: Floats) -> Floats:
    # Underflow is slow. What is raised here lies 37 standard deviations out, and no limit is so far.
    return np.asarray(np.exp(np.maximum(-0.5 * gaps * gaps, -690)) / normal.SQRT_2PI)


def _from_zero(weight: float, multiple: float, shift: float, fine: bool) -> RunLength:
    limit = _limit(weight, multiple)
    x, dx = _nodes(limit, fine)
    centres = (1 - weight) * x + shift
    signal = normal.sf(limit - centres) + normal.sf(limit + centres)
    home = int(np.argmin(np.abs(x - min(max(shift / weight, -limit / 2), limit / 2))))
    return RunLength(Chain(_density(x - centres[:, None]) * dx, signal, home), normal.pdf(x - shift) * dx)


@lru_cache(maxsize=16)
def _conditional(weight: float, multiple: float, fine: bool) -> Floats:
    """The state after a long time in control with no false alarm: the leading left eigenvector."""
    x, dx = _nodes(_limit(weight, multiple), fine)
    moves = _from_zero(weight, multiple, 0, fine).chain.moves
    # The chain is reversible, so a symmetric matrix has its eigenvalues.
    symmetric = np.sqrt(np.abs(moves)) * np.sqrt(np.abs(moves.T))
    np.fill_diagonal(symmetric, moves.diagonal())
    state = np.linalg.eigh(symmetric)[1][:, -1] * np.sqrt(dx * np.exp(-x * x * weight * (2 - weight) / 2))
    return np.asarray(state / state.sum())


class _Stepper:
    """Steps a density forward. On a wide chart it skips the pairs of nodes that are too far apart to matter."""

    def __init__(self) -> None:
        self._sizes = 0, 0

    def __call__(self, mass: Floats, centres: Floats, x: Floats) -> Floats:
        if x[-1] < _BANDED_FROM or centres.size != x.size:
            return np.asarray(mass @ _density(x - centres[:, None]))
        # While the count of nodes stays the same, they move by under a tenth of their distances.
        if self._sizes != (centres.size, x.size):
            gaps = np.abs(x[:, None] - centres)
            targets, self._sources = np.nonzero(gaps <= np.maximum(_BAND, gaps.min(1, keepdims=True)))
            self._counts, self._sizes = np.bincount(targets), (centres.size, x.size)
            self._starts = np.cumsum(self._counts) - self._counts
        terms = x.repeat(self._counts)
        terms -= centres.take(self._sources)
        terms *= terms
        terms *= -0.5
        np.exp(terms, out=terms)
        terms *= mass.take(self._sources)
        return np.add.reduceat(terms, self._starts) / normal.SQRT_2PI


class Ewma(NamedTuple):
    """An EWMA that gives the newest point this weight. Its limit is L."""

    weight: float
    varying: bool
    start: str

    def _early_steps(self, multiple: float, fine: bool) -> int:
        """How many steps pass until varying limits differ from their final value by too little to matter."""
        if not self.varying or self.weight == 1:
            return 0
        return math.ceil(math.log((1e-14 if fine else 1e-12) / (1 + multiple**2)) / (2 * math.log1p(-self.weight)))

    def seconds(self, multiple: float) -> float:
        size = _nodes_needed(_limit(self.weight, multiple))
        return 3e-4 + 8e-8 * size**2 + self._early_steps(multiple, True) * (4e-5 + 4e-9 * size * min(size, 60))

    def _with_varying_limits(self, multiple: float, shift: float, fine: bool, fixed: RunLength) -> RunLength:
        limit, keep = _limit(self.weight, multiple), 1 - self.weight
        x: Floats = np.zeros(1)
        mass: Floats = np.ones(1)
        early: list[float] = []
        steps, stepper = self._early_steps(multiple, fine), _Stepper()
        for time in track(range(1, steps + 2)):
            early.append(float(mass.sum()))
            is_last = time > steps or early[-1] < 1e-30
            share = 1 if is_last else math.sqrt(-math.expm1(2 * time * math.log1p(-self.weight)))
            centres = keep * x + shift
            x, dx = _nodes(limit * share, fine)
            mass = stepper(mass, centres, x) * dx
            if is_last:
                break
        return RunLength(fixed.chain, mass, early)

    def _run(self, multiple: float, shift: float, fine: bool) -> RunLength:
        run = _from_zero(self.weight, multiple, shift, fine)
        if self.varying:
            return self._with_varying_limits(multiple, shift, fine, run)
        match self.start:
            case "zero":
                return run
            case "conditional":
                return RunLength(run.chain, _conditional(self.weight, multiple, fine) @ run.chain.moves)
            case "cyclical":  # each false alarm puts the chart back at zero for one point
                quiet = _from_zero(self.weight, multiple, 0, fine)
                visits = quiet.chain.visits(quiet.start)[0]
                return RunLength(run.chain, (run.start + visits @ run.chain.moves) / (1 + visits.sum()))
        raise ValueError(f"unknown start {self.start!r}")

    def check(self, multiple: float) -> None:
        """Accept the limit, since every L in the domain will do."""

    def lengths(self, multiple: float, shift: float, spread: bool) -> Lengths:
        runs = [self._run(multiple, shift, fine) for fine in (False, True)]
        return chain.lengths_with_errors(runs, spread, noise=4 * EPS * (len(runs[1].early) + 1 / self.weight))

    def limit_for(self, target: Decimal) -> Approx:
        # Successive points are alike, so there are about lambda times as many chances to signal.
        chances = 1 + (float(target) - 1) * min(1, 4 * self.weight)
        tail = np.array([0.5 / chances])
        start = max(inverses.normal_size(tail, 1 - 2 * tail).value.item(), 1e-3)
        return design.limit_for(lambda multiple: self.lengths(multiple, 0, False).arl, target, start, MAX_L)

"""Chebyshev interpolation, to stand in for a smooth function that is costly to evaluate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from spcfactors.numerics.tools.arrays import Floats, Ints

POINTS = 24
_MOST_SPLITS = 16


@cache
def _nodes_and_transform() -> tuple[Floats, Floats]:
    odd = 2 * np.arange(POINTS) + 1
    # Reducing the angle as an integer keeps the cosines accurate to the last place.
    transform = np.cos(np.outer(odd, np.arange(POINTS)) % (4 * POINTS) * np.pi / (2 * POINTS)) * 2 / POINTS
    transform[:, 0] /= 2
    return np.cos(odd * np.pi / (2 * POINTS)), transform


def _summed(series: Floats, panel: Ints, t: Floats) -> Floats:
    """The Chebyshev series of each panel at its t. `series` has a row to each degree and a column to each panel."""
    twice, last, before, spare = 2 * t, np.zeros_like(t), np.zeros_like(t), np.empty_like(t)
    for coefficients in series[:0:-1]:  # Clenshaw's recurrence, in place since it is the engine's inner loop
        np.multiply(twice, last, out=spare)
        spare += coefficients.take(panel, mode="clip")
        spare -= before
        last, before, spare = spare, last, before
    return np.asarray(series[0].take(panel) + t * last - before)


class Interpolant:
    """A piecewise polynomial between the first and last edge, and constant beyond them.

    A panel is halved until its last coefficients fall below `tolerance` times the larger of
    `scale` and the function's size there. The tolerance must exceed the function's own noise.
    `slack` gives a further allowance, from the panel's greatest value.
    """

    def __init__(
        self,
        function: Callable[[Floats], Floats],
        edges: ArrayLike,
        tolerance: float = 4e-15,
        scale: float = 1.0,
        slack: Callable[[Floats], Floats] | None = None,
    ) -> None:
        nodes, transform = _nodes_and_transform()
        ends = np.asarray(edges, dtype=float)
        low, high = ends[:-1], ends[1:]
        pieces = []
        for _ in range(_MOST_SPLITS):
            middle = (low + high) / 2
            values = function((middle[:, None] + (high - middle)[:, None] * nodes).ravel()).reshape(-1, POINTS)
            level = values.mean(1)
            series = (values - level[:, None]) @ transform
            series[:, 0] += level
            allowed = tolerance * np.maximum(scale, np.abs(values).max(1)) + (slack(values.max(1)) if slack else 0)
            settled = np.abs(series[:, -2:]).max(1) <= allowed
            pieces.append(np.column_stack([low, high, series])[settled])
            low, middle, high = low[~settled], middle[~settled], high[~settled]
            low, high = np.concatenate([low, middle]), np.concatenate([middle, high])
            if not 0 < low.size < 1000:
                break
        if low.size:
            raise ArithmeticError("an interpolation did not converge")
        table = np.vstack(pieces)
        table = np.ascontiguousarray(table[np.argsort(table[:, 0])].T)
        self.edges: Floats = np.append(table[0], table[1, -1])
        self.low, self.high = float(self.edges[0]), float(self.edges[-1])
        self._middle, self._half, self.series = (table[0] + table[1]) / 2, (table[1] - table[0]) / 2, table[2:]

    def __call__(self, x: Floats) -> Floats:
        x = np.clip(x, self.low, self.high)
        panel = np.searchsorted(self.edges[1:-1], x)
        return _summed(self.series, panel, (x - self._middle[panel]) / self._half[panel])


@dataclass(frozen=True)
class Interpolants:
    """Many interpolants, of which one pass evaluates any mixture. Those with fewer panels end in empty ones."""

    # A row to each interpolant.
    edges: Floats
    # By degree, interpolant and panel.
    series: Floats

    @classmethod
    def of(cls, parts: Sequence[Interpolant]) -> Self:
        width = max(part.edges.size for part in parts)
        edges, series = np.empty((len(parts), width)), np.zeros((POINTS, len(parts), width - 1))
        for k, part in enumerate(parts):
            edges[k], series[:, k, : part.edges.size - 1] = part.high, part.series
            edges[k, : part.edges.size] = part.edges
        return cls(edges, series)

    def __call__(self, which: Ints, x: Floats) -> Floats:
        """The value of the interpolant `which` at each x."""
        x, width = np.clip(x, self.edges[which, 0], self.edges[which, -1]), self.series.shape[-1]
        panel = np.broadcast_to(which * width, x.shape).copy()
        for inner in self.edges.T[1:-1]:
            panel += x > inner[which]
        low, high = self.edges.take(panel + which), self.edges.take(panel + which + 1)
        return _summed(self.series.reshape(len(self.series), -1), panel, (x - (low + high) / 2) / ((high - low) / 2))

    def integrals(self) -> Self:
        """The integral of each from its first edge."""
        series = np.polynomial.chebyshev.chebint(self.series, lbnd=-1) * np.diff(self.edges) / 2
        areas = series.sum(0)
        series[0, :, 1:] += np.cumsum(areas[:, :-1], axis=1)
        return replace(self, series=series)

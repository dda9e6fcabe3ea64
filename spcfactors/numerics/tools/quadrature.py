"""Gauss-Legendre rules, fixed and adaptive, for many integrals at once."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints, blocks

ORDER = 24
_TOLERANCE = 1e-14
_MOST_SPLITS = 50
_MOST_PANELS = 400


def legendre(degree: int, x: Floats) -> Floats:
    """P_0(x) to P_degree(x), along a new first axis."""
    rows = [np.ones_like(x), x]
    for k in range(1, degree):
        rows.append(((2 * k + 1) * x * rows[k] - k * rows[k - 1]) / (k + 1))
    return np.array(rows)


@cache
def gauss_legendre(order: int) -> tuple[Floats, Floats]:
    """Nodes and weights on [-1, 1]. NumPy's leggauss loses a digit or two in the weights."""
    nodes = -np.cos(np.pi * (np.arange(order) + 0.75) / (order + 0.5))
    for _ in range(5):
        before, last = legendre(order, nodes)[-2:]
        nodes = nodes - last * (1 - nodes * nodes) / (order * (before - nodes * last))
    # Christoffel's formula sums positive terms only.
    weights = 1 / ((np.arange(order) + 0.5) @ legendre(order - 1, nodes) ** 2)
    return nodes, weights


def composite(edges: ArrayLike, order: int = ORDER) -> tuple[Floats, Floats]:
    """One rule on each panel between the edges, which run along the last axis."""
    nodes, weights = gauss_legendre(order)
    ends = np.asarray(edges, dtype=float)[..., None]
    half = np.diff(ends, axis=-2) / 2
    shape = (*ends.shape[:-2], -1)
    return (ends[..., :-1, :] + half * (1 + nodes)).reshape(shape), (half * weights).reshape(shape)


@cache
def _sum_and_last_coefficients() -> Floats:
    nodes, weights = gauss_legendre(ORDER)
    return np.asarray((legendre(ORDER - 1, nodes)[[0, -2, -1]] * weights).T)


def integrate(
    integrand: Callable[[Ints, Floats], Floats],
    edges: Floats,
    *,
    noise: ArrayLike = 8 * EPS,
    floor: float = 0.0,
) -> Approx:
    """One integral for each row of `edges`, from its least entry to its greatest.

    integrand(rows, x) returns a stack of functions, with shape (functions, *x.shape); the result
    has shape (functions, rows). They must be analytic between edges, and edges must lie near enough
    to each peak for a rule to see it. A panel is halved until its last two Legendre coefficients
    are negligible beside the integral, the integrand's relative `noise`, or the absolute `floor`.
    They are a generous estimate of the error, as the rule is exact to twice their degree.
    """
    edges = np.sort(edges, axis=1)
    noises = np.broadcast_to(np.asarray(noise, dtype=float), len(edges))
    parts = [
        _integrate_block(integrand, part.start, edges[part], noises[part], floor) for part in blocks(len(edges), 256)
    ]
    return Approx.joined(parts)


def _integrate_block(
    integrand: Callable[[Ints, Floats], Floats], first: int, edges: Floats, noise: Floats, floor: float
) -> Approx:
    count = len(edges)
    nodes = gauss_legendre(ORDER)[0]
    rows = np.repeat(np.arange(count), edges.shape[1] - 1)
    low, high = edges[:, :-1].ravel(), edges[:, 1:].ravel()
    rows, low, high = rows[high > low], low[high > low], high[high > low]

    def by_row(panels: Floats) -> Floats:
        return np.array([np.bincount(rows, function, count) for function in panels], dtype=float)

    total, error = np.zeros(count), np.zeros(count)
    for splits in range(_MOST_SPLITS + 1):
        half = (high - low) / 2
        sums = integrand(first + rows[:, None], low[:, None] + half[:, None] * (1 + nodes))
        sums = sums @ _sum_and_last_coefficients() * half[:, None]
        area, doubt = sums[..., 0], np.abs(sums[..., 1:]).sum(-1)
        rounding = noise[rows] * np.abs(area)
        allowed = _TOLERANCE * np.abs(total + by_row(area))[:, rows] + rounding + floor
        # A row that will not settle stops here and reports its doubt, so its digits are refused.
        hopeless = (np.bincount(rows, minlength=count) > _MOST_PANELS)[rows] | (splits == _MOST_SPLITS)
        split = (doubt > allowed).any(0) & ~hopeless
        total = total + by_row(np.where(split, 0, area))
        error = error + by_row(np.where(split, 0, np.maximum(doubt, rounding)))
        if not split.any():
            break
        middle = (low + half)[split]
        rows, low, high = np.tile(rows[split], 2), np.r_[low[split], middle], np.r_[middle, high[split]]
    return Approx(total, error)

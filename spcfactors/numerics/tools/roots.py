"""Quantiles of a positive variable, for many cells at once."""

import math
from collections.abc import Callable

import numpy as np

from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Bools, Floats, Ints

# Given some of the cells and an x for each: the tail probability there, and the density.
Tail = Callable[[Ints, Floats], tuple[Approx, Floats]]

# Newton's method squares the residual, so the step taken from here lands within rounding.
_CLOSE = 2e-8
_MOST_STEPS = 200


def invert(tail: Tail, target: Floats, upper: Bools, start: Floats) -> Approx:
    """The x > 0 at which each cell's tail (the upper one where `upper`) equals its target.

    Newton's method on log(tail) against log(x), which is nearly straight far out, inside a bracket.
    A poor `start` costs only time, and one that is no positive number is not used.
    """
    result = Approx.zeros(target.size)
    cells, x = np.arange(target.size), np.where((start > UNDERFLOW) & (start < 1 / UNDERFLOW), start, 1.0)
    low, high, stride = np.zeros_like(x), np.full_like(x, np.inf), np.full_like(x, 0.25)
    # A tail near 1 flattens out, so its logarithm is straight only over a share of what is left above it.
    room = np.where((target > 0.5) & (target < 1), (1 - target) / target, 1)
    for _ in range(_MOST_STEPS):
        found, density = tail(cells, x)
        residual = np.log(np.maximum(found.value, 0) / target[cells])
        excess = np.where(upper[cells], -residual, residual)
        step = -excess * found.value / (density * x)
        low, high = np.where(excess < 0, x, low), np.where(excess > 0, x, high)

        noise = np.fmin(found.error / target[cells], 0.1)
        # Where the tail hardly moves with x, a small residual may still call for a long step.
        is_near = (np.abs(residual) <= _CLOSE * room[cells]) & ~(np.abs(step) > 5 * _CLOSE)
        close = is_near | (np.abs(residual) <= noise + 2 * EPS)
        done = close | (high - low <= 4 * EPS * x)
        step = np.where(done & ~(close & np.isfinite(step)), 0, step)
        # The last term allows for the curvature, and for a density that is itself rough.
        doubt = found.error + found.value * (2 * EPS + np.abs(residual) * (np.abs(residual) / room[cells] + _CLOSE))
        result[cells[done]] = Approx(x + x * np.expm1(step), doubt / np.abs(density) + x * (EPS + step * step))[done]

        # Far from the root a step may be wild or undefined: stride towards it, further each time.
        wild = ~(np.abs(step) <= stride) | (step * excess > 0) | (found.value < found.error)
        x = x * np.exp(np.where(wild, -np.sign(excess) * stride, step))
        stride = np.where(wild, np.minimum(2 * stride, 32), stride)
        x = np.where((low < x) & (x < high), x, np.sqrt(low) * np.sqrt(high))
        cells, x, low, high, stride = (array[~done] for array in (cells, x, low, high, stride))
        if not cells.size:
            return result
    raise ArithmeticError("a quantile did not converge")


def with_slope(tail: Callable[[Ints, Floats], Approx]) -> Tail:
    """Supply the density by a central difference, for a tail that has no formula for it."""

    def both(cells: Ints, x: Floats) -> tuple[Approx, Floats]:
        step = 1e-6 * x
        found = tail(np.tile(cells, 3), np.r_[x, x - step, x + step])
        below, above = found.value[x.size :].reshape(2, -1)
        return found[: x.size], np.abs(above - below) / (2 * step)

    return both


def rising_root(excess: Callable[[float], Approx], start: float, low: float, high: float) -> Approx:
    """The x between low and high at which one rising, nearly straight function is zero: secants in a bracket."""
    before, x = start, start + min(1e-3 * (start - low), (high - start) / 2)
    was = float(excess(before).value)
    low, high = (before, high) if was < 0 else (low, before)
    if not low < x < high:
        x = before - 1e-3 * (before - low)
    slope = math.nan
    for _ in range(_MOST_STEPS):
        found = excess(x)
        value, noise = float(found.value), float(found.error)
        # A secant that rounding has corrupted is no better than the last good one.
        if abs(value - was) > 1e4 * noise or math.isnan(slope):
            slope = (value - was) / (x - before)
        low, high = (x, high) if value < 0 else (low, x)
        step = value / slope if slope > 0 else math.nan
        if abs(value) <= max(4 * noise, 4 * EPS * abs(x * slope)) and math.isfinite(step):
            return Approx.within(x - step, relative=2 * EPS, absolute=1.1 * noise / slope + abs(step) / 10)
        if high - low <= 4 * EPS * abs(x):
            return Approx.within(x, absolute=high - low + (noise / slope if slope > 0 else math.inf))
        before, was = x, value
        x = x - step if low < x - step < min(high, 3 * x) else (low + min(high, 3 * x)) / 2
    raise ArithmeticError("a limit did not converge")


def highest(function: Callable[[float], float], low: float, high: float, scan: int, steps: int) -> float:
    """Find the x at which a function is largest, by a scan and then golden sections around each likely peak."""
    x = np.linspace(low, high, scan + 1).tolist()
    heights = [function(point) for point in x]
    best = max(zip(heights, x, strict=True))
    near, shrink = 0.8 * best[0], (math.sqrt(5) - 1) / 2
    for k, height in enumerate(heights):
        neighbours = heights[max(k - 1, 0) : k + 2]
        if height > near and height == max(neighbours) > min(neighbours):
            a, b = x[max(k - 1, 0)], x[min(k + 1, scan)]
            inner = a + shrink * (b - a)
            top = function(inner)
            for _ in range(steps):
                # `inner` is the better point so far, and lies nearer to b, which may be either end.
                other = a + (1 - shrink) * (b - a)
                if (found := function(other)) > top:
                    b, inner, top = inner, other, found
                else:
                    a, b = b, other
            best = max(best, (top, inner))
    return float(best[1])

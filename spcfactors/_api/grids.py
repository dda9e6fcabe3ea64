"""The round values that an evenly spaced grid of floats stands for."""

import math
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

# A step that needs more figures than this share of its type's is no round one, as 1/3 is not.
_SHARE_OF_FIGURES = 0.6


def round_values(items: Sequence[object]) -> list[Decimal] | None:
    """Return the exact decimals that `arange` or `linspace` was meant to give, or None for other items."""
    if len(items) < 3 or not all(isinstance(item, float | np.floating) for item in items):
        return None
    values = np.array(items)
    if not np.isfinite(values).all() or values[-1] == values[0]:
        return None
    kind = np.finfo(values.dtype)
    # The first value is as it was typed, and each later one may have gained a rounding.
    start, noise = Decimal(str(items[0])), float(kind.eps) * float(np.abs(values).max()) * len(items)
    spacing = (float(values[-1]) - float(values[0])) / (len(items) - 1)
    for figures in range(1, math.ceil(_SHARE_OF_FIGURES * kind.precision) + 1):
        step = Decimal(f"{spacing:.{figures}g}")
        meant = float(start) + float(step) * np.arange(len(items))
        if np.abs(meant - values).max() <= noise < abs(spacing) / 4:
            return [Decimal(repr(float(start + k * step))) for k in range(len(items))]
    return None

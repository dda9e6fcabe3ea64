"""Array types, and the loops that keep memory bounded."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from spcfactors.messages.progress import track

Floats: TypeAlias = NDArray[np.floating[Any]]
Complexes: TypeAlias = NDArray[np.complexfloating[Any, Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Bools: TypeAlias = NDArray[np.bool_]

EPS = 2.0**-52
# Below this a double has lost digits to underflow, in itself or in a term that made it.
UNDERFLOW = 1e-290


def blocks(count: int, size: int) -> Iterator[slice]:
    for start in track(range(0, count, size)):
        yield slice(start, start + size)


def groups(labels: Ints) -> Iterator[tuple[int, Ints]]:
    """Yield each distinct label, with the positions that have it."""
    order = np.argsort(labels, kind="stable")
    runs = np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if labels.size else []
    for positions in track(runs):
        yield int(labels[positions[0]]), positions

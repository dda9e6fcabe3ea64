"""The subjects that `audit` knows: the first values of each column, the words of each header, and their blueprints.

`indexing.py` writes the file from the engine, since computing them all takes a minute.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from spcfactors.catalogue.auditables import AUDITABLES, Auditable
from spcfactors.commands.request import Request
from spcfactors.messages import notes
from spcfactors.numerics.tools.arrays import Floats
from spcfactors.tabulating.blueprint import Blueprint

PATH = Path(__file__).with_name("index.tsv")
# Sizes are whole numbers, so infinity needs one too.
INFINITY = 10**9
# Among a header's words, this stands for a row of levels, such as 0.05 and 0.01, in the place of a column's name.
ANY_LEVELS = "#"


class Family:
    """The columns of one quantity that run along one key."""

    def __init__(self, subject: Auditable, along: str, sizes: Sequence[str]) -> None:
        self.subject, self.along = subject, along
        # A key such as z is counted in its own steps.
        self.key_step = Decimal(sizes[1]) - Decimal(sizes[0])
        self.sizes = [INFINITY if size == "inf" else round(float(size) / float(self.key_step)) for size in sizes]
        self.least = self.sizes[0]
        # How many follow each other without a gap.
        self.dense = sum(size == self.least + k for k, size in enumerate(self.sizes))
        self.series: list[Series] = []

    def level(self, size: int) -> Decimal:
        return Decimal("Infinity") if size == INFINITY else size * self.key_step


@dataclass(eq=False)
class Series:
    """One column of one table."""

    family: Family
    column: str
    fixed: Mapping[str, str]
    values: Floats
    # Its place in the index.
    rank: int

    @cached_property
    def _by_size(self) -> dict[int, float]:
        return dict(zip(self.family.sizes, self.values.tolist(), strict=True))

    def __call__(self, size: int) -> float:
        """The value at a size, or NaN if the index does not hold it."""
        return self._by_size.get(size, math.nan)

    @cached_property
    def first_nonzero(self) -> int:
        return self.family.least + int(np.argmax(self.values > 0))


@cache
def _lines() -> list[list[str]]:
    return [line.split("\t") for line in PATH.read_text(encoding="ascii").splitlines()]


@cache
def every_series() -> list[Series]:
    found: list[Series] = []
    for kind, *cells in _lines():
        if kind == "sizes":
            family = Family(AUDITABLES[cells[0]], cells[1], cells[2].split())
        elif kind == "values":
            fixed = dict(pair.split("=") for pair in cells[1].split())
            found.append(Series(family, cells[0], fixed, np.fromstring(cells[2], sep=" "), len(found)))
            family.series.append(found[-1])
    return found


def factor(name: str) -> Series | None:
    """The chart factor of that name."""
    return next((series for series in every_series()[0].family.series if series.column == name), None)


@cache
def header_words() -> list[tuple[Auditable, list[set[str]]]]:
    """List each subject with its groups of words. A header of that subject has a word of every group."""
    headers = [cells for kind, *cells in _lines() if kind == "header"]
    return [(AUDITABLES[name], [set(group.split()) for group in groups]) for name, *groups in headers]


@cache
def blueprints_of(subject: Auditable, more: str = "") -> Sequence[Blueprint]:
    """The blueprints that compute a subject in full. They are built when a file first needs them."""
    with notes.collecting():  # they would speak of default lists that nobody asked for
        return Request.of(*subject.command.split(), *more.split()).blueprints()

"""The two records of an audit. A recogniser makes claims, and the judge makes findings of them."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeVar

from spcfactors.catalogue.auditables import Auditable
from spcfactors.inputs.decimals import show
from spcfactors.inputs.domains import Level
from spcfactors.tabulating.blueprint import Blueprint, Field
from spcfactors.tabulating.rounding import Precision

COMMA = "a comma for the point"
Item = TypeVar("Item")
Key = TypeVar("Key")


class Place(NamedTuple):
    """The position of a cell in its file. Lines and columns count from 1."""

    line: int
    column: int = 1
    sheet: str = ""
    # Where its characters are in the text, if that is known.
    span: tuple[int, int] | None = None


class Cell(NamedTuple):
    """One value of a user's table, with the field and the keys that it is taken to have."""

    place: Place
    key: tuple[Level, ...]
    field: Field
    # The file's column or list that it is in.
    run: object
    text: str
    value: Decimal | Fraction | str
    percent: bool = False
    # The digits to judge it at, where its recogniser knows better than its column shows.
    precision: Precision | None = None
    # The index's value. It may clear the cell, but only the engine can call a cell wrong.
    indexed: float = math.nan
    # What went wrong here, if the recogniser saw it. Any fault but COMMA is one of the whole list.
    fault: str = ""
    # Why its keys are not certain.
    doubt: str = ""
    # Whether another cell's finding speaks for it.
    is_excused: bool = False
    # Whether a header or a name says what its run is.
    is_named: bool = True


def is_a_count(cell: Cell) -> bool:
    """Whether a cell is a small whole number where a decimal is expected. It may be a repeat count or a placeholder."""
    return cell.text.isdecimal() and 0 < int(cell.text[:9]) < 100 and not cell.field.fixed


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """Group items by a key, keeping their order."""
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def words_of(text: str) -> str:
    """The value of a cell that holds words: without case or punctuation."""
    return " ".join(re.findall(r"[a-z]+|[0-9]+", text.lower()))


@dataclass(eq=False)
class Claim:
    """The statement that some cells are a blueprint's values at their keys."""

    blueprint: Blueprint
    cells: Sequence[Cell]
    # In digits. With --check the user has said what the table is.
    evidence: float = math.inf
    # Whether it can be nothing else, however many of its values are wrong.
    is_pinned: bool = True
    # The digits to judge it at, if not those that it shows.
    precision: Precision | None = None
    # For an audit: what it is a table of, the key that runs along it, and the file's decimal mark.
    subject: Auditable | None = None
    along: str = ""
    mark: str = "."
    # The numbers that stand in its list, in its column or under a known name, and are not among its cells.
    unjudged: Sequence[Place] = ()
    # Whether the file states the sizes. Otherwise they were counted.
    has_sizes: bool = True

    def name_of(self, cell: Cell) -> str:
        return (self.subject and self.subject.title) or cell.field.name


class Finding(NamedTuple):
    """A cell that is not the correct rounding."""

    claim: Claim
    cell: Cell
    correct: str
    # Printed minus correct, in units of the last place; None where either is no number.
    units: Decimal | None
    precision: Precision
    cause: str = ""
    is_error: bool = True
    # Why --fix leaves it.
    doubt: str = ""

    @property
    def name(self) -> str:
        return self.claim.name_of(self.cell)

    @property
    def _levels(self) -> dict[str, str]:
        return {axis.name: show(level) for axis, level in zip(self.claim.blueprint.axes, self.cell.key, strict=True)}

    @property
    def size(self) -> str:
        """The cell's sample size, or the level of whichever key varies down its column."""
        return self._levels[self.claim.along]

    @property
    def setting(self) -> str:
        """The levels of the cell's other keys, in words."""
        words, levels = self.claim.subject.setting if self.claim.subject else "", self._levels
        rest = [
            f"{key}={level}" for key, level in levels.items() if key != self.claim.along and f"{{{key}}}" not in words
        ]
        return ", ".join(filter(None, [words.format_map(levels), *rest]))

    def exceeds(self, units: Decimal | int) -> bool:
        """Whether the cell is off by more than this many units of its last place, or is not a number."""
        return self.units is None or abs(self.units) > units

    @property
    def share(self) -> float:
        """The relative error of the cell."""
        if self.units is None or not float(self.correct):
            return math.inf
        return abs(float(self.cell.value) / float(self.correct) - 1)

"""Finding the options or the layout under which a table is right.

When most cells fail, it is more likely misread than wrong.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from itertools import combinations

from spcfactors.audit.by_header.matching import match
from spcfactors.audit.by_header.names import Vocabulary
from spcfactors.audit.claims import Cell, Claim, Finding, grouped
from spcfactors.audit.judging.comparing import Compared, compare
from spcfactors.audit.judging.judge import is_gross
from spcfactors.audit.thresholds import COMPUTED_SHARE, MISREAD_SHARE, TYPO_UNITS
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.reading.source import Source
from spcfactors.tabulating.blueprint import Blueprint, Field
from spcfactors.tabulating.rounding import Precision

# Other options that the table may have been made with, each with the blueprints that they give.
Readings = Mapping[str, Callable[[], Sequence[Blueprint]]]

_MOST_TRIED, _MOST_LINES = 60, 500


def some(cells: Sequence[Cell], most: int = _MOST_TRIED) -> Sequence[Cell]:
    """Return a sample of the cells, spread over the whole table."""
    return cells[:: 1 + len(cells) // most]


def share_failing(blueprint: Blueprint, cells: Sequence[Cell], chosen: Precision | None, slack: int) -> float:
    """The share of the cells that fail by more than `slack` units."""
    try:
        judged = compare(Claim(blueprint, cells, precision=chosen))
    except (InputError, ArithmeticError):
        return 1
    failed = sum(finding.exceeds(slack) for finding in judged.differences)
    return (failed + len(cells) - judged.checked) / len(cells)


def _swapped(blueprint: Blueprint, cells: Sequence[Cell], a: int, b: int) -> list[Cell]:
    first, second = blueprint.axes[a].domain, blueprint.axes[b].domain
    if not (first and second):
        raise InputError("names and numbers cannot change places")
    swapped = []
    for cell in cells:
        key = list(cell.key)
        key[a], key[b] = first(Decimal(key[b])), second(Decimal(key[a]))
        swapped.append(cell._replace(key=tuple(key)))
    return swapped


def _alternatives(
    source: Source, blueprint: Blueprint, cells: Sequence[Cell], readings: Readings
) -> Iterator[tuple[str, Blueprint, Sequence[Cell]]]:
    """Yield each other interpretation of the table: its description, its blueprint, and a sample of its cells."""
    written = {(cell.place, cell.text) for cell in cells}
    tops = source._replace(tables=[replace(grid, lines=grid.lines[:_MOST_LINES]) for grid in source.tables])
    for options, build in readings.items():
        try:
            with notes.collecting():
                tables = match(tops, build()).tables
        except InputError:
            continue
        for alike in grouped(tables, lambda found: id(found.words.blueprint)).values():
            if theirs := [cell for found in alike for cell in found.cells if (cell.place, cell.text) in written]:
                yield f"with {options}", alike[0].words.blueprint, some(theirs)
    for a, b in combinations(range(len(blueprint.axes)), 2):
        with suppress(InputError):
            yield (
                f"if {blueprint.axes[a].name} and {blueprint.axes[b].name} are swapped",
                blueprint,
                _swapped(blueprint, some(cells), a, b),
            )


def _other_field(blueprint: Blueprint, cells: Sequence[Cell], chosen: Precision | None) -> Field | None:
    """The field whose values a column holds, if that is not its own."""
    sample, own = some([cell for cell in cells if cell.value], 8), cells[0].field
    others = [
        other for other in (*blueprint.fields, *blueprint.checking.also) if other.name != own.name and not other.words
    ]
    for other in others if len(sample) > 1 else ():
        if (
            share_failing(blueprint, [cell._replace(field=other) for cell in sample], chosen, TYPO_UNITS)
            < MISREAD_SHARE
        ):
            return other
    return None


def hint(source: Source, claim: Claim, judged: Compared, readings: Readings) -> str:
    """Return a note that names the options under which the failing cells would be right, or an empty string."""
    blueprint, cells, chosen = claim.blueprint, claim.cells, claim.precision
    if all(finding.share < COMPUTED_SHARE for finding in judged.differences):
        return ""
    share = len(judged.differences) / max(1, judged.checked)
    gross = Counter(finding.cell.field for finding in judged.differences if finding.exceeds(TYPO_UNITS))
    if share > MISREAD_SHARE:
        # A table that is far out is allowed its own last digits.
        slack = TYPO_UNITS if 2 * gross.total() > judged.checked else 0
        for words, other, reread in _alternatives(source, blueprint, cells, readings):
            if share_failing(other, reread, chosen, slack) <= share / 4:
                return f"Note: these values agree {words}."
    holds = []
    for own, count in gross.items():
        column = [cell for cell in cells if cell.field == own]
        if 2 * count > sum(1 for cell in column if cell.value) and (field := _other_field(blueprint, column, chosen)):
            holds.append(f"the column {own.name} has the values of {field.name}")
    return f"Note: {', and '.join(holds)}." if holds else ""


def refuse_lost_case(words: Vocabulary, claim: Claim, differences: Sequence[Finding]) -> None:
    """Raise InputError if a column headed D2 holds d2, or the like. Software often changes a header's case."""
    gross = Counter(finding.cell.field for finding in differences if is_gross(finding))
    for value_field, count in gross.items():
        if twin := words.twin(value_field):
            swapped = [cell._replace(field=twin) for cell in claim.cells if cell.field == value_field]
            if 2 * count > len(swapped) > 2 * sum(map(is_gross, compare(replace(claim, cells=swapped)).differences)):
                raise InputError(
                    f"the header {value_field.name} is ambiguous: its values look like {twin.name}, a different "
                    "constant; case matters, so write it as it is meant"
                )

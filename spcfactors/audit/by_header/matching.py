"""Match each table of a file to one of the command's blueprints, or set it aside."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from spcfactors.audit.by_header.cells import Found, read_cells
from spcfactors.audit.by_header.names import Vocabulary
from spcfactors.audit.by_header.resolving import MisfitError
from spcfactors.audit.by_header.rows import fit
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError
from spcfactors.reading.grid import Grid
from spcfactors.reading.numbers import Notation, mostly_numbers
from spcfactors.reading.source import Source
from spcfactors.tabulating.blueprint import Blueprint


class Matched(NamedTuple):
    """A file's tables, divided into those that the command prints and the others."""

    tables: list[Found]
    # Tables that are something else, each with the reason if it came close.
    others: list[tuple[Grid, str]]
    # Why tables that do fit could not be read.
    problems: list[str]

    @property
    def unread(self) -> list[str]:
        """The reason for each table, and then each cell, that could not be read."""
        return [*self.problems, *(text for found in self.tables for text in found.unreadable)]


def _notation(grid: Grid, mark: str | None) -> Notation:
    """How a table writes its numbers. `mark` is the decimal mark, if the user gave one."""
    # A sentence's "3,4" or "2.1" says nothing of the table's decimal mark.
    rows = (line for line in grid.lines if not line.text or mostly_numbers(line.cells))
    notation = Notation.of((cell for line in rows for cell in line.cells), mark)
    if grid.delimiter == ";" and not notation.marks and not notation.has_points:
        # Semicolons part the cells because commas mark decimals, and our tables hold no thousands.
        return Notation.of([], ",")
    return notation


def _read(source: Source, grid: Grid, blueprints: Sequence[Blueprint], panel: dict[str, Level]) -> Found:
    """Read a table under the blueprint that explains most of its header, or under another if that one lacks a key."""
    notation = _notation(grid, source.mark)
    candidates = [Vocabulary(blueprint, notation) for blueprint in blueprints]
    # A panel that continues a table does not repeat its title, so the keys that it set count again.
    best, *others = sorted(candidates, key=lambda words: -fit(grid, words) - len(panel.keys() & words.axes))
    try:
        return read_cells(source, grid, best, panel)
    except MisfitError as misfit:
        for words in others:
            with suppress(InputError):
                found = read_cells(source, grid, words, panel)
                if found.cells and not found.skipped:
                    return found
                if found.cells and not found.is_guess:
                    found.notes[f"Note: {misfit}."] = None
                    return found
        raise


def match(source: Source, blueprints: Sequence[Blueprint]) -> Matched:
    matched = Matched([], [], [])
    panel: dict[str, Level] = {}
    for grid in source.tables:
        try:
            found = _read(source, grid, blueprints, panel)
        except MisfitError as error:
            matched.others.append((grid, str(error)))
        except InputError as error:
            matched.problems.append(str(error))
        else:
            has_numbers = any(cell.text and cell.value != 0 for cell in found.cells)
            # A list of constants with their formulas has our names, and nothing to check.
            is_ours = has_numbers or (not found.is_guess and any(line.has_numbers for line in grid.lines))
            if is_ours and (found.cells or found.blanks or found.outside or found.unreadable):
                matched.tables.append(found)
            else:
                matched.others.append((grid, ""))
    return matched

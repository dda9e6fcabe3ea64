"""Check one file: judge each table that fits, and account for everything else."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from spcfactors.audit import misreadings
from spcfactors.audit.by_header.cells import Found
from spcfactors.audit.by_header.matching import Matched
from spcfactors.audit.claims import Cell, Claim, Finding
from spcfactors.audit.identifying import identify
from spcfactors.audit.judging.comparing import Compared
from spcfactors.audit.judging.judge import judge
from spcfactors.audit.misreadings import Readings
from spcfactors.messages.errors import InputError, blaming
from spcfactors.messages.notes import counted, listed
from spcfactors.reading.source import Source
from spcfactors.tabulating.blueprint import Blueprint
from spcfactors.tabulating.rounding import Precisions


class Settings(NamedTuple):
    """What --check was asked to compare a file with, and how strictly."""

    blueprints: Sequence[Blueprint]
    readings: Readings
    # For these keys, only cells at the blueprint's own levels are checked.
    restricted: Collection[str]
    precisions: Precisions
    within: Decimal


@dataclass
class Outcome:
    """The result of checking one file."""

    name: str
    blueprints: list[Blueprint] = field(default_factory=list)
    sheets: set[str] = field(default_factory=set)
    findings: list[Finding] = field(default_factory=list)
    checked: int = 0
    notes: list[str] = field(default_factory=list)
    # What could not be read. Any of these makes the exit status 2.
    problems: list[str] = field(default_factory=list)

    def count(self, cells: int, fate: str) -> None:
        if cells:
            self.notes.append(f"Note: {counted(cells, 'cell')} {'is' if cells == 1 else 'are'} {fate}.")


def _wanted(found: Found, restricted: Collection[str]) -> list[Cell]:
    """The cells of a table that lie at the levels which the options ask for."""
    cells = found.cells
    for position, axis in enumerate(found.words.blueprint.axes):
        if axis.name in restricted and axis.levels:
            allowed = set(axis.levels)
            cells = [cell for cell in cells if cell.key[position] in allowed]
    # Blanks claim that there is no lower limit, but blanks alone are not a table.
    return cells if any(cell.text for cell in cells) else []


def _note_reading(outcome: Outcome, matched: Matched, outside: Sequence[str]) -> None:
    """Add a note for each column, line, row and table that was not checked."""
    tables = matched.tables
    outcome.notes += dict.fromkeys(note for found in tables for note in found.notes)
    if skipped := dict.fromkeys(name for found in tables for name in found.skipped):
        outcome.notes.append(f"Skipped columns: {listed(skipped)}.")
        squeezed = {re.sub(r"[\s_]", "", name).upper() for name in skipped}
        ambiguous = tables[0].words.blueprint.checking.ambiguous
        outcome.notes += [f"Note: {text}." for name, text in ambiguous.items() if name in squeezed]
    if passed_over := [number for found in tables for number in found.passed_over]:
        outcome.notes.append(f"Skipped lines, read as text: {listed(passed_over)}.")
    if rows := [*(row for found in tables for row in found.outside), *outside]:
        outcome.notes.append(f"Skipped rows, outside this command's domain: {listed(rows)}.")
    if others := sorted(matched.others, key=lambda other: other[0].lines[0].number):
        places = listed([grid.place for grid, _ in others])
        outcome.notes.append(f"Skipped {counted(len(others), 'other table')}, not for this command, at line {places}.")
        outcome.notes += [f"Note: {reason}." for _, reason in others if reason][:1]
    outcome.count(sum(found.blanks for found in tables), "blank, and not checked")


def _nothing_checked(source: Source, matched: Matched, blueprint: Blueprint) -> InputError:
    """The error that says why no cell of a file could be checked."""
    problems = matched.unread
    problems += [reason for _, reason in matched.others if reason]
    if problems:
        return InputError(problems[0])
    if any(cell.text for found in matched.tables for cell in found.cells):
        reason = "none of its cells is among the lists given as options, or known to any digit"
    elif outside := [row for found in matched.tables for row in found.outside]:
        reason = f"its rows are outside this command's domain: {listed(outside)}"
    elif matched.tables:
        reason = "its cells are blank"
    elif source.is_code:
        reason = "it looks like source code; `spcfactors audit` finds the constants in that"
    else:
        names = ", ".join([axis.name for axis in blueprint.axes] + [value.name for value in blueprint.fields[:4]])
        reason = f"no header with rows of numbers under it was recognised; this command's headers include {names}"
    return InputError(f"{source.name}: nothing could be checked: {reason}")


def check(source: Source, settings: Settings) -> Outcome:
    matched, outcome = identify(source, settings.blueprints, settings.readings), Outcome(source.name)
    results: list[Compared] = []
    hints, unlisted = [], 0
    for blueprint in {id(found.words.blueprint): found.words.blueprint for found in matched.tables}.values():
        tables = [found for found in matched.tables if found.words.blueprint is blueprint]
        cells = [cell for found in tables for cell in _wanted(found, settings.restricted)]
        unlisted += sum(len(found.cells) for found in tables) - len(cells)
        if not cells:
            continue
        by_column = settings.precisions.by_column
        if by_column:
            cells = [cell._replace(precision=settings.precisions.asked_of(cell.field.name)) for cell in cells]
        claim = Claim(blueprint, cells, precision=None if by_column else settings.precisions.every)
        with blaming(source.name):
            judged, wrong = judge([claim], settings.within)
            misreadings.refuse_lost_case(tables[0].words, claim, judged.differences)
        results.append(judged)
        outcome.blueprints.append(blueprint)
        outcome.sheets |= {cell.place.sheet for cell in cells}
        outcome.checked += judged.checked
        outcome.findings += wrong
        if wrong:
            hints.append(misreadings.hint(source, claim, judged._replace(differences=wrong), settings.readings))
    if not outcome.checked:
        raise _nothing_checked(source, matched, settings.blueprints[0])
    _note_reading(outcome, matched, [row for judged in results for row in judged.outside])
    outcome.count(unlisted, "outside the lists given as options, and not checked")
    outcome.count(sum(judged.unknown for judged in results), "beyond what is known to any digit, and not checked")
    outcome.count(
        sum(judged.shortened for judged in results), "longer than the digits that are known, and checked to those"
    )
    outcome.notes += filter(None, hints)
    outcome.problems = matched.unread
    return outcome

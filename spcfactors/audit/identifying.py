"""What the values of a table say that its header does not: which rows they are, or that it is another table."""

from collections.abc import Sequence
from dataclasses import replace

from spcfactors.audit import misreadings
from spcfactors.audit.by_header.cells import Found
from spcfactors.audit.by_header.matching import Matched, match
from spcfactors.audit.by_header.resolving import NO_FIELD
from spcfactors.audit.claims import Claim
from spcfactors.audit.judging.comparing import compare
from spcfactors.audit.judging.judge import is_gross
from spcfactors.audit.misreadings import Readings, share_failing, some
from spcfactors.audit.thresholds import CELLS_TO_KNOW_A_COLUMN, TYPO_UNITS
from spcfactors.messages.errors import InputError
from spcfactors.reading.source import Source
from spcfactors.tabulating.arrangement import with_columns
from spcfactors.tabulating.blueprint import Blueprint


def _is_far(found: Found) -> bool:
    cells = some(found.cells)
    try:
        return not cells or 2 * sum(map(is_gross, compare(Claim(found.words.blueprint, cells)).differences)) > len(
            cells
        )
    except InputError:
        return True


def _mostly_agrees(found: Found) -> bool:
    return bool(found.cells) and share_failing(found.words.blueprint, some(found.cells), None, TYPO_UNITS) < 1 / 2


def _renumbered(source: Source, found: Found, blueprints: Sequence[Blueprint]) -> Found:
    """Shift an unnamed first column that counts rows from 0 or 1, as pandas and R do, if the values then agree."""
    rows = [line for line in found.grid.lines if line.cells[0].isdecimal()]
    first = int(rows[0].cells[0]) if rows else None
    if first not in (0, 1) or [line.cells[0] for line in rows] != [str(first + k) for k in range(len(rows))]:
        return found
    for added in range(1, 3 - first) if not _mostly_agrees(found) else ():
        moved = {line.number: line._replace(cells=[str(int(line.cells[0]) + added), *line.cells[1:]]) for line in rows}
        grid = replace(found.grid, lines=[moved.get(line.number, line) for line in found.grid.lines])
        for other in filter(_mostly_agrees, match(source._replace(tables=[grid]), blueprints).tables):
            key = other.words.blueprint.axes[0].name
            other.notes = {f"Note: the values show that the first column is {key} - {added}.": None}
            return other
    return found


def _has_another_reading(source: Source, found: Found, readings: Readings) -> bool:
    """Whether other options of this command, such as --upper, would make the table's values right."""
    own = Claim(found.words.blueprint, found.cells)
    return bool(misreadings.hint(source, own, compare(own), readings))


def _other_quantity(source: Source, found: Found, readings: Readings) -> str:
    """The name of the other quantity whose values a table holds, or an empty string."""
    from spcfactors.audit.by_value import claiming as by_value

    text = "".join("\t".join(line.cells) + "\n" for line in found.grid.lines)
    claims = [claim for claim in by_value.claims(text, "table.tsv") if claim.subject and claim.subject.title]
    if 2 * sum(len(claim.cells) for claim in claims) <= len(found.cells):
        return ""
    return "" if _has_another_reading(source, found, readings) else claims[0].name_of(claims[0].cells[0])


def _as_one_field(source: Source, blueprints: Sequence[Blueprint]) -> Matched | None:
    """Match each table whose header does not name its field, if exactly one field agrees with most of its values."""
    fitting = []
    for blueprint in blueprints:
        for field in (*blueprint.fields, *blueprint.optional) if len(blueprint.fields) > 1 else ():
            matched = match(source, [with_columns(blueprint, [field.name])])
            cells = some([cell for found in matched.tables for cell in found.cells])
            if cells and not field.words and share_failing(matched.tables[0].words.blueprint, cells, None, 0) < 1 / 2:
                fitting.append((field.name, matched))
    if len(fitting) != 1 or sum(len(found.cells) for found in fitting[0][1].tables) < CELLS_TO_KNOW_A_COLUMN:
        return None
    ((name, best),) = fitting
    best.tables[0].notes[f"Note: the header names no value column, and the values are those of {name}."] = None
    return best


def identify(source: Source, blueprints: Sequence[Blueprint], readings: Readings) -> Matched:
    """Match a file's tables to the blueprints, and set aside those whose values show them to be something else."""
    matched = match(source, blueprints)
    if not matched.tables and any(NO_FIELD in reason for _, reason in matched.others):
        matched = _as_one_field(source, blueprints) or matched
    matched.tables[:] = [
        _renumbered(source, found, blueprints) if found.is_guess else found for found in matched.tables
    ]
    far = [found for found in matched.tables if (len(matched.tables) > 1 or found.stub_name) and _is_far(found)]
    has_named_keys = not all(found.is_guess for found in matched.tables)
    has_one_near = len(far) < len(matched.tables)
    for found in far:
        # Beside a table that names its keys, one that does not and is nowhere near is some other table.
        if found.is_guess and has_named_keys:
            reason = ""
        elif found.stub_name and found.cells and not _has_another_reading(source, found, readings):
            reason = (
                f"{source.where(found.grid, found.grid.lines[0].number)}: its first column is {found.stub_name!r}, "
                "which is no key of this command, and its values are not this command's either"
            )
        elif has_one_near and found.cells and (other := _other_quantity(source, found, readings)):
            reason = f"the table at line {found.grid.place} has the values of {other}"
        else:
            continue
        matched.tables.remove(found)
        matched.others.append((found.grid, reason))
    return matched

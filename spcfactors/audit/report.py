"""The audit's result: a table of the wrong cells with their likely causes, and the counts."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from spcfactors.audit.cells import Cell, Found, collect
from spcfactors.audit.judge import Judged, Verdict, judge
from spcfactors.decimals import EXACT, show
from spcfactors.errors import InputError, blaming
from spcfactors.reading.source import Source
from spcfactors.rounding import Precision, round_decimal
from spcfactors.sheet import Heading, Sheet
from spcfactors.table import Label, Plan

# Up to this many units, a difference is a slip in the last digit.
_SLIP = 2
_MOST_LISTED = 12


class Report(NamedTuple):
    sheet: Sheet
    differences: int
    notes: list[str]


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _listed(items: Collection[object]) -> str:
    return ", ".join(str(item)[:60] for item in list(items)[:_MOST_LISTED]) + ", ..." * (len(items) > _MOST_LISTED)


def _is_gross(verdict: Verdict) -> bool:
    value = verdict.cell.value
    return isinstance(value, Decimal) and abs(float(value) - float(verdict.correct)) > 0.05 * abs(float(value))


def _refuse_lost_case(found: Found, cells: Sequence[Cell], judged: Judged, chosen: Precision | None) -> None:
    """Software that changes a header's case turns d2 into D2. Say so, rather than guess or cry wolf."""
    words = found.words
    gross = Counter(verdict.cell.field for verdict in judged.differences if _is_gross(verdict))
    for value_field, count in gross.items():
        if twin := words.twin(value_field):
            swapped = [cell._replace(field=twin) for cell in cells if cell.field == value_field]
            if 2 * count > len(swapped) > 2 * sum(map(_is_gross, judge(words.plan, swapped, chosen).differences)):
                raise InputError(
                    f"the header {value_field.name} is ambiguous: its values look like {twin.name}, a different "
                    "constant; case matters, so write it as it is meant"
                )


def _cause(verdict: Verdict, judged: Judged, plan: Plan, printed: dict[tuple[object, str], Decimal]) -> str:
    cell = verdict.cell
    if verdict.units is None:
        return "plainly wrong"
    if plan.checking.from_rounded and not _is_gross(verdict):
        values = plan.checking.from_rounded(
            cell.field.name, judged.rows, verdict.row, lambda name: printed.get((cell.key, name))
        )
        if any(
            value == value and Decimal(round_decimal(Decimal(repr(value)), verdict.precision)) == cell.value
            for value in values
        ):
            return "rounded inputs"
    return "last digit" if abs(verdict.units) <= _SLIP else "plainly wrong"


def _row(verdict: Verdict, plan: Plan, cause: str) -> list[str]:
    cell, correct, units = verdict.cell, verdict.correct, verdict.units
    # Shown from the number read, so that no text of the file's own reaches the report.
    printed = (
        format(cell.value, "f")
        if isinstance(cell.value, Decimal) and abs(cell.value.adjusted()) < 12
        else str(cell.value).lower()
    )
    if cell.percent and isinstance(cell.value, Decimal):
        printed, correct = (f"{show(value.scaleb(2, EXACT))}%" for value in (cell.value, Decimal(correct)))
    keys = [
        "" if axis.name == plan.wide.across and not cell.field.spread else show(level)
        for axis, level in zip(plan.axes, cell.key, strict=True)
    ]
    size = "" if units is None else f"{units:.0f}" if abs(units) < 10**9 else f"{units:.1e}"
    return [str(cell.line), *keys, cell.field.name, printed, correct, size, cause]


def _notes(found: Found, judged: Judged, outside: int) -> list[str]:
    notes = list(found.notes)
    if found.skipped:
        notes.append(f"Skipped columns: {_listed(found.skipped)}.")
        notes += [
            f"Note: {text}."
            for name, text in found.words.plan.checking.ambiguous.items()
            if name in {re.sub(r"[\s_]", "", s).upper() for s in found.skipped}
        ]
    if found.passed_over:
        notes.append(f"Skipped lines, read as text: {_listed(found.passed_over)}.")
    for count, fate in (
        (found.blanks, "blank, and not checked"),
        (outside, "outside the lists given as options, and not checked"),
        (judged.unknown, "beyond what is known to any digit, and not checked"),
        (judged.shortened, "longer than the digits that are known, and checked to those"),
    ):
        notes += [f"Note: {_counted(count, 'cell')} {'is' if count == 1 else 'are'} {fate}."] * bool(count)
    return notes


def _nothing_checked(source: Source, found: Found) -> InputError:
    plan = found.words.plan
    if found.cells:
        reason = "none of its cells is among the lists given as options, or known to any digit"
    elif found.blanks:
        reason = "its cells are blank"
    else:
        names = ", ".join([axis.name for axis in plan.axes] + [value.name for value in plan.fields[:4]])
        reason = f"no header with rows of numbers under it was recognised; this command's headers include {names}"
    return InputError(f"{source.name}: nothing could be checked: {reason}")


def audit(
    source: Source, plans: Sequence[Plan], restricted: Collection[str], chosen: Precision | None, within: Decimal
) -> Report:
    """Only cells at the plan's own levels are checked for the keys in `restricted`."""
    found = collect(source, plans)
    plan, cells = found.words.plan, found.cells
    for position, axis in enumerate(plan.axes):
        if axis.name in restricted and axis.levels:
            allowed = set(axis.levels)
            cells = [cell for cell in cells if cell.key[position] in allowed]
    # Blanks claim that there is no lower limit, but blanks alone are not a table.
    if all(not cell.text for cell in cells):
        raise _nothing_checked(source, found)
    with blaming(source.name):
        judged = judge(plan, cells, chosen)
        _refuse_lost_case(found, cells, judged, chosen)
    if not (checked := len(cells) - judged.unknown):
        raise _nothing_checked(source, found)

    wrong = [verdict for verdict in judged.differences if verdict.units is None or abs(verdict.units) > within]
    printed: dict[tuple[object, str], Decimal] = {}
    if wrong and plan.checking.from_rounded:
        printed = {(cell.key, cell.field.name): cell.value for cell in cells if isinstance(cell.value, Decimal)}
    rows = [_row(verdict, plan, _cause(verdict, judged, plan, printed)) for verdict in wrong]

    tolerance = f" by more than {show(within)} in the last place" if within else ""
    verb = "differs" if 1 in (len(wrong), checked) else "differ"
    summary = f"{len(wrong):,} of {_counted(checked, 'cell')} {verb} from the correct rounding{tolerance}."
    headings = [Heading("line", Label("line"))]
    headings += [Heading(axis.name, Label(axis.name, axis.tex), numeric=axis.read_name is None) for axis in plan.axes]
    headings += [
        Heading(key, Label(key), numeric=key not in ("column", "cause"))
        for key in ("column", "printed", "correct", "units", "cause")
    ]
    sheet = Sheet(
        Label(f"Audit of {''.join(c if c.isprintable() else ' ' for c in Path(source.name).name)}"),
        headings,
        list(zip(*rows, strict=True)) or [()] * len(headings),
        stubs=len(plan.axes) + 2,
        definition=Label(summary + " Units are printed minus correct, in the last place." * bool(wrong)),
        parameters=plan.wording.parameters,
    )
    return Report(sheet, len(wrong), [*_notes(found, judged, len(found.cells) - len(cells)), summary])

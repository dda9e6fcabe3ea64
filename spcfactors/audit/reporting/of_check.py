"""The wrong cells of one file or several, as a table."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from spcfactors.audit.checking import Outcome
from spcfactors.audit.claims import Finding
from spcfactors.inputs.decimals import EXACT, show
from spcfactors.messages.notes import counted, one_line
from spcfactors.tabulating.blueprint import Label
from spcfactors.tabulating.sheet import Heading, Sheet

_WORDS = ("file", "sheet", "column", "name", "cause", "setting")
# A path stays a path to the same file.
_GUARDS = {"file": "./", "sheet": "'"}


def shown_units(units: Decimal | None) -> str:
    if units is None:
        return ""
    if units and int(units.as_tuple().exponent) > 0 and abs(units) < 10**9:  # its last figures are not known
        return f"{units:.{min(1, len(units.as_tuple().digits) - 1)}e}"
    return f"{units:.0f}" if abs(units) < 10**9 else f"{units:.1e}"


def cells_of(finding: Finding) -> dict[str, str]:
    """One finding as a row of the report, by column name."""
    blueprint, cell, correct, cause = finding.claim.blueprint, finding.cell, finding.correct, finding.cause
    # Shown from the number read, so that no text of the file's own reaches the report.
    if isinstance(cell.value, Decimal) and abs(cell.value.adjusted()) < 12:
        printed = format(cell.value, "f")
    else:
        printed = str(cell.value).lower()
    if cell.percent and isinstance(cell.value, Decimal):
        printed, correct = (f"{show(value.scaleb(2, EXACT))}%" for value in (cell.value, Decimal(correct)))
    keys = {axis.name: show(level) for axis, level in zip(blueprint.axes, cell.key, strict=True)}
    if not cell.field.spread:
        keys.pop(blueprint.wide.across or "", None)
    size = shown_units(finding.units)
    values = {"column": cell.field.name, "printed": printed, "correct": correct, "units": size, "cause": cause}
    return {"line": str(cell.place.line), "sheet": one_line(cell.place.sheet)} | keys | values


def heading(key: str) -> Heading:
    return Heading(key, Label(key), numeric=key not in _WORDS, guard=_GUARDS.get(key, ""))


def summary(outcomes: Sequence[Outcome], within: Decimal) -> str:
    wrong, checked = sum(len(outcome.findings) for outcome in outcomes), sum(outcome.checked for outcome in outcomes)
    tolerance = f" by more than {show(within)} in the last place" if within else ""
    verb = "differs" if 1 in (wrong, checked) else "differ"
    return f"{wrong:,} of {counted(checked, 'cell')} {verb} from the correct rounding{tolerance}."


def report(outcomes: Sequence[Outcome], several: bool, within: Decimal) -> Sheet:
    """The table of findings. With `several` files, it starts with a column for the file."""
    blueprints = [blueprint for outcome in outcomes for blueprint in outcome.blueprints]
    axes = {axis.name: axis for blueprint in blueprints for axis in blueprint.axes}
    headings = [heading("file"), heading("line")] if several else [heading("line")]
    headings += [Heading(axis.name, Label(axis.name, axis.tex), numeric=not axis.read_name) for axis in axes.values()]
    stubs = len(headings) + 1
    headings += map(heading, ("column", "printed", "correct", "units", "cause"))
    if any(len(outcome.sheets) > 1 for outcome in outcomes):
        headings.append(heading("sheet"))
    rows = [
        cells_of(finding) | {"file": one_line(outcome.name)} for outcome in outcomes for finding in outcome.findings
    ]
    definition = summary(outcomes, within)
    if rows:
        definition += " Units are printed minus correct, in the last place."
    return Sheet(
        Label(f"Audit of {', '.join(one_line(Path(outcome.name).name) for outcome in outcomes)}"),
        headings,
        [[row.get(column.key, "") for row in rows] for column in headings],
        stubs,
        legend=[Label(definition)],
        parameters=blueprints[0].wording.parameters,
    )

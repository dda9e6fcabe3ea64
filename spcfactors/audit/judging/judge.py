"""The one judge: which cells of some claims are wrong, why, and how badly."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import groupby, pairwise
from math import isfinite

from spcfactors.audit import thresholds
from spcfactors.audit.claims import Cell, Claim, Finding, grouped, is_a_count
from spcfactors.audit.judging.comparing import Compared, compare
from spcfactors.audit.typos import is_typo
from spcfactors.tabulating.blueprint import Rows
from spcfactors.tabulating.rounding import round_decimal
from spcfactors.tabulating.settling import NONE

PLAINLY_WRONG, ROUNDED_INPUTS, LAST_DIGIT = "plainly wrong", "rounded inputs", "last digit"

Inputs = dict[tuple[object, str], Decimal]


def is_gross(finding: Finding) -> bool:
    """Whether a value is too far from the right one to be a typo or a rounding error."""
    value = finding.cell.value
    if not isinstance(value, Decimal) or finding.correct == NONE:
        return False
    return abs(float(value) - float(finding.correct)) > thresholds.GROSS_SHARE * abs(float(value))


def _sound_inputs(cells: Sequence[Cell], differences: Sequence[Finding]) -> Inputs:
    """Return the table's values that are right or nearly so, by key and field.

    Only these may be used to explain another cell as computed from rounded inputs.
    """
    invalid = {id(found.cell) for found in differences if found.exceeds(1)}
    return {(c.key, c.field.name): c.value for c in cells if isinstance(c.value, Decimal) and id(c) not in invalid}


def _is_only_short(finding: Finding) -> bool:
    """Whether a value of two or more figures is the correct rounding at its own digits, as 0.46 is for 0.4602."""
    value = finding.cell.value
    if not isinstance(value, Decimal) or finding.units is None or len(value.as_tuple().digits) < 2:
        return False
    return 2 * abs(value - Decimal(finding.correct)) <= Decimal(1).scaleb(int(value.as_tuple().exponent))


def _cause(finding: Finding, inputs: Inputs) -> str:
    """The likeliest cause of a finding, in the words of the report."""
    cell, blueprint = finding.cell, finding.claim.blueprint
    if cell.fault or finding.units is None:
        return cell.fault or PLAINLY_WRONG
    is_judged_whole = int(finding.units.as_tuple().exponent) <= 0
    if blueprint.checking.from_rounded and is_judged_whole and not is_gross(finding):
        row = Rows.listed([axis.name for axis in blueprint.axes], [cell.key])
        for value in blueprint.checking.from_rounded(
            cell.field.name, row, 0, lambda name: inputs.get((cell.key, name))
        ):
            if isfinite(value) and Decimal(round_decimal(Decimal(repr(value)), finding.precision)) == cell.value:
                return ROUNDED_INPUTS
    return LAST_DIGIT if abs(finding.units) <= thresholds.TYPO_UNITS or _is_only_short(finding) else PLAINLY_WRONG


def _is_error(finding: Finding) -> bool:
    """Whether a finding is an error, and not minor."""
    cell = finding.cell
    if cell.fault or finding.units is None or not isinstance(cell.value, Decimal):
        return True
    correct = Decimal(finding.correct)
    if cell.field.clamped and not cell.value:  # a lost lower limit
        return True
    is_large = abs(cell.value - correct) >= Decimal(thresholds.ERROR_SHARE) * abs(correct)
    return abs(finding.units) > thresholds.TYPO_UNITS and is_large and not _is_only_short(finding)


def is_a_typo(finding: Finding) -> bool:
    return is_typo(finding.cell.text, finding.correct)


def _stretches(cells: Sequence[Cell], wrong: dict[int, Finding]) -> Iterator[list[Finding]]:
    """Yield each group of consecutive wrong cells, which may follow another definition.

    A last-digit error between two errors does not split the group. A typing error just before it is not included.
    """
    for is_wrong, group in groupby(cells, lambda cell: id(cell) in wrong):
        found = [wrong[id(cell)] for cell in group] if is_wrong else []
        errors = [k for k, finding in enumerate(found) if finding.is_error or is_a_count(finding.cell)]
        if len(errors) > thresholds.STRETCH and is_a_typo(found[errors[0]]) and not is_a_typo(found[errors[1]]):
            errors = errors[1:]
        has_a_typo = any(found[k].cell.fault or is_a_typo(found[k]) for k in errors)
        if len(errors) >= thresholds.STRETCH or (len(errors) > 1 and not has_a_typo):
            yield found[errors[0] :]


def _as_another_table(cells: Sequence[Cell], findings: Sequence[Finding], stretched: int) -> Finding | None:
    """Return a single finding for a run that is probably another table.

    That is a run which often disagrees, and which has no name or has errors in both directions.
    """
    misses = [found for found in findings if found.cause != ROUNDED_INPUTS and found.share > thresholds.COMPUTED_SHARE]
    if len(misses) < thresholds.STRETCH or len(misses) <= thresholds.MISREAD_SHARE * len(cells):
        return None
    units = [finding.units for finding in misses if finding.units]
    crossings, far = sum(a * b < 0 for a, b in pairwise(units)), sum(abs(u) > thresholds.TYPO_UNITS for u in units)
    worst = max(misses, key=lambda found: (found.is_error, is_a_typo(found), found.share))
    if crossings > max(thresholds.STRETCH, len(misses) / 4) and far > 1:
        cause = f"one of {len(misses)} that scatter to both sides; estimates?"
        return worst._replace(cause=cause, doubt="the values may be the results of a simulation")
    cause = f"one of {len(misses)} that differ; another table?"
    # A few wrong rows of a factor with its sizes, or one stretch of another definition, leave the rest in no doubt.
    is_confined = len(misses) - stretched < 2 or (worst.claim.is_pinned and 2 * len(misses) <= len(cells))
    if cells[0].is_named or is_confined:
        return None
    return worst._replace(cause=cause, doubt="its list often disagrees, and has no name")


def _in_column(cells: Sequence[Cell], findings: Sequence[Finding]) -> Iterator[Finding]:
    """The findings to report for one list or column. A stretch is one finding, and so is another table."""
    # With its sizes beside it a factor can be nothing else, but a row of ones is still one event.
    may_be_another = (found for found in findings if not found.claim.is_pinned or is_a_count(found.cell))
    stretched = [found for part in _stretches(cells, {id(f.cell): f for f in may_be_another}) for found in part]
    if only := _as_another_table(cells, findings, len(stretched)):
        yield only
        return
    if stretched:
        cause = f"the first of {len(stretched)} that differ; another definition?"
        yield stretched[0]._replace(cause=cause, doubt="a stretch of values may follow another definition")
    folded = {id(found.cell) for found in stretched}
    yield from (found for found in findings if id(found.cell) not in folded)


def to_report(runs: Mapping[object, Sequence[Cell]], wrong: Sequence[Finding]) -> list[Finding]:
    """The findings that an audit reports for its wrong cells. `runs` has all the cells of each list or column."""
    by_run = grouped(wrong, lambda found: found.cell.run)
    return [found for run, its in by_run.items() for found in _in_column(runs[run], its)]


def judge(claims: Sequence[Claim], within: Decimal) -> tuple[Compared, list[Finding]]:
    """Compare claims that share a blueprint and a precision, and find the cells over `within` units off."""
    owners = {id(cell): claim for claim in claims for cell in claim.cells}
    together = replace(claims[0], cells=[cell for claim in claims for cell in claim.cells])
    compared = compare(together)
    wrong = [found for found in compared.differences if found.exceeds(within)]
    inputs = _sound_inputs(together.cells, compared.differences) if wrong else {}
    wrong = [f._replace(claim=owners[id(f.cell)], cause=_cause(f, inputs), is_error=_is_error(f)) for f in wrong]
    return compared, wrong

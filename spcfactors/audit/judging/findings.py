"""The likely cause of each wrong cell."""

from collections.abc import Sequence
from decimal import Decimal
from math import isfinite
from typing import NamedTuple

from spcfactors.audit.by_header.walking import Cell
from spcfactors.audit.judging.verdicts import Judged, Verdict
from spcfactors.tabulating.plan import Plan
from spcfactors.tabulating.rounding import round_decimal

PLAINLY_WRONG = "plainly wrong"
SLIPS = ROUNDED_INPUTS, LAST_DIGIT = "rounded inputs", "last digit"
# Up to this many units, a difference is a slip in the last digit.
_SLIP = 2


class Finding(NamedTuple):
    plan: Plan
    verdict: Verdict
    cause: str


def is_gross(verdict: Verdict) -> bool:
    value = verdict.cell.value
    return isinstance(value, Decimal) and abs(float(value) - float(verdict.correct)) > 0.05 * abs(float(value))


def findings(judged: Judged, cells: Sequence[Cell], within: Decimal) -> list[Finding]:
    wrong = [verdict for verdict in judged.differences if verdict.units is None or abs(verdict.units) > within]
    from_rounded = judged.plan.checking.from_rounded
    inputs: dict[tuple[object, str], Decimal] = {}
    if wrong and from_rounded:
        # An input that is itself wrong explains nothing by its rounding.
        spoilt = {id(verdict.cell) for verdict in judged.differences if verdict.units is None or abs(verdict.units) > 1}
        inputs = {(c.key, c.field.name): c.value for c in cells if isinstance(c.value, Decimal) and id(c) not in spoilt}

    def cause(verdict: Verdict) -> str:
        cell = verdict.cell
        if verdict.units is None:
            return PLAINLY_WRONG
        if from_rounded and not is_gross(verdict):
            for value in from_rounded(
                cell.field.name, judged.rows, verdict.row, lambda name: inputs.get((cell.key, name))
            ):
                if isfinite(value) and Decimal(round_decimal(Decimal(repr(value)), verdict.precision)) == cell.value:
                    return ROUNDED_INPUTS
        return LAST_DIGIT if abs(verdict.units) <= _SLIP else PLAINLY_WRONG

    return [Finding(judged.plan, verdict, cause(verdict)) for verdict in wrong]

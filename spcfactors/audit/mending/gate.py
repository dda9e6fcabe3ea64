"""The gate that every mend must pass. It knows only the text and the findings, and not how a table was recognised.

So a wrong guess about a list can cost a false finding, and never a user's file.
"""

import math
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from itertools import takewhile

from spcfactors.audit.auditing import Audited
from spcfactors.audit.claims import COMMA, Cell, Claim, Finding, is_a_count
from spcfactors.audit.judging.comparing import compare
from spcfactors.audit.judging.judge import ROUNDED_INPUTS, is_a_slip
from spcfactors.audit.thresholds import STRETCH, TO_MEND
from spcfactors.messages.errors import InputError

# An operator with something on its far side. A comment's mark, Markdown's stars and a rule's dashes are none.
_OPERATOR_BEFORE = re.compile(r"(?:[\w)\]] *(?:\*\*?|[/^%+])|[\w)\]] ?- |[\w)\]]-|\.[*/^]) *$")
_OPERATOR_AFTER = re.compile(r"\w{0,4} *(?:\*\*?|\.?[*/^]|\+|- |-(?=[A-Za-z(])) *[\w(.]")
_FORTRAN_DATA = re.compile(r"(?i)\bdata\b[^/]*/ *$")
_BRACKET = re.compile(r"(?:\b([A-Za-z_][\w.]{0,60}) ?)?\(|\)")


class _Calls:
    """The name before the innermost round bracket at each place of a text, such as `rep` in rep(0.688, 2)."""

    def __init__(self, text: str) -> None:
        self._places, self._names, open_names = [-1], [""], [""]
        for bracket in _BRACKET.finditer(text):
            open_names = open_names[:-1] or [""] if bracket[0] == ")" else [*open_names[-50:], bracket[1] or ""]
            self._places.append(bracket.end() - 1)
            self._names.append(open_names[-1])

    def around(self, cell: Cell) -> str:
        return self._names[bisect_left(self._places, cell.place.span[0]) - 1] if cell.place.span else ""


def _is_an_operand(cell: Cell, text: str) -> bool:
    start, end = cell.place.span or (0, 0)
    before = text[max(0, start - 80) : start].rpartition("\n")[2]
    is_after_one = _OPERATOR_BEFORE.search(before) and not _FORTRAN_DATA.search(before)
    return bool(is_after_one or _OPERATOR_AFTER.match(text, end))


def _doubt_of_its_spelling(finding: Finding, text: str) -> str:
    cell, places = finding.cell, len(finding.cell.text.partition(".")[2])
    if finding.units is None or not cell.text:
        return "it is not written as a number"
    if not cell.place.span:
        return "its place in the line is not certain"
    if "e" in (cell.text + finding.correct).lower():
        return "it has an exponent"
    if finding.precision.digits < places and not (finding.precision.significant or cell.precision or finding.is_error):
        return "it has more digits than are known"
    if text[cell.place.span[0] - 1 : cell.place.span[0]] in ("-", "\N{MINUS SIGN}") and not Decimal(finding.correct):
        return "it is a negative limit, which may be meant"
    return "it is a whole number, which may be no value of the table" if is_a_count(cell) else ""


def _doubt_of_its_place(cell: Cell, run: Sequence[Cell], text: str, calls: _Calls) -> str:
    """Why the cell is not an item that stands alone, or an empty string."""
    if _is_an_operand(cell, text):
        return "it is part of an expression"
    ((usual, _),) = Counter(map(calls.around, run)).most_common(1)
    if calls.around(cell) != usual:
        return "it is an argument of a call"
    if any(is_a_count(other) and (_is_an_operand(other, text) or calls.around(other) != usual) for other in run):
        return "its list has a repeat count, so the sizes are not certain"
    return ""


def _are_right_one_size_further(finding: Finding, outwards: Sequence[Cell], inner: Cell) -> bool:
    """Whether the cells from a finding to an end of its list are right if each moves one size away from `inner`."""
    plan, k = finding.claim.plan, [axis.name for axis in finding.claim.plan.axes].index(finding.claim.along)
    step, domain = Decimal(finding.cell.key[k]) - Decimal(inner.key[k]), plan.axes[k].domain or Decimal
    try:
        keys = ((*cell.key[:k], domain(Decimal(cell.key[k]) + step), *cell.key[k + 1 :]) for cell in outwards)
        moved = [cell._replace(key=key, indexed=math.nan) for cell, key in zip(outwards, keys, strict=True)]
        return not any(
            compare(Claim(plan, some, precision=finding.precision)).differences for some in (moved[:1], moved)
        )
    except InputError:  # there is no such size
        return False
    except ArithmeticError:  # the engine cannot say, so the doubt stands
        return True


def _may_be_displaced(finding: Finding, run: Sequence[Cell], at: int) -> bool:
    """Whether a value that was left out, on one side of the cell or the other, would explain it too."""
    # Zeros at the start may be padding, unless they are a lower limit's.
    to_the_start = [run[at], *(cell for cell in reversed(run[:at]) if cell.value or cell.field.clamped)]
    is_after_a_loss = at > 0 and _are_right_one_size_further(finding, run[at:], run[at - 1])
    return is_after_a_loss or (at + 1 < len(run) and _are_right_one_size_further(finding, to_the_start, run[at + 1]))


def _doubt_of_its_size(finding: Finding, run: Sequence[Cell], at: int) -> str:
    """Why it is not certain which value the cell stands for, or an empty string."""
    if finding.claim.evidence < TO_MEND:
        return "too few values agree to be sure of the table"
    if any(cell.fault not in ("", COMMA) for cell in run):
        return "its list is shifted, or is under the wrong name"
    if finding.cell.doubt or finding.claim.has_sizes:
        return finding.cell.doubt
    return "it may be the next value, after one that was left out" if _may_be_displaced(finding, run, at) else ""


def _doubt_of_its_neighbours(finding: Finding, run: Sequence[Cell], at: int, wrong: dict[object, Finding]) -> str:
    """Why the cell's neighbours do not vouch for it, or an empty string."""
    claim = finding.claim
    if finding.cause == ROUNDED_INPUTS or claim.is_pinned or (claim.has_sizes and finding.cell.is_named):
        return ""
    off = [found if (found := wrong.get(cell.place)) and found.cause != ROUNDED_INPUTS else None for cell in run]
    # No right value beyond them holds the wrong values at an end in their places, so only a lone slip is mended there.
    is_a_lone_slip = (
        is_a_slip(finding) or not finding.is_error or (finding.cell.field.clamped and not finding.cell.value)
    )
    for end in (list(takewhile(bool, side)) for side in (off, off[::-1])):
        if len(end) >= STRETCH or (off[at] in end and (len(end) > 1 or not is_a_lone_slip)):
            return "an end of its list may be shifted, or be no part of the table"
    leans = [found for found in off if found and not found.is_error and (found.units or 0) * (finding.units or 0) > 0]
    if len(leans) > 1 and not (finding.is_error or finding.cell.is_named):
        return "several last digits lean one way, so it may be a neighbouring table"
    beside = [found for side in (off[:at][::-1], off[at + 1 :]) for found in takewhile(bool, side)]
    # Two slips of the hand may meet. Two last digits that are off together may be a list that has lost a value.
    are_two_slips = len(beside) == 1 and any(found and found.is_error for found in (finding, *beside))
    return "" if are_two_slips or not beside else "a value next to it is off too"


def gated(text: str, audited: Audited) -> list[Finding]:
    """The findings of a text, each with the reason to leave it if there is one."""
    calls = _Calls(text)
    wrong: dict[object, Finding] = {finding.cell.place: finding for finding in audited.differences}

    def doubt(finding: Finding) -> str:
        run = audited.runs[finding.cell.run]
        at = [cell.place for cell in run].index(finding.cell.place)
        return (
            _doubt_of_its_spelling(finding, text)
            or _doubt_of_its_place(finding.cell, run, text, calls)
            or _doubt_of_its_size(finding, run, at)
            or _doubt_of_its_neighbours(finding, run, at, wrong)
        )

    return [finding._replace(doubt=finding.doubt or doubt(finding)) for finding in audited.findings]

"""The safety check that every fix must pass.

It knows only the text and the findings, and not how a table was recognised.
So a wrong guess about a list can cost a false finding, and never a user's file.
"""

import math
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise, takewhile

from spcfactors.audit.auditing import Audited
from spcfactors.audit.by_value.written_keys import JOINS_A_KEY
from spcfactors.audit.claims import COMMA, Cell, Claim, Finding, Place, grouped, is_a_count
from spcfactors.audit.judging.comparing import compare
from spcfactors.audit.judging.judge import ROUNDED_INPUTS, is_a_typo
from spcfactors.audit.thresholds import STANDS_FOR_INFINITY, STRETCH, TO_FIX
from spcfactors.messages.errors import InputError

# An operator with something on its far side. A comment's mark, Markdown's stars and a rule's dashes are none.
_OPERATOR_BEFORE = re.compile(r"(?:[\w)\]] *(?:\*\*?|[/^%+])|[\w)\]] ?- |[\w)\]]-|\.[*/^]) *$")
_OPERATOR_AFTER = re.compile(r"\w{0,4} *(?:\*\*?|\.?[*/^]|\+|- |-(?=[A-Za-z(])) *[\w(.]")
_FORTRAN_DATA = re.compile(r"(?i)\bdata\b[^/]*/ *$")
_KEY_BEFORE = re.compile(rf"(?<![\w.])(\d{{1,9}})(?:{JOINS_A_KEY.pattern})$", re.IGNORECASE)
_BRACKET = re.compile(r"(?:\b([A-Za-z_][\w.]{0,60}) ?)?\(|\)")


def _calls(text: str) -> Callable[[int], str]:
    """Return a function that names the call in which a position lies, such as `rep` in rep(0.688, 2)."""
    places, names, open_names = [-1], [""], [""]
    for bracket in _BRACKET.finditer(text):
        open_names = open_names[:-1] or [""] if bracket[0] == ")" else [*open_names[-50:], bracket[1] or ""]
        places.append(bracket.end() - 1)
        names.append(open_names[-1])
    return lambda place: names[bisect_left(places, place) - 1]


def _in_code(run: Sequence[Cell], text: str, call_around: Callable[[int], str]) -> dict[Place, str]:
    """Find the cells of a run that are operands or arguments. Each place gets the reason, or an empty string."""
    spans = {cell.place: cell.place.span or (0, 0) for cell in run}
    ((usual, _),) = Counter(call_around(start) for start, _ in spans.values()).most_common(1)

    def reason(start: int, end: int) -> str:
        before = text[max(0, start - 80) : start].rpartition("\n")[2]
        if (_OPERATOR_BEFORE.search(before) and not _FORTRAN_DATA.search(before)) or _OPERATOR_AFTER.match(text, end):
            return "it is part of an expression"
        return "it is an argument of a call" if call_around(start) != usual else ""

    return {place: reason(*span) for place, span in spans.items()}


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


def _along(finding: Finding) -> int:
    """Return the index of the size among the keys of a finding's cell."""
    return [axis.name for axis in finding.claim.blueprint.axes].index(finding.claim.along)


def _are_right_one_size_further(finding: Finding, outwards: Iterable[Cell], inner: Cell) -> bool:
    """Whether a wrong cell and those beyond it would be right if each were moved one size away from `inner`.

    If so, the list has probably lost a value, and the cell is not a typo.
    """
    blueprint, k = finding.claim.blueprint, _along(finding)
    step, domain = Decimal(finding.cell.key[k]) - Decimal(inner.key[k]), blueprint.axes[k].domain or Decimal

    def moved(cell: Cell) -> Cell:
        key = *cell.key[:k], domain(Decimal(cell.key[k]) + step), *cell.key[k + 1 :]
        return cell._replace(key=key, indexed=math.nan)

    claims = (Claim(blueprint, [*map(moved, some)], precision=finding.precision) for some in ([finding.cell], outwards))
    try:
        return not any(claim.cells and compare(claim).differences for claim in claims)
    except InputError:  # there is no such size
        return False
    except ArithmeticError:  # the engine cannot say, so the doubt stands
        return True


def _doubt_of_its_key(finding: Finding, run: Sequence[Cell], text: str) -> str:
    """Why a value may belong to another key than the one that the text writes before it, or an empty string."""

    def key_before(cell: Cell) -> Decimal | None:
        start = (cell.place.span or (0, 0))[0]
        found = _KEY_BEFORE.search(text, max(0, start - 40), start)
        return Decimal(found[1]) if found else None

    if (key := key_before(finding.cell)) is None or key in finding.cell.key or key_before(run[0]) is None:
        return ""
    # Keys that start below any size are positions, and a key such as 1000 may stand for infinity.
    is_a_position = key_before(run[0]) == 0 and run[0].key[_along(finding)] in (1, 2) and bool(run[0].value)
    is_infinity = key >= STANDS_FOR_INFINITY and math.isinf(float(finding.size))
    return (
        ""
        if is_a_position or is_infinity
        else f"it stands under the key {key}, and its size seems to be {finding.size}"
    )


def _doubt_of_its_list(claim: Claim, run: Sequence[Cell], in_code: Mapping[Place, str]) -> str:
    """Return the reason not to fix anything in a list or column, or an empty string."""
    if claim.evidence < TO_FIX:
        return "too few values agree to be sure of the table"
    if any(cell.fault not in ("", COMMA) for cell in run):
        return "its list is shifted, or is under the wrong name"
    has_a_count = any(is_a_count(cell) and in_code[cell.place] for cell in run)
    return "its list has a repeat count, so the sizes are not certain" if has_a_count else ""


def _doubt_of_its_size(finding: Finding, run: Sequence[Cell], at: int) -> str:
    """Return the reason why a cell's size is uncertain, such as a value that may have been left out before it."""
    if finding.cell.doubt or finding.claim.has_sizes:
        return finding.cell.doubt
    sizes = [Decimal(cell.key[_along(finding)]) for cell in run[max(0, at - 1) : at + 2]]
    if len({later - size for size, later in pairwise(sizes)}) > 1:
        return "the sizes skip beside it, so its own is a guess"
    # Zeros at the start may be padding, unless they are a lower limit's.
    before = (cell for cell in run[:at] if cell.value or cell.field.clamped)
    is_after_a_loss = at > 0 and _are_right_one_size_further(finding, run[at + 1 :], run[at - 1])
    is_displaced = is_after_a_loss or (at + 1 < len(run) and _are_right_one_size_further(finding, before, run[at + 1]))
    return "it may be the next value, after one that was left out" if is_displaced else ""


def _doubt_of_its_neighbours(finding: Finding, off: Sequence[Finding | None], at: int, leans: Counter[bool]) -> str:
    """Return the reason why a cell's neighbours make a fix unsafe, or an empty string.

    `leans` counts the run's minor findings that are too high, and those that are too low.
    """
    claim, cell = finding.claim, finding.cell
    if finding.cause == ROUNDED_INPUTS or claim.is_pinned or (claim.has_sizes and cell.is_named):
        return ""
    # No right value beyond them holds the wrong values at an end in their places, so only a lone typo is fixed there.
    is_typo = is_a_typo(finding) or not finding.is_error or (cell.field.clamped and not cell.value)
    for inwards, depth in ((off, at), (reversed(off), len(off) - 1 - at)):
        count = len(list(takewhile(bool, inwards)))
        if count >= STRETCH or (depth < count and (count > 1 or not is_typo)):
            return "an end of its list may be shifted, or be no part of the table"
    if leans[(finding.units or 0) > 0] > 1 and not (finding.is_error or cell.is_named):
        return "several last digits lean one way, so it may be a neighbouring table"
    beside = [found for side in (off[:at][::-1], off[at + 1 :]) for found in takewhile(bool, side)]
    # Two typing errors may meet. Two last digits that are off together may be a list that has lost a value.
    are_two_typos = len(beside) == 1 and any(found and found.is_error for found in (finding, *beside))
    return "" if are_two_typos or not beside else "a value next to it is off too"


def checked_for_safety(text: str, audited: Audited) -> list[Finding]:
    """Return the findings of a text, each with the reason not to fix it if there is one."""
    call_around, doubts = _calls(text), {}
    wrong = {found.cell.place: found for found in audited.differences if found.cause != ROUNDED_INPUTS}
    for key, findings in grouped(audited.findings, lambda found: found.cell.run).items():
        run = audited.runs[key]
        in_code, off = _in_code(run, text, call_around), [wrong.get(cell.place) for cell in run]
        position = {cell.place: at for at, cell in enumerate(run)}
        leans = Counter((found.units or 0) > 0 for found in off if found and not found.is_error)
        of_the_list = _doubt_of_its_list(findings[0].claim, run, in_code)
        for found in findings:
            place = found.cell.place
            doubt = found.doubt or _doubt_of_its_spelling(found, text) or in_code[place] or of_the_list
            doubt = doubt or _doubt_of_its_key(found, run, text)
            doubt = doubt or _doubt_of_its_neighbours(found, off, position[place], leans)
            doubts[place] = doubt or _doubt_of_its_size(found, run, position[place])
    return [found._replace(doubt=doubts[found.cell.place]) for found in audited.findings]

"""Replace the wrong literals of a text, in the way that the text writes its right ones."""

from decimal import Decimal
from typing import NamedTuple

from spcfactors.audit.auditing import Audited, Standard, audit_text
from spcfactors.audit.claims import Cell, Finding, grouped
from spcfactors.audit.fixing.safety_check import checked_for_safety
from spcfactors.audit.judging.digits import commonest

# How many further rounds of fixes are looked ahead to.
_DEEPEST = 3


class FixedText(NamedTuple):
    """A text after fixing, with the findings that were changed and those that were left."""

    text: str
    fixed: list[Finding]
    # Each has its reason as its doubt.
    remaining: list[Finding]


def _places(text: str) -> int:
    return len(text.partition(".")[2])


class _Style:
    """How a file writes its correct constants: its form of zero, its decimals, and whether it has a leading 0."""

    def __init__(self, audited: Audited) -> None:
        wrong = {finding.cell.place for finding in audited.findings}
        right = [cell for claim in audited.claims for cell in claim.cells if cell.place not in wrong and cell.text]
        self.zeros = {cell.run: cell.text for cell in reversed(right) if cell.value == 0}
        plain = [cell for cell in right if isinstance(cell.value, Decimal) and 0 < cell.value < 10]
        runs = grouped(plain, lambda cell: cell.run)
        self.places = {run: commonest([_places(cell.text) for cell in cells], 0) for run, cells in runs.items()}
        padded = any(cell.text.endswith("0") and len(cell.text) > 3 for cell in plain)
        self.drops_zeros = not padded and any(map(self.is_short, plain))
        self.drops_leading_zero = any(cell.text.startswith(".") for cell in plain)

    def is_short(self, cell: Cell) -> bool:
        """Whether a cell has fewer decimals than most of its column."""
        return not cell.precision and bool(cell.value) and 0 < _places(cell.text) < self.places.get(cell.run, 0)

    def written(self, finding: Finding) -> str:
        """The correct value, spelt in this style."""
        cell, correct = finding.cell, finding.correct
        if not Decimal(correct):
            return self.zeros.get(cell.run) or f"{0:.{max(1, _places(cell.text))}f}"
        if correct.endswith("0") and "." in correct and (self.drops_zeros or self.is_short(cell)):
            whole, _, decimals = correct.partition(".")
            correct = f"{whole}.{decimals.rstrip('0') or '0'}"
        if cell.text.startswith(".") or (self.drops_leading_zero and not (cell.text.startswith("0.") and cell.value)):
            correct = correct.removeprefix("0")
        return correct


def _replaced(text: str, findings: list[Finding], style: _Style) -> str:
    pieces, end = [], 0
    for finding in findings:
        assert finding.cell.place.span
        pieces += [text[end : finding.cell.place.span[0]], style.written(finding).replace(".", finding.claim.mark)]
        end = finding.cell.place.span[1]
    return "".join([*pieces, text[end:]])


def fix_text(text: str, name: str, audited: Audited, standard: Standard, depth: int = 0) -> FixedText:
    """Replace, in one pass, each finding that passes the safety check.

    The result is accepted only if fixing it would change nothing. Any run for which that fails is left as it is.
    """
    findings = checked_for_safety(text, audited)
    sure = [finding for finding in findings if not finding.doubt]
    if depth == _DEEPEST:
        return FixedText(text, sure, [])
    while sure:
        changed = _replaced(text, sure, _Style(audited))
        again = fix_text(changed, name, audit_text(changed, name, standard), standard, depth + 1)
        if not again.fixed:
            return FixedText(changed, sure, again.remaining)
        columns = {(found.name, found.setting) for found in again.fixed}
        others = [found for found in sure if (found.name, found.setting) not in columns]
        sure = others if len(others) < len(sure) else []
    doubt = "fixing it would reveal other findings"
    return FixedText(text, [], [finding._replace(doubt=finding.doubt or doubt) for finding in findings])

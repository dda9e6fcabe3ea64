"""Replace the wrong literals of a text, in the way that the text writes its right ones."""

from collections import Counter, defaultdict
from decimal import Decimal
from typing import NamedTuple

from spcfactors.audit.auditing import Audited, Standard, audit_text
from spcfactors.audit.claims import Cell, Finding

_MOST_PASSES = 5


class Mended(NamedTuple):
    """A text after mending, with the findings that were changed and those that were left."""

    text: str
    fixed: list[Finding]
    # Each has its reason as its doubt.
    remaining: list[Finding]


def _places(text: str) -> int:
    return len(text.partition(".")[2])


class _Style:
    """The way that a file writes its right constants: their zeros, their decimals and their leading 0."""

    def __init__(self, audited: Audited) -> None:
        wrong = {finding.cell.place for finding in audited.findings}
        right = [cell for claim in audited.claims for cell in claim.cells if cell.place not in wrong and cell.text]
        self.zeros = {cell.run: cell.text for cell in reversed(right) if cell.value == 0}
        plain = [cell for cell in right if isinstance(cell.value, Decimal) and 0 < cell.value < 10]
        shown: dict[object, Counter[int]] = defaultdict(Counter)
        for cell in plain:
            shown[cell.run][_places(cell.text)] += 1
        self.places = {run: max(counts, key=lambda k: (counts[k], k)) for run, counts in shown.items()}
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


def _doubted_if_unsafe(finding: Finding, text: str) -> Finding:
    """Give a finding a doubt if the way that its cell is written makes it unsafe to replace."""
    cell = finding.cell
    if finding.doubt:
        return finding
    if finding.units is None or not cell.text or not cell.place.span:
        return finding._replace(doubt="it is not written as a number")
    if "e" in (cell.text + finding.correct).lower():
        return finding._replace(doubt="it has an exponent")
    if finding.precision.digits < _places(cell.text) and not (finding.precision.significant or cell.precision):
        return finding._replace(doubt="it has more digits than are known")
    if text[cell.place.span[0] - 1 : cell.place.span[0]] in ("-", "\N{MINUS SIGN}") and not Decimal(finding.correct):
        return finding._replace(doubt="it is a negative limit, which may be meant")
    return finding


def mend(text: str, name: str, audited: Audited, standard: Standard) -> Mended:
    """Replace each sure finding of a text.

    A mended run may bring another to light, so it repeats until nothing changes.
    """
    fixed: list[Finding] = []
    original = text
    for _ in range(_MOST_PASSES):
        findings = [_doubted_if_unsafe(finding, text) for finding in audited.findings]
        if not (certain := [finding for finding in findings if not finding.doubt]):
            return Mended(text, fixed, findings)
        pieces, end, style = [], 0, _Style(audited)
        for finding in certain:
            assert finding.cell.place.span
            pieces += [text[end : finding.cell.place.span[0]], style.written(finding).replace(".", finding.claim.mark)]
            end = finding.cell.place.span[1]
        text = "".join([*pieces, text[end:]])
        fixed += certain
        audited = audit_text(text, name, standard)
    unsettled = audit_text(original, name, standard).findings
    return Mended(original, [], [finding._replace(doubt="each mending leads to another") for finding in unsettled])

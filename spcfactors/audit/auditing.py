"""The audit of one text: recognise, judge, and leave out what is silenced."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from spcfactors.audit import silencing
from spcfactors.audit.by_header import claiming as by_header
from spcfactors.audit.by_value import claiming as by_value
from spcfactors.audit.claims import Cell, Claim, Finding, grouped, is_a_count
from spcfactors.audit.judging.digits import as_doubles
from spcfactors.audit.judging.judge import judge, to_report


class Standard(NamedTuple):
    """The settings that say what counts as a finding."""

    within: Decimal = Decimal(0)
    errors_only: bool = False


@dataclass
class Audited:
    """The claims and the findings of one text."""

    claims: list[Claim] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    # Every cell that is not the correct rounding, whether or not it is reported.
    differences: list[Finding] = field(default_factory=list)
    # How many findings were silenced by comments, and how many were below the severity asked for.
    silenced: int = 0
    passed: int = 0

    @cached_property
    def runs(self) -> dict[object, list[Cell]]:
        """The cells of each list or column."""
        return grouped((cell for claim in self.claims for cell in claim.cells), lambda cell: cell.run)


def _is_a_repeat_count(finding: Finding, text: str) -> bool:
    """Whether a cell is a repeat count, such as the 2 of 2*.688 or of rep(0.688, 2), and not a value of the table."""
    span = finding.cell.place.span
    return bool(span and is_a_count(finding.cell) and re.match(r" *\*[ .\d]|\) *[,)]", text[span[1] : span[1] + 9]))


def audit_text(text: str, name: str, standard: Standard) -> Audited:
    """Audit one text. The file's `name` tells its language, and whether its headers are read."""
    claims = by_value.claims(text, name)
    claims += by_header.claims(text, name, [cell for claim in claims for cell in claim.cells])
    audited = Audited([as_doubles(claim) for claim in claims])
    # Claims that share a blueprint and a precision share one call of the engine.
    for (_, as_double), group in grouped(audited.claims, lambda claim: (id(claim.blueprint), claim.precision)).items():
        # The last figure that a double holds may still be one out.
        audited.differences += judge(group, max(standard.within, Decimal(1)) if as_double else standard.within)[1]
    findings = [found for found in to_report(audited.runs, audited.differences) if not _is_a_repeat_count(found, text)]
    if findings and "spcfactors " in text:
        from spcfactors.audit.stated import unexplained

        findings = unexplained(text, findings)
    quiet = silencing.silenced(text, audited.runs.values()) if findings else set()
    for finding in sorted(findings, key=lambda finding: finding.cell.place[:2]):
        if finding.cell.place in quiet:
            audited.silenced += 1
        elif standard.errors_only and not finding.is_error:
            audited.passed += 1
        else:
            audited.findings.append(finding)
    return audited

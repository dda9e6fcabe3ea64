"""The audit of many files. It writes nothing."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from spcfactors.audit.auditing import Standard
from spcfactors.audit.claims import Finding
from spcfactors.audit.files import SkippedError, Text, audit_file
from spcfactors.audit.fixing.replacing import fix_text
from spcfactors.audit.tree.selecting import Tree
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.messages.notes import one_line
from spcfactors.messages.progress import track


@dataclass
class File:
    """A file that holds a table, with its findings."""

    path: str
    # The name of each run, and how many values they hold.
    tables: list[str]
    values: int
    findings: list[Finding]
    # The findings that fixing leaves, and those that it changes.
    remaining: list[Finding]
    fixed: Sequence[Finding] = ()
    # If it changes any: the text as it is, and as it would be.
    source: Text | None = None
    fixed_text: str = ""

    def leave(self, reason: str) -> None:
        """Give up fixing this file, for a reason that each finding then states."""
        left = {finding.cell.place[:2]: finding.doubt for finding in self.remaining}
        self.remaining = [found._replace(doubt=left.get(found.cell.place[:2], reason)) for found in self.findings]
        self.fixed = ()


@dataclass
class Report:
    """The result of an audit: the files that hold tables, and counts of the rest."""

    read: int = 0
    silenced: int = 0
    passed: int = 0
    # The files that could not be read, and the numbers in or beside tables that could not be judged.
    unread: int = 0
    unjudged: int = 0
    skipped: Counter[str] = field(default_factory=Counter)
    files: list[File] = field(default_factory=list)


def _add(report: Report, path: str, standard: Standard, fixing: bool) -> None:
    audited, source = audit_file(path, standard)
    report.read += 1
    report.silenced += audited.silenced
    report.passed += audited.passed
    if not audited.claims:
        return
    judged = {cell.place for claim in audited.claims for cell in claim.cells}
    if unjudged := {place for claim in audited.claims for place in claim.unjudged} - judged:
        report.unjudged += len(unjudged)
        notes.add(
            f"Note: {one_line(path)} has {notes.counted(len(unjudged), 'number')} beside its tables, not judged "
            f"for want of a size that fits, at line {notes.listed(sorted({place.line for place in unjudged}))}."
        )
    names = {cell.run: claim.name_of(cell) for claim in audited.claims for cell in claim.cells}
    file = File(path, list(names.values()), sum(map(len, audited.runs.values())), audited.findings, audited.findings)
    if fixing and source and audited.findings:
        file.source = source
        file.fixed_text, file.fixed, file.remaining = fix_text(source.text, path, audited, standard)
    report.files.append(file)


def audit(paths: Sequence[str], exclude: Sequence[str], standard: Standard, fixing: bool) -> Report:
    """Audit every file under the paths. With `fixing`, also work out each file's new text."""
    tree = Tree(exclude)
    report = Report(skipped=tree.skipped)
    for path in track(tree.files(paths), "Auditing"):
        try:
            _add(report, path, standard, fixing)
        except SkippedError as kind:
            report.skipped[str(kind)] += 1
        except (InputError, ArithmeticError) as error:
            report.unread += 1
            notes.add(f"Could not read {one_line(path)}: {str(error).removeprefix('cannot read it: ')}.")
    report.unread += tree.unread
    return report

"""What an audit says: a line for each finding, the same for a person at a terminal, a table, and a summary."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal

from spcfactors.audit.claims import Finding
from spcfactors.audit.session import Report
from spcfactors.messages.notes import counted, one_line
from spcfactors.tabulating.blueprint import Label
from spcfactors.tabulating.sheet import Sheet

# Each finding with the path of its file.
Located = Sequence[tuple[str, Finding]]
_HEADERS = ("file", "line", "col", "name", "n", "printed", "correct", "units", "cause", "setting", "sheet")


def _where(path: str, finding: Finding) -> str:
    return f"{one_line(path)}:{finding.cell.place.line}:{finding.cell.place.column}:"


def _statement(finding: Finding) -> str:
    cell, title = finding.cell, f"{finding.name} ({finding.setting})" if finding.setting else finding.name
    sheet = f" on sheet {one_line(cell.place.sheet)!r}" if cell.place.sheet else ""
    return f"{title} at {finding.claim.along}={finding.size}{sheet} is {cell.text or 0}, should be {finding.correct}"


def line(path: str, finding: Finding) -> str:
    """Format one finding as an audit line. Scripts read this, so its form must not change."""
    return f"{_where(path, finding)} {_statement(finding)} ({finding.cause})"


def _percent(share: float) -> str:
    return f"{Decimal(f'{100 * share:.2g}'):,f}%"


def for_a_person(found: Located) -> list[str]:
    """The errors, and then a line for the minor findings of each table."""
    lines = []
    minor: dict[tuple[str, object, str], list[Finding]] = defaultdict(list)
    for path, finding in found:
        if finding.is_error:
            size = f", off by {_percent(finding.share)}" if finding.share < 1e6 and not finding.cell.fault else ""
            cause = "" if finding.cause == "plainly wrong" else f" ({finding.cause})"
            lines.append(f"{_where(path, finding)} error: {_statement(finding)}{size}{cause}")
        else:
            minor[path, finding.claim.subject, finding.cell.place.sheet].append(finding)
    for (path, _, _), findings in minor.items():
        first, names = findings[0], ", ".join(dict.fromkeys(finding.name for finding in findings))
        worst = _percent(max(min(finding.share, 1) for finding in findings))
        folded = f"{len(findings):,} values of {names} are not correctly rounded, by {worst} at most"
        lines.append(f"{_where(path, first)} minor: {folded if len(findings) > 1 else _statement(first)}")
    if any(len(findings) > 1 for findings in minor.values()):
        lines.append("`-f text` lists every finding, and `--severity error` leaves the minor ones out.")
    return lines


def sheet(found: Located) -> Sheet:
    from spcfactors.audit.reporting.of_check import heading, shown_units

    def row(path: str, finding: Finding) -> tuple[str, ...]:
        cell, printed = finding.cell, str(finding.cell.value)
        if isinstance(cell.value, Decimal):
            printed = format(cell.value if cell.fault else Decimal(cell.text or 0), "f")
        return (
            *(one_line(path), str(cell.place.line), str(cell.place.column), finding.name, finding.size),
            *(printed, finding.correct, shown_units(finding.units), finding.cause),
            *(finding.setting, one_line(cell.place.sheet)),
        )

    rows = [row(*entry) for entry in found]
    columns = [[cells[k] for cells in rows] for k in range(len(_HEADERS))]
    return Sheet(Label("Wrong constants"), list(map(heading, _HEADERS)), columns, stubs=2)


def summary(report: Report) -> list[str]:
    """The closing lines of an audit: what was found where, what was skipped, and the totals."""
    said = []
    for file in report.files:
        tally = [name if count == 1 else f"{name} ({count} runs)" for name, count in Counter(file.tables).items()]
        said.append(f"Found in {one_line(file.path)}: {', '.join(tally)}.")
    if report.skipped:
        said.append(f"Skipped {', '.join(counted(count, kind) for kind, count in sorted(report.skipped.items()))}.")
    if report.silenced:
        said.append(f"Comments silenced {counted(report.silenced, 'finding')}.")
    rest = f" {counted(report.unjudged, 'number')} could not be judged." if report.unjudged else ""
    rest += f" {counted(report.unread, 'file')} could not be read." if report.unread else ""
    if not report.read:
        hint = "" if report.unread or report.skipped else " Are the files ignored by git, or excluded?"
        return [*said, f"Warning: no file was read.{rest}{hint}"]
    if not report.files:
        return [*said, f"No table of constants in {counted(report.read, 'file')}.{rest}"]
    severities = Counter(finding.is_error for file in report.files for finding in file.findings)
    minor = f"{report.passed:,} minor (not listed)" if report.passed else f"{severities[False]:,} minor"
    values = counted(sum(file.values for file in report.files), "constant")
    files = f"{len(report.files):,} of {counted(report.read, 'file')}"
    return [*said, f"{values} in {files}: {counted(severities[True], 'error')}, {minor}.{rest}"]

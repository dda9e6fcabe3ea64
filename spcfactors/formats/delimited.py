"""CSV and TSV: one header row and the data."""

import csv
import io
from collections.abc import Sequence

from spcfactors.formats import Page
from spcfactors.messages import notes
from spcfactors.tabulating.sheet import Heading, Sheet

_FORMULA_STARTS = ("=", "+", "-", "@")


def _guarded(heading: Heading, cells: Sequence[str]) -> Sequence[str]:
    """Return a column's cells, with a prefix before any that a spreadsheet would run as a formula."""
    if not heading.guard or not any(cell.startswith(_FORMULA_STARTS) for cell in cells):
        return cells
    notes.add(
        f"Note: {heading.guard} was put before each {heading.key} name that a spreadsheet would run as a formula."
    )
    return [heading.guard + cell if cell.startswith(_FORMULA_STARTS) else cell for cell in cells]


def _write(sheet: Sheet, delimiter: str) -> str:
    out = io.StringIO()
    rows = csv.writer(out, delimiter=delimiter, lineterminator="\n")
    rows.writerow(heading.key for heading in sheet.headings)
    rows.writerows(zip(*map(_guarded, sheet.headings, sheet.columns), strict=True))
    return out.getvalue()


def write_csv(sheet: Sheet, page: Page) -> str:
    return _write(sheet, ",")


def write_tsv(sheet: Sheet, page: Page) -> str:
    return _write(sheet, "\t")

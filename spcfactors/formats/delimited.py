"""CSV and TSV: one header row and the data."""

import csv
import io

from spcfactors.formats import Page
from spcfactors.tabulating.sheet import Sheet


def _write(sheet: Sheet, delimiter: str) -> str:
    out = io.StringIO()
    rows = csv.writer(out, delimiter=delimiter, lineterminator="\n")
    rows.writerow(heading.key for heading in sheet.headings)
    rows.writerows(zip(*sheet.columns, strict=True))
    return out.getvalue()


def write_csv(sheet: Sheet, page: Page) -> str:
    return _write(sheet, ",")


def write_tsv(sheet: Sheet, page: Page) -> str:
    return _write(sheet, "\t")

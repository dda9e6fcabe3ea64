"""The committed workbook of every table."""

import csv
import subprocess

import openpyxl

from tests.support import ROOT, needs, records

TABLES = ROOT / "tables"
WORKBOOK = TABLES / "spcfactors.xlsx"


def test_the_contents_link_to_every_table_and_headers_are_frozen():
    book = openpyxl.load_workbook(WORKBOOK)
    links = [cell.hyperlink.location for cell in book.active["A"] if cell.hyperlink]
    assert book.active.title == "Contents" and links == [f"'{name}'!A1" for name in book.sheetnames[1:]]
    assert set(book.sheetnames[1:]) == {path.stem for path in TABLES.glob("*.tex")}
    assert all(sheet.freeze_panes for sheet in book)
    assert len({name.lower() for name in book.defined_names}) == len(book.defined_names) > 30


@needs("soffice")
def test_libreoffice_looks_factors_up_by_the_formula_shown(tmp_path):
    book = openpyxl.load_workbook(WORKBOOK)
    contents, names = (
        book["Contents"],
        {"big_A2": "A2", "little_d2": "d2", "big_D2": "D2", "one_over_little_c4": "1/c4"},
    )
    contents["B4"] = 30
    for row, name in enumerate(names, 1):
        contents.cell(row, 3, contents["B6"].value.replace("big_A2", name))
    book.save(tmp_path / "a.xlsx")
    command = ["soffice", f"-env:UserInstallation={tmp_path.as_uri()}", "--headless", "--convert-to", "csv", "a.xlsx"]
    subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    with (tmp_path / "a.csv").open(errors="replace") as file:
        shown = list(csv.reader(file))
    true = records(TABLES / "factors-100.csv")[28]
    assert [row[2] for row in shown[:4]] == [true[column] for column in names.values()] and shown[4][1] == true["A2"]

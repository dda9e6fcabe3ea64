"""The committed workbook of every table."""

import re
import subprocess
import zipfile

import openpyxl
import pytest

import spcfactors
from tests.support import DATA, ROOT, needs, records

TABLES = ROOT / "tables"
WORKBOOK = TABLES / "spcfactors.xlsx"
CHARTS = {"Xbar-R": "A2 D3 D4 d2", "Xbar-S": "A3 B3 B4 c4", "I-MR": "E2 D3 D4 d2"}


@pytest.fixture(scope="module")
def book():
    return openpyxl.load_workbook(WORKBOOK, data_only=True)


def values_of(book, name):
    ((sheet, cells),) = book.defined_names[name].destinations
    return [cell.value for (cell,) in book[sheet][cells]]


def test_the_contents_link_to_every_sheet_and_each_links_back(book):
    others = [name for name in book.sheetnames if name != "Contents"]
    assert book.sheetnames[:4] == [*CHARTS, "Contents"]
    assert [cell.hyperlink.location for cell in book["Contents"]["A"] if cell.hyperlink] == [
        f"'{n}'!A1" for n in others
    ]
    assert set(others[3:]) == {path.stem for path in TABLES.glob("*.tex")} | {"skewness", "factors-12-decimals"}
    assert all(book[name]["A1"].hyperlink.location == "'Contents'!A1" for name in others)


def test_tables_print_well(book):
    assert all(sheet.freeze_panes and sheet.print_title_rows for sheet in book.worksheets[4:])
    assert [book[name].page_setup.orientation for name in ("classic", "gauge-k")] == ["landscape", "portrait"]
    merged = [cell for area in book["classic"].merged_cells for row in book["classic"][area.coord] for cell in row]
    assert len(merged) == 32 and all(cell.border.bottom.style for cell in merged)


def test_every_name_covers_every_size(book):
    assert len({name.lower() for name in book.defined_names}) == len(book.defined_names) > 30
    assert {len(values_of(book, name)) for name in book.defined_names} == {99}


def test_each_name_of_version_4_keeps_its_values(book):
    released = records(DATA / "version-4" / "workbook" / "names.csv")
    assert len(released) > 30
    for row in released:
        values = list(map(float, row["values"].split()))
        assert values_of(book, row["name"])[: len(values)] == values


def calculated(folder, typed):
    """The workbook's first sheets as LibreOffice calculates them, with these figures typed into each."""
    book = openpyxl.load_workbook(WORKBOOK)
    for name in book.sheetnames[8:]:
        del book[name]
    for sheet in book.worksheets[:4]:
        for row, value in enumerate(typed if sheet.title in CHARTS else typed[:1], 4):
            sheet.cell(row, 2).value = value
    book["Contents"]["C1"] = book["Contents"]["B6"].value.replace("big_A2", "big_K3")
    book.save(folder / "a.xlsx")
    command = ["soffice", f"-env:UserInstallation={folder.as_uri()}", "--headless", "--convert-to", "xlsx"]
    subprocess.run([*command, "--outdir", "out", "a.xlsx"], cwd=folder, capture_output=True, check=True)
    return openpyxl.load_workbook(folder / "out" / "a.xlsx", data_only=True)


def limits(sheet):
    return [sheet[cell].value for cell in "B9 C9 D9 B10 C10 D10 B12".split()]


@needs("soffice")
@pytest.mark.parametrize(("centre", "spread"), [(31.5, 5.545), (0.25012, 0.00018), (125000, 480)])
def test_libreoffice_works_out_the_limits(centre, spread, tmp_path):
    book = calculated(tmp_path, (30, centre, spread))
    for name, factors in CHARTS.items():
        n = 2 if name == "I-MR" else 30
        across, lower, upper, unbiasing = (spcfactors.factor(factor, n) for factor in factors.split())
        wanted = [centre + side * spread * across for side in (-1, 0, 1)]
        assert limits(book[name]) == pytest.approx(
            [*wanted, spread * lower, spread, spread * upper, spread / unbiasing], rel=1e-11
        )
    looked_up = {label.value: cell.value for label, cell in book["Contents"]["A7:B15"]}
    assert looked_up == pytest.approx({name: spcfactors.factor(name, 30) for name in looked_up}, abs=0.0005)
    assert book["Contents"]["C1"].value == round(spcfactors.factor("K3", 30), 4)


@needs("soffice")
def test_the_stored_results_are_those_that_libreoffice_gets(book, tmp_path):
    again = calculated(tmp_path, ())
    for name in CHARTS:
        assert limits(book[name]) == pytest.approx(limits(again[name]), abs=1e-9)
    assert book["Contents"]["B5"].value == again["Contents"]["B5"].value == 0.577


@needs("soffice")
@pytest.mark.parametrize(("typed", "says"), [((101, 1, 1), "2 to 100"), ((5, "x", 1), "Type a number")])
def test_a_bad_figure_gets_words(typed, says, tmp_path):
    book = calculated(tmp_path, typed)
    with_fault = [name for name in CHARTS if name != "I-MR" or "x" in typed]
    assert all(says in book[name]["B7"].value and not any(limits(book[name])) for name in with_fault)
    cells = [cell.value for sheet in book.worksheets[:4] for row in sheet["A1:B20"] for cell in row]
    assert not any(str(value).startswith("#") for value in cells)


def test_the_chart_has_its_values_and_its_legend_is_off_the_plot():
    chart = zipfile.ZipFile(WORKBOOK).read("xl/charts/chart1.xml").decode()
    assert chart.count("<numCache>") == 6 and re.search('<legendPos val="b">.*?<overlay val="0">', chart)


@pytest.mark.parametrize("word", ["success run", "AIAG", "R&R", "LTPD", "XmR", "Hartley"])
def test_the_contents_use_peoples_words(book, word):
    assert any(word in (cell.value or "") for cell in book["Contents"]["C"])

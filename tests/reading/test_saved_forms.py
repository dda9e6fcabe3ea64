"""A factor table and both kinds of population, in each form in which people save them."""

import io
import json
import zipfile

import openpyxl
import pytest

from spcfactors.reading import source
from spcfactors.reading.cell_formats import displayed
from tests.support import invoke, output, parse, refusal

FACTORS = [
    ["n", "A2", "d2", "D3", "D4"],
    ["2", "1.880", "1.128", "0", "3.267"],
    ["7", "0.419", "2.704", "0.076", "1.925"],
]
COUNTS = [["value", "count"], ["-0.05", "1"], ["10.01", "2"], ["10.02", "1"]]
READINGS = [["Bore (mm)"], ["10.01"], ["-0.05"], ["10.02"], ["10.01"]]


def joined(table, delimiter=",", end="\n"):
    return "".join(delimiter.join(row) + end for row in table)


def each_cell(table, change):
    return [table[0], *([change(cell) for cell in row] for row in table[1:])]


def commas(table):
    return each_cell(table, lambda cell: cell.replace(".", ","))


def workbook(table, number_format="General", cover=False):
    book, out = openpyxl.Workbook(), io.BytesIO()
    if cover:
        book.active.append(["Revision", 3])
    sheet = book.create_sheet("Data") if cover else book.active
    for row in table:
        sheet.append(row)
    for row in sheet.iter_rows(min_col=2):
        for cell in row:
            cell.number_format = number_format
    book.save(out)
    return out.getvalue()


def markdown(table):
    return joined([[f"| {' | '.join(row)} |"] for row in [table[0], [":--"] * len(table[0]), *table[1:]]])


FORMS = {
    "plain": joined,
    "crlf": lambda t: joined(t, end="\r\n"),
    "old mac": lambda t: joined(t, end="\r"),
    "bom": lambda t: joined(t).encode("utf-8-sig"),
    "utf-16": lambda t: joined(t, "\t").encode("utf-16"),
    "utf-16 unmarked": lambda t: joined(t, "\t").encode("utf-16-be"),
    "utf-32": lambda t: joined(t).encode("utf-32"),
    "code page": lambda t: ("Größe\n" + joined(t)).encode("cp1252"),
    "semicolons": lambda t: joined(commas(t), ";"),
    "tabs and decimal commas": lambda t: joined(commas(t), "\t"),
    "quoted decimal commas": lambda t: joined(each_cell(commas(t), '"{}"'.format)),
    "sep line": lambda t: "sep=;\n" + joined(t, ";"),
    "code fence": lambda t: f"```csv\n{joined(t)}```\n",
    "padded": lambda t: joined(t, " , "),
    "title and footnote": lambda t: "Table 3 of the 2020 manual\n\n" + joined(t) + "\nSource: page 12\n",
    "empty rows and columns": lambda t: joined(
        [cells for row in t for cells in (["", *row, ""], [""] * (len(row) + 2))]
    ),
    "row numbers": lambda t: joined([[str(k - 1) if k else "", *row] for k, row in enumerate(t)]),
    "repeated header": lambda t: joined([*t[:2], t[0], *t[2:]]),
    "markdown": lambda t: "# Heading 1\n\nSee 2.1 and 3,4.\n\n" + markdown(each_cell(t, "**{}**".format)),
    "html": lambda t: "<table>" + "".join("\n<tr><td>" + "<td>".join(row) for row in t) + "</table>",
    "html in markdown": lambda t: (
        "```\nx\n```\n<table>\n\n" + joined([["    <tr><td>" + "</td><td>".join(r)] for r in t])
    ),
    "latex": lambda t: "\\begin{tabular}{r|r}\\hline % 1 & 2\n" + joined(t, " & ", " \\\\[2pt]\n") + "\\end{tabular}",
    "json records": lambda t: json.dumps([dict(zip(t[0], map(float, row), strict=True)) for row in t[1:]], indent=1),
    "json columns": lambda t: json.dumps({"table": {name: cells for name, *cells in zip(*t, strict=True)}}),
    "pasted": lambda t: "Table 3. Values for 2020\n" + joined(t, " ") + "Source: ASTM 1951, page 115\n",
    "no leading zero": lambda t: joined(each_cell(t, lambda cell: cell.replace("0.0", ".0", cell[0] != "1"))),
    "typeset": lambda t: joined(each_cell(t, lambda cell: cell.replace("-", "−").replace(".", "·") + "\u00a0"), "\t"),
    "footnote marks": lambda t: joined(each_cell(t, "{}²".format)),
    "float noise": lambda t: joined(each_cell(t, lambda cell: f"{float(cell):.17g}")),
    "xlsx": lambda t: workbook(each_cell(t, float)),
    "xlsx as text": workbook,
    "xlsx behind a cover": lambda t: workbook([["Title"], [], *each_cell(t, float)], cover=True),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_factor_table(form):
    result = invoke("factors --check -", stdin=FORMS[form](FACTORS))
    assert result.stderr.endswith("1 of 8 cells differs from the correct rounding.\n")
    assert [(row["n"], row["column"], row["correct"]) for row in parse(result.stdout)] == [("7", "D4", "1.924")]


@pytest.mark.parametrize("table", [COUNTS, READINGS], ids=["counts", "readings"])
@pytest.mark.parametrize("form", FORMS)
def test_a_population(form, table):
    expected = "n,R,pmf,cdf\n2,0.00,3/8,3/8\n2,0.01,1/4,5/8\n2,10.06,1/4,7/8\n2,10.07,1/8,1\n"
    assert output("discrete-range -n 2 --exact --layout long --population -", stdin=FORMS[form](table)) == expected


def test_a_workbook_is_audited_as_it_is_displayed():
    cells = [["n", "A2"], [2, 3 / (1.128 * 2**0.5)], [3, 1.0233]]
    result = invoke("factors --check -", stdin=workbook(cells, "0.000"))
    assert [(row["printed"], row["cause"]) for row in parse(result.stdout)] == [("1.881", "rounded inputs")]


def test_workbooks_that_cannot_be_read():
    assert "line 2: column D3: it is a formula" in refusal(
        "factors --check -", stdin=workbook([["n", "D3"], [7, "=1/13"]])
    )
    assert "the sheets are Sheet" in refusal("factors --sheet X --check -", stdin=workbook(FACTORS))
    assert "not a readable .xlsx" in refusal("factors --check -", stdin=workbook(FACTORS)[:200])
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr("content.xml", "")
    assert ".ods; save it as" in refusal("factors --check -", stdin=archive.getvalue())


@pytest.mark.parametrize(
    ("value", "number_format", "shown"),
    [
        (1234.5678, "#,##0.00", "1234.57"),
        (-0.07571, '_(* #,##0.000_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)', "-0.08"),
        (0.000215197, "0.00E+00", "2.15e-4"),
        (0.000215197, "##0.0E+0", "2.152e-4"),
        (0.72859, "#.000", "0.729"),
        (1.87997, "0.###", "1.88"),
        (2.0004, "0.0##", "2.0"),
        (0.72859, "[Blue][$-409]0.00;[Red]-0.0", "0.73"),
        (0.72859, '[>=1]0.0;0.0000" σ"', "0.7286"),
        (0.04567, "0.0%", "4.6%"),
        (0.797884560802865, "General", "0.7978845608"),
        (0.5, "# ?/?", "0.5"),
    ],
)
def test_number_formats(value, number_format, shown):
    assert displayed(value, number_format) == shown


def test_every_visible_sheet_is_checked():
    book, out = openpyxl.Workbook(), io.BytesIO()
    for title, value in (("Good", 1.88), ("Bad", 1.98), ("Hidden", 9)):
        sheet = book.create_sheet(title)
        sheet.append(["n", "A2"])
        sheet.append([2, value])
    sheet.sheet_state = "hidden"
    book.save(out)
    result = invoke("factors --check -", stdin=out.getvalue())
    assert [(row["sheet"], row["printed"]) for row in parse(result.stdout)] == [("Bad", "1.98")]
    assert "hidden sheets were not read: Hidden" in result.stderr and "1 of 2 cells" in result.stderr


@pytest.mark.parametrize(
    ("data", "says"),
    [
        (b"", "no table"),
        (b"%PDF-1.5", "PDF"),
        (b"\xd0\xcf\x11\xe0", ".xls"),
        (b"\x89PNG\0\1\2" * 9, "not a text file"),
        (b"1\n" * 600, "limit"),
    ],
)
def test_files_that_are_not_tables(data, says, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 1000)
    assert says in refusal("factors --check -", stdin=data)

"""One Excel workbook of every table, behind the sheets that work out limits and a sheet of contents."""

import io
import re
import zipfile
from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.data_source import NumData, NumVal, StrData, StrVal
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName

from spcfactors.formats import Page, xlsx
from spcfactors.tabulating.sheet import Sheet
from tables.programs import calculators
from tables.programs.calculators import CONTENTS, Writer, excel_name
from tables.programs.topics import topics_of

# The tables whose columns get names. They have the same sizes, so one list of those serves them.
NAMED = ("factors-100", "others-100")
EXAMPLE_N = 5
# The table that is drawn beside its numbers.
FIGURE = "skewness"
FORMULA = "=INDEX(big_A2, MATCH(B4, little_n, 0))"
COMMON = "A3 E2 d2 d3 c4 D3 D4 B3 B4".split()


class Listed(NamedTuple):
    """A table, laid out for a workbook."""

    part: str
    name: str
    sheet: Sheet
    page: Page


def _define_names(book: Workbook, title: str, sheet: Sheet, first_row: int) -> None:
    last_row = first_row + len(sheet.columns[0]) - 1
    for number, heading in enumerate(sheet.headings, 1):
        if (name := excel_name(heading.key)) not in book.defined_names:
            letter = get_column_letter(number)
            book.defined_names[name] = DefinedName(
                name, attr_text=f"'{title}'!${letter}${first_row}:${letter}${last_row}"
            )


def _cached(cells: Sequence[str]) -> NumData:
    return NumData("General", len(cells), [NumVal(k, v=cell) for k, cell in enumerate(cells)])


def _draw(worksheet: Any, sheet: Sheet, first_row: int) -> None:
    chart, last_row = ScatterChart(scatterStyle="lineMarker"), first_row + len(sheet.columns[0]) - 1
    x = Reference(worksheet, 1, first_row, 1, last_row)
    for column, colour in enumerate(("0072B2", "D55E00", "009E73"), 2):
        series = Series(Reference(worksheet, column, first_row - 1, column, last_row), x, title_from_data=True)
        series.marker.symbol, series.smooth, series.graphicalProperties.line.solidFill = "none", False, colour
        # Excel draws from these until editing is enabled.
        series.xVal.numRef.numCache, series.yVal.numRef.numCache = map(
            _cached, (sheet.columns[0], sheet.columns[column - 1])
        )
        series.tx.strRef.strCache = StrData(pt=[StrVal(0, xlsx.words_of(sheet.headings[column - 1].label))])
        chart.series.append(series)
    chart.legend.position, chart.legend.overlay = "b", False
    chart.x_axis.title, chart.y_axis.title = "Skewness of the measurements", "False-alarm probability"
    chart.x_axis.delete = chart.y_axis.delete = chart.x_axis.title.overlay = chart.y_axis.title.overlay = False
    chart.x_axis.scaling.max, chart.height = float(sheet.columns[0][-1]), 9
    worksheet.add_chart(chart, f"A{last_row + 7}")


def _other_names(table: Listed) -> str:
    """Return the words by which people may look for a table, or for what is in it."""
    topics = topics_of(table.page.command, [heading.key.split()[0] for heading in table.sheet.headings])
    words = dict.fromkeys(word for topic in topics for word in topic.words.split(", "))
    return f"Also: {', '.join(words)}" if words else ""


def _write_contents(writer: Writer, tables: Sequence[Listed], names: list[str], sizes: range) -> None:
    worksheet = writer.worksheet
    rows = [
        [writer.heading("Statistical process control tables, from spcfactors")],
        [],
        [writer.heading("Look up the factors")],
        ["Type n here", writer.typed(EXAMPLE_N)],
        ["A2 at that n", writer.factor("A2", EXAMPLE_N, calculators.size_wanted(sizes))],
        ["To use it elsewhere", xlsx.new_cell(worksheet, FORMULA)],
        *([name, writer.factor(name, EXAMPLE_N)] for name in COMMON),
        [
            "The names",
            "A factor with a capital starts with big_, and one without with little_. Any can replace big_A2:",
        ],
        *([None, ", ".join(names[k : k + 6])] for k in range(0, len(names), 6)),
    ]
    entries = [("Work out control limits", name, charts.title, "") for name, charts in calculators.PAIRS.items()]
    entries += [(table.part, table.name, xlsx.words_of(table.sheet.caption), _other_names(table)) for table in tables]
    for part, members in groupby(entries, lambda entry: entry[0]):
        rows += [[], [writer.heading(part)]]
        for _, name, caption, other_names in members:
            rows.append([xlsx.link(worksheet, name, name, f"A{len(rows) + 1}"), caption, other_names or None])
    worksheet.column_dimensions["A"].width, worksheet.column_dimensions["B"].width = 24, 80
    worksheet.column_dimensions["C"].width = 90
    worksheet.freeze_panes = "A2"
    for row in rows:
        worksheet.append(row)


def _with_results(data: bytes, writers: Sequence[Writer]) -> bytes:
    """The workbook with the result of each formula in its first sheets, which openpyxl cannot store."""
    out = io.BytesIO()
    results = {f"xl/worksheets/sheet{k}.xml": list(writer.results) for k, writer in enumerate(writers, 1)}
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(out, "w") as archive:
        for entry in source.infolist():
            first, *cells = re.split(r"(?=<c [^<>]*><f>)", source.read(entry).decode())
            for k, result in enumerate(results.get(entry.filename, [])):
                kind, text = (' t="str"', result) if isinstance(result, str) else ("", f"{result:.12g}")
                cells[k] = cells[k].replace("><f>", f"{kind}><f>", 1).replace("<v></v>", f"<v>{text}</v>", 1)
            archive.writestr(entry, "".join([first, *cells]))
    return out.getvalue()


def made_of(tables: Sequence[Listed]) -> bytes:
    """The workbook's bytes."""
    sheets = {table.name: table.sheet for table in tables}
    levels = sheets[NAMED[0]].columns[0]
    sizes = range(int(levels[0]), int(levels[-1]) + 1)

    def factors_of(*names: str) -> calculators.Table:
        columns = {
            h.key: its for name in names for h, its in zip(sheets[name].headings, sheets[name].columns, strict=True)
        }
        return lambda name, n: float(columns[name][sizes.index(n)])

    book, factor = Workbook(write_only=True), factors_of(*NAMED)
    of_charts = calculators.add_sheets(book, factor)
    writers = [*of_charts.values(), Writer(book.create_sheet(CONTENTS), factor)]
    for _, name, sheet, page in tables:
        first_row = xlsx.add_worksheet(book, name, sheet, page, CONTENTS)
        if name == FIGURE:
            _draw(book[name], sheet, first_row)
        if name == calculators.PRECISE:
            calculators.fill(of_charts, factors_of(name), sizes, first_row)
        if name in NAMED:
            _define_names(book, name, sheet, first_row)
    _write_contents(writers[-1], tables, list(book.defined_names)[1:], sizes)
    return _with_results(xlsx.saved(book), writers)

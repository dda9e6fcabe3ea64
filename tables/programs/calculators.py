"""The workbook's first sheets, whose formulas work out a chart's limits from what the user types."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, PatternFill
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.utils import get_column_letter

from spcfactors.formats import xlsx

CONTENTS = "Contents"
# The sheet of the factors that the calculators multiply by, which have more decimals than any result shows.
PRECISE = "factors-12-decimals"
PRECISE_COLUMNS = "A2,A3,E2,d2,c4,D3,D4,B3,B4"
# A result shows four decimals if the spread is at least this, and otherwise all that fit in its cell.
_LEAST_FOR_FOUR_DECIMALS = 0.1
# Excel keeps the numbers below 164 for its built-in formats, and the cells take the next few.
_OWN_FORMAT_ID = 300
LEFT = Alignment(horizontal="left")
# From a factor and a size to its value as the workbook holds it.
Table = Callable[[str, int], float]


class Charts(NamedTuple):
    """A pair of charts: the words for its sheet, an example, and its four factors."""

    title: str
    # Empty for individuals, whose moving ranges always span 2.
    size: str
    centre: str
    spread: str
    plotted: tuple[str, str]
    example: tuple[int, float, float]
    # For the limits of the first chart, the lower and upper limits of the second, and the estimate of sigma.
    factors: tuple[str, str, str, str]


PAIRS = {
    "Xbar-R": Charts("X̄-R charts: means and ranges", "Subgroup size n", "Grand mean", "Mean range",
                     ("Means (X̄)", "Ranges (R)"), (5, 50.12, 0.45), ("A2", "D3", "D4", "d2")),
    "Xbar-S": Charts("X̄-S charts: means and standard deviations", "Subgroup size n", "Grand mean",
                     "Mean standard deviation", ("Means (X̄)", "Standard deviations (S)"),
                     (10, 50.12, 0.19), ("A3", "B3", "B4", "c4")),
    "I-MR": Charts("I-MR (XmR) charts: individuals. E2 is the 2.66 of the books",
                   "", "Mean of the observations", "Mean moving range",
                   ("Individuals (I)", "Moving ranges (MR)"), (2, 31.5, 5.545), ("E2", "D3", "D4", "d2")),
}  # fmt: skip


def excel_name(column: str) -> str:
    """The defined name of a column. Excel's names ignore case, and may not look like a cell, as A2 and d2 do."""
    symbol = column.removeprefix("1/")
    return f"{'one_over_' * (symbol != column)}{'big' if symbol[0].isupper() else 'little'}_{symbol}"


class Writer:
    """Makes the cells of one sheet, and keeps each formula's result, which Excel shows before editing is enabled."""

    def __init__(self, worksheet: Any, table: Table) -> None:
        self.worksheet, self._table = worksheet, table
        self.results: list[float | str] = []
        worksheet.sheet_properties.pageSetUpPr.fitToPage, worksheet.page_setup.fitToHeight = True, 0

    def heading(self, text: str, rule: bool = False) -> Any:
        return xlsx.header_cell(self.worksheet, text, LEFT, rule)

    def typed(self, value: float) -> Any:
        cell = WriteOnlyCell(self.worksheet, value)
        cell.fill, cell.alignment = PatternFill("solid", fgColor="FFF2CC"), LEFT
        return cell

    def formula(self, text: str, result: float | str, number_format: str = "General") -> Any:
        """A formula. They must be made in the order in which the sheet reads."""
        cell = WriteOnlyCell(self.worksheet, f"={text}")
        cell.alignment, cell.number_format = LEFT, number_format
        self.results.append(result)
        return cell

    def factor(self, name: str, n: int, otherwise: str = "") -> Any:
        """The look-up of a factor at the size in B4, which is now n."""
        text = f'IFERROR(INDEX({excel_name(name)}, MATCH($B$4, little_n, 0)), "{otherwise}")'
        return self.formula(text, self._table(name, n), "0.0000" if name == "c4" else "0.000")


def size_wanted(sizes: range) -> str:
    return f"n must be a whole number from {sizes[0]} to {sizes[-1]}"


def _write(writer: Writer, charts: Charts, table: Table, sizes: range, first_row: int) -> None:
    n, centre, spread = charts.example
    across, lower, upper, unbiasing = (table(name, n) for name in charts.factors)
    size = "$B$4" if charts.size else str(n)

    def result(text: str, value: float) -> Any:
        return writer.formula(f'IF($B$7 = "", {text}, "")', value)

    def factor(name: str) -> Any:
        letter = get_column_letter(PRECISE_COLUMNS.split(",").index(name) + 2)
        cells = f"'{PRECISE}'!${letter}${first_row}:${letter}${first_row + len(sizes) - 1}"
        return writer.formula(f'IFERROR(INDEX({cells}, MATCH({size}, little_n, 0)), "")', table(name, n), "0.000000")

    problem = (
        f'IF(ISNA(MATCH({size}, little_n, 0)), "{size_wanted(sizes)}", IF(COUNT(B5:B6) < 2, '
        f'"Type a number in each yellow cell", IF(B6 < 0, "The {charts.spread.lower()} cannot be negative", "")))'
    )
    first, *others = charts.factors
    fixed_span = ["Span of each moving range", xlsx.new_cell(writer.worksheet, "2, for any number of observations")]
    rows = [
        [xlsx.link(writer.worksheet, "Contents: every table", CONTENTS, "A1")],
        [writer.heading(charts.title)],
        ["Type your own figures in the yellow cells. For skewed measurements, use the from-zero sheets instead."],
        [charts.size, writer.typed(n)] if charts.size else fixed_span,
        [charts.centre, writer.typed(centre)],
        [charts.spread, writer.typed(spread)],
        [None, writer.formula(problem, "")],
        [writer.heading(text, rule=True) for text in ("Chart", "Lower limit", "Centre line", "Upper limit")],
        [
            charts.plotted[0],
            result("B5 - B15 * B6", centre - across * spread),
            result("B5", centre),
            result("B5 + B15 * B6", centre + across * spread),
        ],
        [
            charts.plotted[1],
            result("B16 * B6", lower * spread),
            result("B6", spread),
            result("B17 * B6", upper * spread),
        ],
        [],
        ["Estimate of sigma", result("B6 / B18", spread / unbiasing)],
        [],
        [writer.heading(text, rule=True) for text in ("Factor", "Value", "Its use", "")],
        [first, factor(first), f"{charts.centre} ± {first} × {charts.spread.lower()}"],
        *(
            [name, factor(name), use.format(name, charts.spread.lower())]
            for name, use in zip(
                others, ("Lower limit: {} × {}", "Upper limit: {} × {}", "Sigma: {1} / {0}"), strict=True
            )
        ),
    ]
    four_decimals = DifferentialStyle(numFmt=NumberFormat(_OWN_FORMAT_ID, "0.0000"))
    rule = Rule("expression", dxf=four_decimals, formula=[f"$B$6 >= {_LEAST_FOR_FOUR_DECIMALS}"])
    writer.worksheet.conditional_formatting.add("B9:D12", rule)
    for letter, width in zip("ABCD", (30, 16, 16, 30), strict=True):
        writer.worksheet.column_dimensions[letter].width = width
    for row in rows:
        writer.worksheet.append(row)


def add_sheets(book: Workbook, table: Table) -> Mapping[str, Writer]:
    """Add an empty sheet for each pair of charts."""
    return {name: Writer(book.create_sheet(name), table) for name in PAIRS}


def fill(writers: Mapping[str, Writer], table: Table, sizes: range, first_row: int) -> None:
    """Write the calculators. `table` has the precise factors, which start at `first_row` of their sheet."""
    for name, charts in PAIRS.items():
        _write(writers[name], charts, table, sizes, first_row)

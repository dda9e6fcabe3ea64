"""The false-alarm rates of the usual limits against skewness, for the figure in the handbook and the workbook.

No one command makes this table, since each row has a parent of its own.
"""

from collections.abc import Sequence
from decimal import Decimal

from spcfactors.commands.request import Request
from spcfactors.numerics.tools.approx import Approx
from spcfactors.tabulating.blueprint import (
    Axis,
    Blueprint,
    Computation,
    ComputedTable,
    Curves,
    Field,
    Quantity,
    Rows,
    Wording,
)

COMMAND = "factors -n 2,5 -c usual-limits --parent gamma:SHAPE"
# Each column of that command, with the n at which it is taken and the chart that it is for.
_CHARTS = {"alpha_E2": (2, "Individuals"), "alpha_A2": (5, "Means of 5"), "alpha_D4": (5, "Ranges of 5")}


def _rate(name: str, skewness: Decimal) -> Approx:
    parent = f"gamma:{4 / skewness**2}" if skewness else "normal"
    request = Request.of("factors", "-n", str(_CHARTS[name][0]), "-c", name, "--parent", parent)
    (column,) = request.blueprints()[0].table().columns
    assert isinstance(column, Quantity)
    return column.approx


def table() -> ComputedTable:
    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        return [Quantity(Approx.joined([_rate(f.name, level) for level in rows.decimals("skewness")])) for f in fields]

    return Blueprint(
        Wording(
            "False alarms of the usual limits, against skewness",
            "The observations are gamma, with a shape of 4 over the square of the skewness; at 0 they are normal.",
        ),
        (Axis("skewness", "Skewness", "Skewness of the observations", [Decimal(k) / 4 for k in range(13)]),),
        tuple(Field(name, title, y_axis="False-alarm probability") for name, (_, title) in _CHARTS.items()),
        Computation(compute),
        Curves(("skewness",)),
    ).table()

"""One panel of a figure."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from spcfactors.inputs.decimals import show
from spcfactors.numerics.tools.arrays import Bools, Floats
from spcfactors.tabulating.blueprint import Axis, ComputedTable, Field, Quantity

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's colour-blind-safe palette, without its yellow, which is faint on white.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DASHES = ("-", "--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3)))
_MOST_MARKED = 16


class LegendEntry(NamedTuple):
    """One line of a legend."""

    label: str
    colour: str
    dashes: Any = "-"


def _colours(count: int) -> list[str]:
    from matplotlib import colormaps, colors

    if count <= len(_COLOURS):
        return list(_COLOURS[:count])
    return [colors.to_hex(colormaps["viridis"](share)) for share in np.linspace(0, 0.9, count)]


def level_text(axis: Axis, table: ComputedTable, code: int) -> str:
    level = show(table.rows.levels[axis.name][code])
    return axis.name_title(level) if axis.read_name else f"{axis.tex} = {level}"


def _curve(axes: "Axes", field: Field, x: Floats, y: Floats, colour: str, dashes: Any, offset: float) -> None:
    """Draw one curve.

    `offset` keeps the stems of several series apart, as a share of the smallest gap between values.
    """
    gap = np.diff(x).min() if x.size > 1 else 1
    if field.drawn_as == "stems":
        axes.vlines(x + offset * gap, 0, y, color=colour, lw=1.6 if x.size <= 60 else 0.8)
        axes.plot(x + offset * gap, y, color=colour, ls="", marker="o" if x.size <= 60 else "", ms=3.5)
    elif field.drawn_as == "steps":
        axes.step(np.r_[x[0] - gap / 2, x, x[-1] + gap / 2], np.r_[0, y, y[-1]], where="post", color=colour, lw=1.4)
    else:
        axes.plot(x, y, color=colour, ls=dashes, marker="o" if x.size <= _MOST_MARKED else "", ms=3, lw=1.4)


def _x_label(axis: Axis) -> str:
    if "$" in axis.title or not axis.tex.startswith("$"):
        return axis.title or axis.tex
    return f"{axis.title} {axis.tex}".strip()


def _dress(axes: "Axes", table: ComputedTable, x_axis: Axis, field: Field) -> None:
    from matplotlib.ticker import LogFormatter, MaxNLocator

    axes.set(xlabel=_x_label(x_axis), ylabel=field.y_axis)
    if field.log_scale:
        axes.set_yscale("log")
        if axes.get_ylim()[1] < 1e6:  # beyond that, powers of ten read better
            axes.yaxis.set_major_formatter("{x:g}")
            axes.yaxis.set_minor_formatter(LogFormatter())
    if field.drawn_as != "line":
        axes.set_ylim(bottom=0)
    x = table.rows.floats(x_axis.name)
    x = x[np.isfinite(x)]
    if not (x % 1).any():
        axes.xaxis.set_major_locator(MaxNLocator(nbins="auto", steps=[1, 2, 5, 10], integer=True))
    if x.max() > 40 * x.min() > 0 and np.median(x) < x.max() / 4:  # most of the points would crowd the left edge
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(color="0.9")
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)


def draw_panel(
    axes: "Axes",
    table: ComputedTable,
    x_axis: Axis,
    styled: tuple[Axis | None, Axis | None],
    fields: list[Field],
    here: Bools,
) -> list[LegendEntry]:
    """Draw the curves of the rows marked `here`, and return the legend that tells them apart.

    `styled` has the key whose levels get colours, and the one whose levels get dashes. Otherwise the fields get them.
    """
    rows, x, (series, dashed) = table.rows, table.rows.floats(x_axis.name), styled
    count = len(rows.levels[series.name]) if series else 1
    colours = _colours(count if series else len(fields))
    by_level: dict[int, LegendEntry] = {}
    by_dashes: dict[int, LegendEntry] = {}
    for position, field in enumerate(fields * len(rows.levels[dashed.name]) if dashed else fields):
        column = table.columns[table.fields.index(field)]
        assert isinstance(column, Quantity)
        # A run length too long for a double has digits in the table, but no place in the figure.
        y = column.approx.value
        known = np.isfinite(x) & np.isfinite(y) & (column.approx.error < 1e-3 * np.maximum(1, np.abs(y)))
        known &= rows.codes[dashed.name] == position if dashed else True
        dashes, label = DASHES[position % len(DASHES)], level_text(dashed, table, position) if dashed else field.tex
        for code in range(count):
            shown = here & known & (rows.codes[series.name] == code if series else True)
            if not (cells := np.flatnonzero(shown)[np.argsort(x[shown])]).size:
                continue
            colour = colours[code if series else position % len(fields)]
            _curve(axes, field, x[cells], y[cells], colour, dashes, 0.6 * (code - (count - 1) / 2) / count)
            by_dashes[position] = LegendEntry(label, "0.3" if series else colour, dashes)
            if series:
                by_level[code] = LegendEntry(level_text(series, table, code), colour)
    _dress(axes, table, x_axis, fields[0])
    return [*(by_level[code] for code in sorted(by_level)), *(by_dashes.values() if fields[1:] or dashed else [])]

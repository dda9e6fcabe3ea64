"""A figure of any table that is a family of curves."""

import io
import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from spcfactors.formats import footnote
from spcfactors.inputs.decimals import show
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.numerics.tools.arrays import Bools
from spcfactors.tabulating.plan import Axis, Field, Label, Quantity, Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.lines import Line2D

# Okabe and Ito's colour-blind-safe palette, without its yellow, which is faint on white.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DASHES = ("-", "--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3)))
_MOST_PANELS, _MOST_CURVES = 24, 60


def _colours(count: int) -> list[str]:
    from matplotlib import colormaps, colors

    if count <= len(_COLOURS):
        return list(_COLOURS[:count])
    return [colors.to_hex(colormaps["viridis"](share)) for share in np.linspace(0, 0.9, count)]


def _level_text(axis: Axis, table: Table, code: int) -> str:
    level = show(table.rows.levels[axis.name][code])
    return axis.name_title(level) if axis.read_name else f"{axis.tex} = {level}"


def _draw(
    axes: "Axes", table: Table, x_axis: Axis, series: Axis | None, fields: list[Field], here: Bools
) -> list["Line2D"]:
    """One panel; it returns the entries that it needs in the legend."""
    from matplotlib.lines import Line2D
    from matplotlib.ticker import LogFormatter, MaxNLocator

    rows, x = table.rows, table.rows.floats(x_axis.name)
    count = len(rows.levels[series.name]) if series else 1
    colours = _colours(count if series else len(fields))
    legend = (
        [Line2D([], [], color=colours[k], label=_level_text(series, table, k)) for k in range(count)] if series else []
    )
    for position, field in enumerate(fields):
        column = table.columns[table.fields.index(field)]
        assert isinstance(column, Quantity)
        # A run length too long for a double has digits in the table, but no place in the figure.
        known = np.isfinite(x) & (column.approx.error < 1e-3 * np.maximum(1, np.abs(column.approx.value)))
        dashes = _DASHES[position % len(_DASHES)]
        for code in range(count):
            shown = here & known & (rows.codes[series.name] == code if series else True)
            cells = np.flatnonzero(shown)[np.argsort(x[shown])]
            colour, marker = colours[code if series else position], "o" if cells.size <= 16 else ""
            axes.plot(x[cells], column.approx.value[cells], color=colour, ls=dashes, marker=marker, ms=3, lw=1.4)
        if len(fields) > 1 or not series:
            legend.append(Line2D([], [], color="0.3" if series else colours[position], ls=dashes, label=field.tex))
    axes.set(xlabel=f"{x_axis.title} ({x_axis.tex})" if x_axis.title else x_axis.tex, ylabel=fields[0].y_axis)
    if fields[0].log_scale:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter(LogFormatter())
    if isinstance(rows.levels[x_axis.name][0], int):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        if x.max() > 200 * x.min():
            axes.set_xscale("log")
    axes.grid(color="0.9")
    axes.spines[["top", "right"]].set_visible(False)
    return legend


def require_matplotlib() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError(
            "--plot needs matplotlib: run `pip install matplotlib`, or install spcfactors with its "
            'plot extra, `pip install ".[plot]"`'
        ) from None


@contextmanager
def _noting_glyphs() -> Iterator[None]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph .* missing")
        yield
    codes = {int(found[1]) for warning in caught if (found := re.match(r"Glyph (\d+)", str(warning.message)))}
    if codes:
        notes.add(
            f"Note: the figure's font has no {notes.listed([chr(code) for code in sorted(codes)])}; each is a box."
        )


def draw(table: Table, caption: Label, suffix: str) -> bytes:
    from matplotlib import rc_context, style
    from matplotlib.figure import Figure

    plan, rows = table.plan, table.rows
    varying = {axis.name: axis for axis in plan.axes if len(rows.levels[axis.name]) > 1}
    x_axis = next((varying.pop(name) for name in plan.curves.x_axes if name in varying), None)
    groups: dict[str, list[Field]] = {}
    for field in table.fields:
        if field.y_axis:
            groups.setdefault(field.y_axis, []).append(field)
    if x_axis is None or not groups:
        raise InputError(f"--plot: a curve needs more than one value of {' or '.join(plan.curves.x_axes)}")
    series = varying.pop(plan.curves.series or "", None)
    facets = list(product(*(range(len(rows.levels[name])) for name in varying)))
    count, curves = len(facets) * len(groups), len(rows.levels[series.name]) if series else 1
    if count > _MOST_PANELS or curves > _MOST_CURVES:
        raise InputError(
            f"--plot: this would be {count} panels of {curves} curves, and a figure holds at most "
            f"{_MOST_PANELS} panels of {_MOST_CURVES}; shorten a list"
        )

    across = 1 if count == 1 else 3 if count % 3 == 0 or count > 8 else 2
    down = math.ceil(count / across)
    width = across * (5.4 if count == 1 else 3.7) + 1.2 + 0.9 * (curves // 14)
    fixed = [axis for axis in plan.axes if len(rows.levels[axis.name]) == 1]
    settings = [_level_text(axis, table, 0) for axis in fixed]
    settings += [(s.tex or s.plain.replace("$", r"\$")).rstrip(".") for s in footnote.settings(plan.wording.parameters)]
    out = io.BytesIO()
    # Font type 42 is TrueType; journals reject matplotlib's default, Type 3.
    with style.context("default"), rc_context({"svg.hashsalt": "spcfactors", "pdf.fonttype": 42}), _noting_glyphs():
        figure = Figure((width, down * (4.0 if count == 1 else 3.2) + 0.6), layout="constrained")
        legend: dict[object, Line2D] = {}
        for place, (codes, fields) in enumerate(product(facets, groups.values()), 1):
            here = np.full(len(rows), True)
            for name, code in zip(varying, codes, strict=True):
                here &= rows.codes[name] == code
            # Panels of one quantity share a scale, so that they can be compared by eye.
            like = figure.axes[(place - 1) % len(groups)] if place > len(groups) else None
            axes = figure.add_subplot(down, across, place, sharey=like)
            legend |= {line.get_label(): line for line in _draw(axes, table, x_axis, series, fields, here)}
            titles = (_level_text(axis, table, code) for axis, code in zip(varying.values(), codes, strict=True))
            axes.set_title(", ".join(titles), fontsize=10)
        columns = math.ceil(len(legend) / 14)
        figure.legend(handles=[*legend.values()], loc="outside right center", frameon=False, fontsize=9, ncols=columns)
        title = caption.tex or caption.plain.replace("$", r"\$")
        figure.suptitle("\n".join(filter(None, [title, "; ".join(settings)])), fontsize=11, wrap=True)
        # Without these the file would hold the date and matplotlib's version.
        blank = {".png": ["Software"], ".svg": ["Date", "Creator"], ".pdf": ["CreationDate", "Creator", "Producer"]}
        figure.savefig(out, format=suffix[1:], dpi=130, metadata=dict.fromkeys(blank[suffix]))
    return out.getvalue()

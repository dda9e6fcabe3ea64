"""A figure of any table that is a family of curves."""

import io
import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from spcfactors.formats import footnote
from spcfactors.formats.plot_panel import DASHES, LegendEntry, draw_panel, level_text
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.tabulating.blueprint import ComputedTable, Field, Label

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_PANELS, _MOST_CURVES = 24, 60
_LEGEND_ROWS = 14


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


def _literal(label: Label) -> str:
    return "".join(piece.tex or piece.plain.replace("$", r"\$") for piece in label.pieces)


def _subtitle(table: ComputedTable) -> str:
    blueprint = table.blueprint
    parts = [level_text(axis, table, 0) for axis in blueprint.axes if len(table.rows.levels[axis.name]) == 1]
    parts = [part[0].lower() + part[1:] if " = " in part else part for part in parts]
    parts += map(_literal, footnote.phrases(blueprint.wording.parameters))
    return f"With {' and '.join(filter(None, [', '.join(parts[:-1]), parts[-1]]))}" if parts else ""


def _add_legends(figure: "Figure", legends: list[list[LegendEntry]]) -> None:
    """Add one legend to the figure if its panels agree, and otherwise one beside each panel that needs it."""
    from matplotlib.lines import Line2D

    def look(entries: list[LegendEntry]) -> dict[str, Any]:
        handles = [Line2D([], [], color=colour, ls=dashes, label=label) for label, colour, dashes in entries]
        return {"handles": handles, "frameon": False, "fontsize": 9, "ncols": math.ceil(len(entries) / _LEGEND_ROWS)}

    if any(entries != legends[0] for entries in legends):
        for axes, entries in zip(figure.axes, legends, strict=True):
            if entries:
                axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), **look(entries))
    elif legends[0]:
        figure.legend(loc="outside right center", **look(legends[0]))


def draw(table: ComputedTable, caption: Label | None, suffix: str) -> bytes:
    """Draw a table's curves, and return the file's bytes.

    A figure with no caption is for the handbook, so its SVG uses the page's fonts and embeds none.
    """
    from matplotlib import rc_context, style
    from matplotlib.figure import Figure

    blueprint, rows = table.blueprint, table.rows
    varying = {axis.name: axis for axis in blueprint.axes if len(rows.levels[axis.name]) > 1}
    x_axis = next((varying.pop(name) for name in blueprint.curves.x_axes if name in varying), None)
    groups: dict[str, list[Field]] = {}
    for field in table.fields:
        if field.y_axis:
            groups.setdefault(field.y_axis, []).append(field)
    if not groups:
        raise InputError("--plot: this table has no curves, since none of its columns has a y axis")
    if x_axis is None:
        raise InputError(f"--plot: a curve needs more than one value of {' or '.join(blueprint.curves.x_axes)}")
    series = varying.pop(blueprint.curves.series or "", None)
    fit = (name for name in blueprint.curves.dashed if name in varying and len(rows.levels[name]) <= len(DASHES))
    dashed = varying.pop(next(fit, ""), None)
    facets = list(product(*(range(len(rows.levels[name])) for name in varying)))
    count, curves = len(facets) * len(groups), len(rows.levels[series.name]) if series else 1
    if count > _MOST_PANELS or curves > _MOST_CURVES:
        raise InputError(
            f"--plot: this would be {count} panels of {curves} curves, and a figure holds at most "
            f"{_MOST_PANELS} panels of {_MOST_CURVES}; shorten a list"
        )

    across = 1 if count == 1 else 3 if count % 3 == 0 or count > 8 else 2
    down = math.ceil(count / across)
    width = across * (5.4 if count == 1 else 3.7) + 1.2 + 0.9 * (curves // _LEGEND_ROWS)
    out = io.BytesIO()
    # Font type 42 is TrueType; journals reject matplotlib's default, Type 3.
    with (
        style.context("default"),
        rc_context({"svg.hashsalt": "spcfactors", "pdf.fonttype": 42, "svg.fonttype": "path" if caption else "none"}),
        _noting_glyphs(),
    ):
        figure = Figure((width, down * (4.0 if count == 1 else 3.2) + 0.6), layout="constrained")
        legends = []
        for place, (codes, fields) in enumerate(product(facets, groups.values()), 1):
            here = np.full(len(rows), True)
            for name, code in zip(varying, codes, strict=True):
                here &= rows.codes[name] == code
            # Panels of one quantity share a scale, so that they can be compared by eye.
            like = figure.axes[(place - 1) % len(groups)] if place > len(groups) else None
            axes = figure.add_subplot(down, across, place, sharey=like)
            legends.append(draw_panel(axes, table, x_axis, (series, dashed), fields, here))
            titles = (level_text(axis, table, code) for axis, code in zip(varying.values(), codes, strict=True))
            axes.set_title(", ".join(titles), fontsize=10)
        _add_legends(figure, legends)
        if figure.legends == [] and any(legends):  # each panel's legend needs room of its own
            figure.set_figwidth(width + 0.9 * (across - 1))
        figure.suptitle(
            "\n".join(filter(None, [caption and _literal(caption), _subtitle(table)])), fontsize=11, wrap=True
        )
        # Without these the file would hold the date and matplotlib's version.
        blank = {".png": ["Software"], ".svg": ["Date", "Creator"], ".pdf": ["CreationDate", "Creator", "Producer"]}
        figure.savefig(out, format=suffix[1:], dpi=130, metadata=dict.fromkeys(blank[suffix]))
    return out.getvalue()

"""How wide LaTeX will set a table, in em of its font, so that it can be cut to fit."""

import re

from spcfactors.formats.panels import Panel, every_span, total
from spcfactors.tabulating.blueprint import Label
from spcfactors.tabulating.sheet import Sheet

LEAST_GAP, WIDEST_GAP = 0.65, 1.6
_WIDEST_WORDS = 14.0
_DIGITS_ALIKE = str.maketrans("123456789", "0" * 9)


def _width(text: str) -> float:
    """The width of a text in em. Digits are exact, and letters a little generous."""
    narrow = sum(map(text.count, ".,: "))
    letters = total(0.3 if c.isupper() or c in "mw=-+" else 0.03 for c in text if not c.isdigit() and c not in ".,: ")
    return 0.5 * (len(text) - narrow) + 0.3 * narrow + letters + (1.0 if re.search(r"\de[+-]", text) else 0)


def label_width(label: Label) -> float:
    if label.parts:
        return total(map(label_width, label.parts))
    if label.tex is None or "$" not in label.tex:
        return _width(label.tex or label.plain)
    symbols = re.sub(r"\\[a-zA-Z]+", "x", label.tex.replace("\\mathrm", "").replace("\\,", ","))
    return _width(re.sub(r"[${}_^]", "", symbols)) + 0.1


def column_widths(sheet: Sheet, room: float) -> tuple[list[float], set[int]]:
    """The width of each column in em, and the columns whose text must wrap to have it."""
    widths = []
    for heading, column in zip(sheet.headings, sheet.columns, strict=True):
        shapes = {cell.translate(_DIGITS_ALIKE) for cell in column if cell not in heading.symbols}
        labels = (heading.label, *heading.symbols.values())
        widths.append(max(0, *map(label_width, labels), *map(_width, shapes)))
    # A spanner wider than its columns stretches them.
    for spanner, run in every_span(sheet):
        spare = label_width(spanner) - total(widths[k] + LEAST_GAP for k in run) + LEAST_GAP
        for k in run:
            widths[k] += max(0, spare) / len(run)
    wrapped = {k for k, heading in enumerate(sheet.headings) if not heading.numeric and widths[k] > _WIDEST_WORDS}
    fixed = total(width + LEAST_GAP for k, width in enumerate(widths) if k not in wrapped)
    for k in wrapped:
        widths[k] = min(widths[k], max(_WIDEST_WORDS, (room - fixed) / len(wrapped) - LEAST_GAP))
    return widths, wrapped


def lines_of(sheet: Sheet, panel: Panel, widths: list[float], wrapped: set[int]) -> float:
    heights = [[_width(sheet.columns[k][row]) / widths[k] + 1 for row in panel.rows] for k in wrapped]
    return total(map(max, zip(*heights, strict=True))) if heights else len(panel.rows)

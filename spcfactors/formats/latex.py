"""LaTeX with booktabs: a float if the table is small, else panels that break across pages."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from spcfactors.formats import Page
from spcfactors.formats.footnote import note_lines
from spcfactors.formats.panels import Panel, panels, tiers, total
from spcfactors.formats.tex_text import escape, number, words
from spcfactors.formats.tex_widths import LEAST_GAP, WIDEST_GAP, column_widths, label_width, lines_of
from spcfactors.tabulating.sheet import Heading, Sheet

# Lengths are in em of the \small font. A fragment assumes the standard classes' text width, which
# is narrowest, in these units, at 12 pt; a standalone page is A4 with margins of 18 mm.
_FRAGMENT_WIDTH = 35.5
_STANDALONE_MM = 174.0
_EM_PER_MM = 72.27 / 25.4 / 9.25
_SMALL_OVER_FOOTNOTE = 9.25 / 8.5
_LONGEST_UNBROKEN = 32
# In a book, what cannot break leaves a gap of up to its own height at the foot of a page.
_LONGEST_PACKED, _LONGEST_FOLDED = 12, 20
# Heights in rows: a further row of panels has its labels, three rules and a skip, and a tier has a rule under it.
_ROWS_BETWEEN_PANEL_ROWS, _ROWS_PER_TIER = 4.0, 1.4
_BETWEEN_PANELS = 2.0
_NARROWEST_NOTE = 22.0
_NOTE_CHARACTERS_PER_EM, _NOTE_LINES_ALLOWED_FOR = 2.1, 3
_BELOW_CAPTION = r"\setlength{\belowcaptionskip}{1ex}"
_CONTINUED = r"\tablename~\thetable{} (continued)"
# A table that does not float would overtake an earlier one that is still waiting for its place, and a later one could
# float to the top of its last page. Each of these lines prevents one of those.
_AFTER_EARLIER_FLOATS = r"\par" + "".join(
    rf"\expandafter\ifx\csname @{queue}list\endcsname\empty\else\clearpage\fi" for queue in ("defer", "bot")
)
_BEFORE_LATER_FLOATS = r"\par\bigskip\penalty0\suppressfloats[t]"


def _head(sheet: Sheet, panel: Panel) -> list[str]:
    lines = []
    if panel.title:
        lines.append(rf"\multicolumn{{{len(panel.columns)}}}{{@{{}}l}}{{{words(panel.title)}}} \\")
    lines.append(r"\toprule")
    for tier in tiers(sheet, panel.columns):
        cells, rules, start = [], [], 1
        for title, run in tier:
            end = start + len(run) - 1
            if title:
                last = end == len(panel.columns)
                cells.append(rf"\multicolumn{{{len(run)}}}{{{'c@{}' if last else 'c'}}}{{{words(title)}}}")
                rules.append(rf"\cmidrule({'l' if last else 'lr'}){{{start}-{end}}}")
            else:
                cells += [""] * len(run)
            start = end + 1
        lines += [" & ".join(cells) + r" \\", "".join(rules)]
    return [*lines, " & ".join(words(sheet.headings[k].label) for k in panel.columns) + r" \\", r"\midrule"]


def _cells(heading: Heading, cells: Sequence[str]) -> Iterable[str]:
    if heading.numeric:
        return (number(cell[:-1]) + r"\%" if cell.endswith("%") else number(cell) for cell in cells)
    return (words(heading.symbols[cell]) if cell in heading.symbols else escape(cell) for cell in cells)


def _body(sheet: Sheet, panel: Panel) -> list[str]:
    """The lines of a panel's rows.

    They come in blocks of five, as in a handbook, and pages break only between blocks.
    """
    keys = sheet.columns[panel.columns[0]][panel.rows.start : panel.rows.stop]
    # A count from 2 is grouped 2-5, 6-10 and so on.
    offset = 1 if list(keys[:4]) == ["2", "3", "4", "5"] else 0
    cells = [_cells(sheet.headings[k], sheet.columns[k][panel.rows.start : panel.rows.stop]) for k in panel.columns]
    wordy = any(len(cell) > 200 for k in panel.columns for cell in sheet.columns[k][: panel.rows.stop : 7])
    lines = []
    for count, row in enumerate(zip(*cells, strict=True), 1):
        block_ends = (count + offset) % 5 == 0 and count < len(keys) - 1 and len(keys) > 8
        lines.append(" & ".join(row) + (r" \\" if block_ends or wordy else r" \\*"))
        if block_ends:
            lines.append(r"\addlinespace[0.5ex]")
    return lines


class _Setting(NamedTuple):
    """The widths, the caption and the footer that the three layouts share."""

    sheet: Sheet
    widths: list[float]
    wrapped: set[int]
    caption: str
    gap: float
    note: list[str]
    font: str = r"\small"
    # Whether the user gave the width, which a document's own text may then be narrower than.
    may_overhang: bool = False

    @property
    def size(self) -> str:
        return rf"{self.font}\setlength{{\tabcolsep}}{{{int(round(self.gap * 50, 6)) / 100:.2f}em}}"

    def least_width(self, panel: Panel) -> float:
        title = label_width(panel.title) + 1 if panel.title else 0
        return max(title, total(self.widths[k] + LEAST_GAP for k in panel.columns) - LEAST_GAP)

    def width(self, panel_row: list[Panel]) -> float:
        gaps = (self.gap - LEAST_GAP) * sum(len(panel.columns) - 1 for panel in panel_row)
        return total([*map(self.least_width, panel_row), gaps, _BETWEEN_PANELS * (len(panel_row) - 1)])

    def note_width(self, panel_rows: list[list[Panel]], room: float) -> float:
        return min(room, max([_NARROWEST_NOTE, *map(self.width, panel_rows)]))

    def note_height(self, panel_rows: list[list[Panel]], room: float) -> float:
        """Estimate the note's height, in table rows, beyond what the limit on a float's height allows for."""
        across = self.note_width(panel_rows, room) * _NOTE_CHARACTERS_PER_EM
        lines = sum(math.ceil(len(line.plain) / across) for line in note_lines(self.sheet))
        return max(0, lines - _NOTE_LINES_ALLOWED_FOR)

    def footer(self, panel_rows: list[list[Panel]], room: float) -> list[str]:
        """Return the lines of the note, set flush left in a box as wide as the table."""
        if not self.note:
            return []
        width = self.note_width(panel_rows, room)
        box = rf"\par\nobreak\smallskip\noindent\makebox[\linewidth]{{{self.font}\parbox[t]{{{int(width)}em}}{{"
        return [box + r"\footnotesize\raggedright", *(line + r"\par" for line in self.note), r"}}\par"]

    def columns(self, panel: Panel) -> str:
        specs = []
        for k in panel.columns:
            if k in self.wrapped:
                specs.append(rf">{{\raggedright\arraybackslash}}p{{{int(round(self.widths[k] * 10, 6)) / 10:.1f}em}}")
            else:
                specs.append("r" if self.sheet.headings[k].numeric else "l")
        return "@{}" + "".join(specs) + "@{}"

    def tabulars(self, panel_row: list[Panel]) -> list[str]:
        lines: list[str] = []
        for panel in panel_row:
            if lines:
                lines[-1] += rf"\hspace{{{_BETWEEN_PANELS:g}em}}%"
            lines.append(rf"\begin{{tabular}}{'[t]' if len(panel_row) > 1 else ''}{{{self.columns(panel)}}}")
            lines += _head(self.sheet, panel)
            lines += [line.removesuffix("*") for line in _body(self.sheet, panel)]
            lines += [r"\bottomrule", r"\end{tabular}"]
        if self.may_overhang and self.width(panel_row) > _FRAGMENT_WIDTH:
            return [r"\makebox[\linewidth]{%", *lines[:-1], lines[-1] + "}"]
        return lines


def _panel_rows(setting: _Setting, parts: list[Panel], room: float) -> list[list[Panel]]:
    """Group the panels into rows, so that those in one row stand side by side."""
    panel_rows: list[list[Panel]] = []
    used = room
    for panel in parts:
        used += _BETWEEN_PANELS + setting.least_width(panel)
        if total([used, -room]) > 0:
            panel_rows.append([])
            used = setting.least_width(panel)
        panel_rows[-1].append(panel)
    return panel_rows


def _spread(setting: _Setting, panel_rows: list[list[Panel]], room: float) -> _Setting:
    """Return the setting with the widest gap between columns at which every row of panels still fits."""
    gap = WIDEST_GAP
    for panel_row in panel_rows:
        spare = room - total(map(setting.least_width, panel_row)) - _BETWEEN_PANELS * (len(panel_row) - 1)
        gap = min(gap, LEAST_GAP + max(0, spare) / max(1, sum(len(panel.columns) - 1 for panel in panel_row)))
    return setting._replace(gap=gap)


def _stacked(setting: _Setting, panel_rows: list[list[Panel]]) -> list[str]:
    lines = [setting.size]
    for panel_row in panel_rows:
        if panel_row is not panel_rows[0]:
            lines.append(r"\par\medskip")
        lines += setting.tabulars(panel_row)
    return lines


def _float(setting: _Setting, panel_rows: list[list[Panel]], footer: list[str]) -> list[str]:
    """Return the LaTeX lines of a `table` float that holds all the panels."""
    start = [r"\begin{table}[htbp]", r"\centering" + _BELOW_CAPTION, setting.caption]
    return [*start, *_stacked(setting, panel_rows), *footer, r"\end{table}"]


def _blocks(setting: _Setting, panel_rows: list[list[Panel]], footer: list[str]) -> list[str]:
    """Set each row of panels as a block in the running text, where together they are too tall for one float."""
    lines = [_AFTER_EARLIER_FLOATS]
    for panel_row in panel_rows:
        lines.append(r"\par\bigskip\noindent\begin{minipage}{\linewidth}\centering")
        if panel_row is panel_rows[0]:
            lines.append(r"\expandafter\def\csname @captype\endcsname{table}" + _BELOW_CAPTION + setting.caption)
        else:
            lines.append(_CONTINUED + r"\par\medskip")
        lines += [setting.size, *setting.tabulars(panel_row)]
        if panel_row is panel_rows[-1]:
            lines += footer
        lines.append(r"\end{minipage}")
    return [*lines, _BEFORE_LATER_FLOATS]


def _longtables(setting: _Setting, parts: list[Panel], footer: list[str]) -> list[str]:
    """Set each panel as a table that may break across pages."""
    lines = [_AFTER_EARLIER_FLOATS]
    for panel in parts:
        head = _head(setting.sheet, panel)
        again = rf"\multicolumn{{{len(panel.columns)}}}{{c}}{{\makebox[0pt]{{{_CONTINUED}}}}} \\[1ex]"
        lines.append(r"\begingroup" + setting.size + r"\setlength{\LTcapwidth}{\linewidth}")
        if panel is not parts[0]:  # every longtable takes a number of its own
            lines.append(r"\addtocounter{table}{-1}")
        lines.append(rf"\begin{{longtable}}{{{setting.columns(panel)}}}")
        lines.append(setting.caption + r" \\" if panel is parts[0] else again)
        lines += [*head, r"\endfirsthead", again, *head, r"\endhead", r"\bottomrule", r"\endfoot"]
        lines += [*_body(setting.sheet, panel), r"\end{longtable}", r"\endgroup"]
    return [*lines, *footer, _BEFORE_LATER_FLOATS]


def _setting(sheet: Sheet, page: Page, room: float) -> _Setting:
    widths, wrapped = column_widths(sheet, room)
    caption = rf"\caption{{{words(sheet.caption)}}}"
    if page.label:
        caption += rf"\label{{{page.label}}}"
    return _Setting(sheet, widths, wrapped, caption, LEAST_GAP, list(map(words, note_lines(sheet))))


def _cut(panel: Panel, most: int) -> list[Panel]:
    return [panel._replace(rows=panel.rows[start : start + most]) for start in range(0, len(panel.rows), most)]


def _folded(setting: _Setting, parts: list[Panel], room: float) -> list[Panel]:
    """Cut narrow panels into short blocks, which will stand side by side and read across."""
    widest = max(map(setting.least_width, parts), default=room)
    abreast = int((room + _BETWEEN_PANELS) // (widest + _BETWEEN_PANELS))
    rows = max((len(panel.rows) for panel in parts), default=0)
    if abreast < 2 or rows <= (_LONGEST_PACKED if len(parts) == 1 else _LONGEST_FOLDED):
        return parts
    count = min(abreast, math.ceil(rows / 8)) * math.ceil(rows / abreast / _LONGEST_FOLDED)
    return [piece for panel in parts for piece in _cut(panel, math.ceil(rows / count))]


def _stacked_height(sheet: Sheet, panel_rows: list[list[Panel]], heights: list[float]) -> float:
    """Return the height of all the panels, in table rows.

    The first header is left out, since the limit allows for it.
    """
    heads = [
        max(len(tiers(sheet, panel.columns)) + bool(panel.title) for panel in panel_row) for panel_row in panel_rows
    ]
    return total(heights) + _ROWS_BETWEEN_PANEL_ROWS * (len(panel_rows) - 1) + _ROWS_PER_TIER * max(0, sum(heads) - 1)


def _fragment(sheet: Sheet, page: Page, room: float) -> list[str]:
    setting = _setting(sheet, page, room)
    if page.text_width_mm:  # a width in millimetres holds only for type of a known size
        setting = setting._replace(font=r"\fontsize{9}{11}\selectfont", may_overhang=not page.standalone)
    # Smaller type is better than a table cut in two, as long as it is only one size smaller.
    needed = total(width + LEAST_GAP for width in setting.widths[sheet.panels :]) - LEAST_GAP
    if page.text_width_mm and room < needed <= room * _SMALL_OVER_FOOTNOTE and not setting.wrapped:
        setting, room = setting._replace(font=r"\fontsize{8}{9.5}\selectfont"), room * _SMALL_OVER_FOOTNOTE
    parts = list(panels(sheet, [width + LEAST_GAP for width in setting.widths], room + LEAST_GAP))
    if page.max_rows:
        parts = [piece for panel in parts for piece in _cut(panel, page.max_rows)]
    elif page.is_packed:
        parts = _folded(setting, parts, room)
    panel_rows = _panel_rows(setting, parts, room)
    heights = [
        max(lines_of(sheet, panel, setting.widths, setting.wrapped) for panel in panel_row) for panel_row in panel_rows
    ]
    packages = ["booktabs"]
    has_blocks = page.max_rows or (page.is_packed and len(panel_rows) < len(parts))
    is_long = max(heights, default=0) > (_LONGEST_PACKED if page.is_packed else _LONGEST_UNBROKEN)
    if is_long and not (has_blocks or page.is_bare):
        packages.append("longtable")
        panel_rows = [[panel] for panel in parts]
    setting = _spread(setting, panel_rows, room)
    footer = setting.footer(panel_rows, room)
    if page.is_bare:
        lines = [r"\begingroup", *_stacked(setting, panel_rows), r"\endgroup"]
    elif "longtable" in packages:
        lines = _longtables(setting, parts, footer)
    elif (
        has_blocks
        or _stacked_height(sheet, panel_rows, heights) + setting.note_height(panel_rows, room) > _LONGEST_UNBROKEN
    ):
        lines = _blocks(setting, panel_rows, footer)
    else:
        lines = _float(setting, panel_rows, footer)
    if setting.wrapped:
        packages.append("array")
    return lines if page.standalone else [f"% Needs \\usepackage{{{','.join(packages)}}}", *lines]


def write(sheet: Sheet, page: Page) -> str:
    millimetres = page.text_width_mm or (_STANDALONE_MM if page.standalone else None)
    lines = _fragment(sheet, page, millimetres * _EM_PER_MM if millimetres else _FRAGMENT_WIDTH)
    if page.standalone:
        assert millimetres
        paper = f"paperwidth={max(210, millimetres + 36):g}mm,paperheight=297mm"
        preamble = [
            r"\documentclass[10pt]{article}",
            rf"\usepackage[{paper},textwidth={millimetres:g}mm,vmargin=22mm]{{geometry}}",
            r"\usepackage{array,booktabs,longtable}",
            r"\begin{document}",
        ]
        lines = [*preamble, *lines, r"\end{document}"]
    return "\n".join([f"% {page.command}", *lines]) + "\n"

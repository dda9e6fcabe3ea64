"""LaTeX with booktabs: a float if the table is small, else panels that break across pages."""

import re

from spcfactors.formats import Page
from spcfactors.formats.panels import Panel, column_groups, panels, parameter_text, spans
from spcfactors.formats.tex_text import escape, number, words
from spcfactors.sheet import Sheet
from spcfactors.table import Label

# Lengths are in em of the \small font. A fragment assumes the standard classes' text width, which
# is narrowest, in these units, at 12 pt; a standalone page is A4 with margins of 18 mm.
_FRAGMENT_WIDTH = 35.5
_STANDALONE_MM = 174.0
_EM_PER_MM = 72.27 / 25.4 / 9.25
_LEAST_GAP, _WIDEST_GAP = 0.65, 1.6
_LONGEST_UNBROKEN = 32
_WIDEST_WORDS = 14.0
_DIGITS_ALIKE = str.maketrans("123456789", "0" * 9)


def _width(text: str) -> float:
    """Digits are exact; letters are a little generous."""
    narrow = sum(map(text.count, ".,: "))
    letters = sum(0.3 if c.isupper() or c in "mw=-+" else 0.03 for c in text if not c.isdigit() and c not in ".,: ")
    return 0.5 * (len(text) - narrow) + 0.3 * narrow + letters + (1.0 if re.search(r"\de[+-]", text) else 0)


def _label_width(label: Label) -> float:
    if label.tex is None or "$" not in label.tex:
        return _width(label.tex or label.plain)
    symbols = re.sub(r"\\[a-zA-Z]+", "x", label.tex.replace("\\mathrm", "").replace("\\,", ","))
    return _width(re.sub(r"[${}_^]", "", symbols)) + 0.1


def _column_widths(sheet: Sheet, room: float) -> tuple[list[float], set[int]]:
    """Each column's width, and the columns whose text must wrap to have it."""
    widths = []
    for heading, column in zip(sheet.headings, sheet.columns, strict=True):
        shapes = {cell.translate(_DIGITS_ALIKE) for cell in column}
        widths.append(max(_label_width(heading.label), 0, *map(_width, shapes)))
    # A spanner wider than its columns stretches them.
    for spanner, run in spans(sheet, range(len(widths))):
        spare = _label_width(spanner) - sum(widths[k] + _LEAST_GAP for k in run) + _LEAST_GAP if spanner else 0
        for k in run:
            widths[k] += max(0, spare) / len(run)
    wrapped = {k for k, heading in enumerate(sheet.headings) if not heading.numeric and widths[k] > _WIDEST_WORDS}
    fixed = sum(width + _LEAST_GAP for k, width in enumerate(widths) if k not in wrapped)
    for k in wrapped:
        widths[k] = min(widths[k], max(_WIDEST_WORDS, (room - fixed) / len(wrapped) - _LEAST_GAP))
    return widths, wrapped


def _head(sheet: Sheet, panel: Panel) -> list[str]:
    lines = []
    if panel.title:
        title = ", ".join(f"{words(heading.label)} = {number(level)}" for heading, level in panel.title)
        lines.append(rf"\multicolumn{{{len(panel.columns)}}}{{@{{}}l}}{{{title}}} \\")
    lines.append(r"\toprule")
    cells, rules, start = [], [], 1
    for spanner, run in spans(sheet, panel.columns):
        end = start + len(run) - 1
        if spanner:
            last = end == len(panel.columns)
            cells.append(rf"\multicolumn{{{len(run)}}}{{{'c@{}' if last else 'c'}}}{{{words(spanner)}}}")
            rules.append(rf"\cmidrule({'l' if last else 'lr'}){{{start}-{end}}}")
        else:
            cells += [""] * len(run)
        start = end + 1
    if rules:
        lines += [" & ".join(cells) + r" \\", "".join(rules)]
    return [*lines, " & ".join(words(sheet.headings[k].label) for k in panel.columns) + r" \\", r"\midrule"]


def _body(sheet: Sheet, panel: Panel) -> list[str]:
    """Rows come in blocks of five, as in a handbook, and pages break only between blocks."""
    keys = sheet.columns[panel.columns[0]][panel.rows.start : panel.rows.stop]
    # A count from 2 is grouped 2-5, 6-10 and so on.
    offset = 1 if list(keys[:4]) == ["2", "3", "4", "5"] else 0
    cells = [
        map(number if sheet.headings[k].numeric else escape, sheet.columns[k][panel.rows.start : panel.rows.stop])
        for k in panel.columns
    ]
    wordy = any(len(cell) > 200 for k in panel.columns for cell in sheet.columns[k][: panel.rows.stop : 7])
    lines = []
    for count, row in enumerate(zip(*cells, strict=True), 1):
        block_ends = (count + offset) % 5 == 0 and count < len(keys) - 1 and len(keys) > 8
        lines.append(" & ".join(row) + (r" \\" if block_ends or wordy else r" \\*"))
        lines += [r"\addlinespace[0.5ex]"] * block_ends
    return lines


def _lines_of(sheet: Sheet, panel: Panel, widths: list[float], wrapped: set[int]) -> float:
    heights = [[_width(sheet.columns[k][row]) / widths[k] + 1 for row in panel.rows] for k in wrapped]
    return sum(map(max, zip(*heights, strict=True))) if heights else len(panel.rows)


def _fragment(sheet: Sheet, page: Page, room: float) -> list[str]:
    widths, wrapped = _column_widths(sheet, room)
    needed = [width + _LEAST_GAP for width in widths]
    parts = list(panels(sheet, needed, room + _LEAST_GAP))
    groups = column_groups(sheet, needed, room + _LEAST_GAP)
    gap = min(_WIDEST_GAP, *((room - sum(widths[k] for k in part)) / max(1, len(part) - 1) for part in groups))
    caption = rf"\caption{{{sheet.caption.tex or escape(sheet.caption.plain)}}}"
    caption += rf"\label{{{page.label}}}" if page.label else ""
    size = rf"\small\setlength{{\tabcolsep}}{{{int(max(gap, _LEAST_GAP) * 50) / 100:.2f}em}}"
    notes = " ".join(filter(None, [words(sheet.definition) if sheet.definition else "", escape(parameter_text(sheet))]))
    footer = [rf"\par\nobreak\smallskip{{\footnotesize\centering {notes}\par}}"] * bool(notes)

    def columns(panel: Panel) -> str:
        kinds = ("r" if sheet.headings[k].numeric else "l" for k in panel.columns)
        paragraph = r">{{\raggedright\arraybackslash}}p{{{:.1f}em}}"
        specs = (
            paragraph.format(widths[k] - 0.05) if k in wrapped else kind
            for k, kind in zip(panel.columns, kinds, strict=True)
        )
        return "@{}" + "".join(specs) + "@{}"

    def tabular(panel: Panel) -> list[str]:
        body = [line.removesuffix("*") for line in _body(sheet, panel)]
        return [
            rf"\begin{{tabular}}{{{columns(panel)}}}",
            *_head(sheet, panel),
            *body,
            r"\bottomrule",
            r"\end{tabular}",
        ]

    heights = [_lines_of(sheet, panel, widths, wrapped) for panel in parts]
    long = max(heights, default=0) > _LONGEST_UNBROKEN
    packages = ["booktabs"] + ["longtable"] * long + ["array"] * bool(wrapped)
    lines = [f"% Needs \\usepackage{{{','.join(packages)}}}"] * (not page.standalone)
    space = r"\setlength{\belowcaptionskip}{1ex}"
    if not long and sum(heights) + 5 * (len(parts) - 1) <= _LONGEST_UNBROKEN:
        lines += [r"\begin{table}[htbp]", r"\centering" + space, caption, size]
        for panel in parts:
            lines += [r"\par\medskip"] * (panel is not parts[0]) + tabular(panel)
        return [*lines, *footer, r"\end{table}"]

    for panel in parts:
        first, last = panel is parts[0], panel is parts[-1]
        continued = r"\tablename~\thetable{} (continued)"
        if not long:
            # Too tall together for one float, so each panel is a block in the running text.
            as_table = r"\expandafter\def\csname @captype\endcsname{table}"
            lines += [r"\par\bigskip\noindent\begin{minipage}{\linewidth}\centering"]
            lines += [as_table + space + caption if first else continued + r"\par\medskip", size]
            lines += [*tabular(panel), *(footer if last else []), r"\end{minipage}"]
            continue
        head = _head(sheet, panel)
        again = rf"\multicolumn{{{len(panel.columns)}}}{{c}}{{\makebox[0pt]{{{continued}}}}} \\[1ex]"
        # Every longtable takes a number of its own.
        lines += [r"\begingroup" + size + r"\setlength{\LTcapwidth}{\linewidth}"]
        lines += [r"\addtocounter{table}{-1}"] * (not first) + [rf"\begin{{longtable}}{{{columns(panel)}}}"]
        lines += [caption + r" \\" if first else again, *head, r"\endfirsthead", again, *head, r"\endhead"]
        lines += [r"\bottomrule", r"\endfoot", *_body(sheet, panel), r"\end{longtable}", r"\endgroup"]
        lines += footer if last else []
    return [*lines, r"\par\bigskip"]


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

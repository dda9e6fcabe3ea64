"""A semantic HTML table, with no script and nothing to fetch."""

import math
from html import escape

from spcfactors.formats import Page
from spcfactors.formats.footnote import note_lines, note_unknown_commands
from spcfactors.formats.panels import Panel, panels, spans, tiers
from spcfactors.inputs import quoting
from spcfactors.tabulating.blueprint import Label
from spcfactors.tabulating.sheet import Heading, Sheet
from spcfactors.tabulating.symbols import runs

STYLE = """\
.spcfactors { margin: 1.5em 0; }
.spcfactors > figcaption { font-weight: 600; margin-bottom: .6em; }
.spcfactors > div { display: flex; flex-wrap: wrap; gap: 1.2em 2.5em; align-items: flex-start; }
.spcfactors > div > div { max-width: 100%; overflow-x: auto; }
.spcfactors > p { max-width: 46em; font-size: .875em; }
.spcfactors table { border-collapse: collapse; border-block: 2px solid; font-variant-numeric: tabular-nums; }
.spcfactors caption { text-align: left; padding-bottom: .3em; white-space: nowrap; }
.spcfactors th, .spcfactors td { padding: .15em .55em; text-align: right; white-space: nowrap; font-weight: normal; }
.spcfactors th[rowspan] { vertical-align: bottom; }
.spcfactors .words { text-align: left; }
.spcfactors thead { border-bottom: 1px solid; }
.spcfactors th[scope=colgroup] {
  text-align: center; background: linear-gradient(gray, gray) bottom / calc(100% - 1.1em) 1px no-repeat;
}
.spcfactors tbody tr:nth-child(even) > * { background: color-mix(in srgb, CanvasText 6%, Canvas); }
.spcfactors tbody th:first-child { position: sticky; left: 0; background: Canvas; font-weight: 600; }
.spcfactors sub, .spcfactors sup { line-height: 0; }
"""
_PAGE_STYLE = "body { font: 16px/1.4 system-ui, sans-serif; margin: 1.5em auto; padding: 0 1em; max-width: 76em; }\n"


def words(label: Label) -> str:
    if label.parts:
        return "".join(map(words, label.parts))
    if label.tex is None:
        return "∞" if label.plain == "inf" else escape(label.plain)
    pieces = []
    note_unknown_commands(label.tex, "HTML")
    for text, script, italic in runs(label.tex):
        piece = f"<i>{escape(text)}</i>" if italic else escape(text)
        pieces.append(f"<{script}>{piece}</{script}>" if script else piece)
    return "".join(pieces)


def _attributes(heading: Heading) -> str:
    return "" if heading.numeric else ' class="words"'


def _head(sheet: Sheet, columns: list[int]) -> list[str]:
    """The lines of a table's header. A column with nothing over it has its label in the top row, reaching down."""
    above = tiers(sheet, columns)
    rows: list[list[str]] = [[] for _ in range(len(above) + 1)]
    for k in columns:
        heading = sheet.headings[k]
        for row, tier in zip(rows, above, strict=False):
            row += [
                f'<th scope="colgroup" colspan="{len(run)}">{words(title)}</th>' if title else "<td></td>"
                for title, run in tier
                if (run[0] == k if title else heading.tiers and k in run)
            ]
        rowspan = f' rowspan="{len(rows)}"' if above and not heading.tiers else ""
        rows[-1 if heading.tiers else 0].append(
            f'<th scope="col"{rowspan}{_attributes(heading)}>{words(heading.label)}</th>'
        )
    colgroups = "".join(f'<colgroup span="{len(run)}"></colgroup>' for _, run in spans(sheet, columns))
    return [colgroups, "<thead>", *(f"<tr>{''.join(row)}</tr>" for row in rows), "</thead>"]


def _cell(heading: Heading, text: str) -> str:
    if text in heading.symbols:
        return words(heading.symbols[text])
    return "∞" if text == "inf" else escape(text)


def _table(sheet: Sheet, panel: Panel, caption: str) -> list[str]:
    lines = ['<div tabindex="0">', f'<table aria-label="{escape(caption)}">']
    if panel.title:
        lines.append(f"<caption>{words(panel.title)}</caption>")
    lines += [*_head(sheet, panel.columns), "<tbody>"]
    forms = [
        f'<th scope="row"{_attributes(sheet.headings[k])}>{{}}</th>'
        if k < sheet.stubs
        else f"<td{_attributes(sheet.headings[k])}>{{}}</td>"
        for k in panel.columns
    ]
    form = f"<tr>{''.join(forms)}</tr>"
    for row in panel.rows:
        lines.append(form.format(*(_cell(sheet.headings[k], sheet.columns[k][row]) for k in panel.columns)))
    return [*lines, "</tbody>", "</table>", "</div>"]


def document(title: str, style: str, body: str) -> str:
    head = [
        "<!DOCTYPE html>",
        '<html lang="en">',
        "<head>",
        '<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<meta name="color-scheme" content="light dark">',
        f"<title>{escape(title)}</title>",
        f"<style>\n{_PAGE_STYLE}{STYLE}{style}</style>",
        "</head>",
    ]
    return "\n".join([*head, "<body>", body, "</body>", "</html>"])


def write(sheet: Sheet, page: Page) -> str:
    command = quoting.split_at(page.command, r"(?<=--)(?=!?>)|(?<=<)(?=\S)")
    label = f' id="{page.label}"' if page.label else ""
    parts = panels(sheet, [0] * len(sheet.headings), math.inf)
    lines = [line for panel in parts for line in _table(sheet, panel, sheet.caption.plain)]
    if page.is_bare:
        lines = [f'<div class="spcfactors"{label}>', *lines, "</div>"]
    else:
        caption, note = f"<figcaption>{words(sheet.caption)}</figcaption>", "<br>\n".join(map(words, note_lines(sheet)))
        lines = [f'<figure class="spcfactors"{label}>', caption, "<div>", *lines, "</div>"]
        lines += [f"<p>{note}</p>", "</figure>"] if note else ["</figure>"]
    text = "\n".join([f"<!-- {command} -->", *lines])
    return (document(sheet.caption.plain, "", text) if page.standalone else text) + "\n"

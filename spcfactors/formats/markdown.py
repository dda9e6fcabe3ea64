"""A Markdown pipe table, under its caption."""

import re

from tabulate import tabulate

from spcfactors.formats import Page
from spcfactors.formats.footnote import sentences
from spcfactors.formats.panels import tiers
from spcfactors.inputs import quoting
from spcfactors.tabulating.sheet import Sheet


def _escape(text: str) -> str:
    # An underscore inside a word is not emphasis, and names such as alpha_R read better bare.
    return re.sub(r"[\\`*\[\]<>|&~$#]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])", r"\\\g<0>", text)


def _header_rows(sheet: Sheet) -> list[list[str]]:
    """The rows of the header.

    Markdown has no spans. A key across the top goes in the corner or in each column's name, and charts get rows.
    """
    headings = sheet.headings
    spread = [heading for heading in headings if "=" in heading.key]
    names = [_escape(heading.key) for heading in headings]
    if spread and (across := spread[0].across) and across == spread[0].spanner:
        names = [_escape(heading.label.plain if heading in spread else heading.key) for heading in headings]
        if sheet.stubs:
            names[sheet.stubs - 1] += f" \\ {_escape(across.plain)}"
    elif spread:
        names = [re.sub(r"^(\S+) (\S+?)=(.*)", r"\1 (\2 = \3)", name) for name in names]
    if spread or not any(heading.across for heading in headings):
        return [names]
    first, *rest = (
        [_escape(title.plain) if title and k == run[0] else "" for title, run in tier for k in run]
        for tier in tiers(sheet, range(len(headings)))
    )
    return [first, *rest, [f"**{name}**" for name in names]]


def _table(sheet: Sheet) -> list[str]:
    columns = [
        column if heading.numeric else [_escape(cell) for cell in column]
        for heading, column in zip(sheet.headings, sheet.columns, strict=True)
    ]
    headers, *under = _header_rows(sheet)
    columns = [[*(row[k] for row in under), *column] for k, column in enumerate(columns)]
    alignment = ["right" if heading.numeric else "left" for heading in sheet.headings]
    # tabulate spends 5 microseconds on a cell, so it lays out only the header, over a row of the widest cells.
    widest = ["0" * max(map(len, column)) for column in columns]
    header, rule, _ = tabulate([widest], headers, "pipe", disable_numparse=True, colalign=alignment).split("\n")
    widths = [len(dashes) - 2 for dashes in rule.strip("|").split("|")]
    cells = (f"%{'' if side == 'right' else '-'}{width}s" for side, width in zip(alignment, widths, strict=True))
    form = f"| {' | '.join(cells)} |"
    return [header, rule, *(form % row for row in zip(*columns, strict=True))]


def write(sheet: Sheet, page: Page) -> str:
    command = quoting.parted(page.command, r"(?<=--)(?=!?>)")
    blocks = [f"<!-- {command} -->", f"**{_escape(sheet.caption.plain)}**"]
    if sheet.constants:
        blocks.append(_escape(", ".join(f"{heading.key} = {level}" for heading, level in sheet.constants)))
    if sheet.columns[0]:
        blocks.append("\n".join(_table(sheet)))
    if footnote := sentences(sheet):
        blocks.append(_escape(" ".join(label.plain for label in footnote)))
    return "\n\n".join(blocks) + "\n"

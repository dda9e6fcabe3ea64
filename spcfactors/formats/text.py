"""The terminal table. It is laid out here because rich has no spanners and cuts digits to fit."""

import math
import textwrap

from spcfactors.formats import Page
from spcfactors.formats.footnote import note_lines
from spcfactors.formats.panels import Panel, column_groups, panels, tiers
from spcfactors.tabulating.sheet import Sheet

_PROSE_WIDTH = 100


def _bold(text: str, page: Page) -> str:
    return f"\x1b[1m{text}\x1b[0m" if page.fancy else text


def _widths(sheet: Sheet, columns: list[int], natural: list[int], spaces: int) -> dict[int, int]:
    """The widths of a panel's columns, widened where a heading over them needs it."""
    widths = {k: natural[k] for k in columns}
    for tier in reversed(tiers(sheet, columns)):
        for title, run in tier:
            widths[run[0]] += max(0, len(title.plain if title else "") - sum(widths[k] + spaces for k in run) + spaces)
    return widths


def _room(sheet: Sheet, natural: list[int], spaces: int, screen: int) -> int:
    """Return the largest width for the columns at which their headings also fit the screen."""
    for room in range(screen + spaces, screen // 2, -1):
        groups = column_groups(sheet, range(sheet.stubs, len(natural)), [width + spaces for width in natural], room)
        sizes = (sum(_widths(sheet, group, natural, spaces).values()) + spaces * (len(group) - 1) for group in groups)
        if max(sizes) <= screen:
            return room
    return screen + spaces


def _panel(sheet: Sheet, panel: Panel, natural: list[int], spaces: int, page: Page) -> list[str]:
    rule = "\N{BOX DRAWINGS LIGHT HORIZONTAL}" if page.fancy else "-"
    gap = " " * spaces
    widths = _widths(sheet, panel.columns, natural, spaces)
    above: list[str] = []
    for tier in tiers(sheet, panel.columns):
        room = [(title.plain if title else "", sum(widths[k] + spaces for k in run) - spaces) for title, run in tier]
        above.append(gap.join(title.center(width) for title, width in room).rstrip())
        above.append(gap.join((rule if title else " ") * width for title, width in room).rstrip())
    whole = sum(widths.values()) + spaces * (len(widths) - 1)
    form = gap.join(f"{{:{'>' if sheet.headings[k].numeric else '<'}{widths[k]}}}" for k in panel.columns)

    lines = []
    if panel.title:
        lines.append(_bold(panel.title.plain, page))
    lines += above
    lines.append(_bold(form.format(*(sheet.headings[k].label.plain for k in panel.columns)).rstrip(), page))
    lines.append(rule * min(whole, page.screen_columns or 10**9))
    cells = (sheet.columns[k][panel.rows.start : panel.rows.stop] for k in panel.columns)
    body = [form.format(*row).rstrip() for row in zip(*cells, strict=True)]
    last = panel.columns[-1]
    indent = whole - widths[last]
    if page.screen_columns and not sheet.headings[last].numeric and indent + 20 < page.screen_columns:
        # Words in the last column wrap under themselves; digits are never broken.
        wrapper = textwrap.TextWrapper(page.screen_columns, subsequent_indent=" " * indent, break_long_words=False)
        body = [wrapper.fill(line) for line in body]
    return lines + body


def write(sheet: Sheet, page: Page) -> str:
    natural = [
        max(len(heading.label.plain), max(map(len, column), default=0))
        for heading, column in zip(sheet.headings, sheet.columns, strict=True)
    ]
    needed = natural if sheet.headings[-1].numeric else [*natural[:-1], min(natural[-1], 24)]
    screen = page.screen_columns or math.inf
    # Columns are two spaces apart, or one if that saves splitting the table.
    tight = sum(needed[sheet.panels :]) + len(needed) - sheet.panels - 1
    spaces = 1 if tight <= screen < tight + len(needed) - sheet.panels - 1 else 2
    room = _room(sheet, needed, spaces, page.screen_columns) if page.screen_columns else math.inf
    parts = panels(sheet, [width + spaces for width in needed], room)
    prose = min(page.screen_columns or _PROSE_WIDTH, _PROSE_WIDTH)
    blocks = [] if page.is_bare else [_bold(textwrap.fill(sheet.caption.plain, prose), page)]
    blocks += ["\n".join(_panel(sheet, panel, natural, spaces, page)) for panel in parts]
    if lines := note_lines(sheet):
        blocks.append("\n".join(textwrap.fill(line.plain, prose) for line in lines))
    return "\n\n".join(blocks) + "\n"

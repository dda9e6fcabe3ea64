"""How the formats that people read cut a table into panels that fit."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from spcfactors.tabulating.plan import Label
from spcfactors.tabulating.sheet import Heading, Sheet


def total(widths: Iterable[float]) -> float:
    """The sum of some widths, cut short of the last bits, so that no layout depends on how floats are added."""
    return round(math.fsum(widths), 6)


class Panel(NamedTuple):
    """A part of a sheet that is set as one table."""

    # The keys that the whole panel shares, such as m = 5.
    title: list[tuple[Heading, str]]
    rows: range
    columns: list[int]


# A row of the header: runs of neighbouring columns under one title, or under none.
Tier = list[tuple[Label | None, list[int]]]


def spans(sheet: Sheet, columns: Sequence[int]) -> Tier:
    """Group neighbouring columns by their spanner."""
    runs = groupby(columns, lambda k: (sheet.headings[k].spanner, sheet.headings[k].across))
    return [(spanner, list(run)) for (spanner, _), run in runs]


def tiers(sheet: Sheet, columns: Sequence[int]) -> list[Tier]:
    """The rows above the columns' own labels, from the top."""

    def over_spanner(k: int) -> Label | None:
        heading = sheet.headings[k]
        return None if heading.across == heading.spanner else heading.across

    top = [(title, list(run)) for title, run in groupby(columns, over_spanner)]
    return [tier for tier in (top, spans(sheet, columns)) if any(title for title, _ in tier)]


def every_span(sheet: Sheet) -> list[tuple[Label, list[int]]]:
    """List the headings that span columns, each with its columns, from the lowest tier up."""
    rows = reversed(tiers(sheet, range(len(sheet.headings))))
    return [(title, run) for tier in rows for title, run in tier if title]


def _fill(pieces: Sequence[list[int]], widths: Sequence[float], room: float) -> list[list[int]]:
    parts: list[list[int]] = []
    used = 0.0
    for piece in pieces:
        width = total(widths[k] for k in piece)
        if not parts or total([used, width, -room]) > 0:
            parts.append([])
            used = 0.0
        parts[-1] += piece
        used += width
    return parts


def column_groups(sheet: Sheet, widths: Sequence[float], room: float) -> list[list[int]]:
    """Split the columns into groups that fit the room.

    Each repeats the stub, and a spanner's columns stay together if they can.
    """
    stub = list(range(sheet.panels, sheet.stubs))
    room = total([room, *(-widths[k] for k in stub)])
    pieces: list[list[int]] = []
    values = range(sheet.stubs, len(widths))
    runs = [run for _, run in spans(sheet, values)]
    # So do the columns of one chart. A key across the top is over them all, and parts none.
    for _, grouped in groupby(values, lambda k: sheet.headings[k].across):
        whole = list(grouped)
        if total(widths[k] for k in whole) <= room and sheet.headings[whole[0]].across:
            runs = sorted([whole, *(run for run in runs if run[0] not in whole)])
    for run in runs:
        singles = [[k] for k in run]
        count = len(_fill(singles, widths, room))
        # Even parts look better than full ones followed by a remnant.
        even = [run[len(run) * k // count : len(run) * (k + 1) // count] for k in range(count)]
        fits = all(len(part) == 1 or total(widths[k] for k in part) <= room for part in even)
        pieces += even if fits else _fill(singles, widths, room)
    return [stub + part for part in _fill(pieces, widths, room)] or [stub]


def panels(sheet: Sheet, widths: Sequence[float], room: float) -> Iterator[Panel]:
    """Yield the panels of a sheet, by its panel keys and by the room for its columns."""
    groups = column_groups(sheet, widths, room)
    size = len(sheet.columns[0])
    keys = zip(*sheet.columns[: sheet.panels], strict=True)
    if not size:
        return
    runs = [(key, len(list(run))) for key, run in groupby(keys)] if sheet.panels else [((), size)]
    start = 0
    for key, length in runs:
        for group in groups:
            columns = [k for k in group if any(sheet.columns[k][start : start + length])]
            if columns[-1] >= sheet.stubs or group is groups[0]:
                title = list(zip(sheet.headings, key, strict=False))
                if start == 0 and group is groups[0]:
                    title = [*sheet.constants, *title]
                yield Panel(title, range(start, start + length), columns)
        start += length

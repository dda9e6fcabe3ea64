"""How the formats that people read cut a table into panels that fit."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import NamedTuple

from spcfactors.tabulating.blueprint import Label
from spcfactors.tabulating.labels import joined
from spcfactors.tabulating.sheet import Sheet


def total(widths: Iterable[float]) -> float:
    """Add widths and round the sum, so that no layout depends on the order in which floats are added."""
    return round(math.fsum(widths), 6)


class Panel(NamedTuple):
    """A part of a sheet that is set as one table."""

    # The keys that the whole panel shares, such as m = 5.
    title: Label | None
    rows: range
    columns: list[int]


# A row of the header: runs of neighbouring columns under one title, or under none.
Tier = list[tuple[Label | None, list[int]]]


def spans(sheet: Sheet, columns: Sequence[int], height: int = 1) -> Tier:
    """Group neighbouring columns by the heading that stands so many tiers above their labels."""

    def headings_down_to_there(k: int) -> tuple[Label, ...]:
        above = sheet.headings[k].tiers
        return above[: max(0, len(above) - height + 1)]

    return [(above[-1] if above else None, list(run)) for above, run in groupby(columns, headings_down_to_there)]


def tiers(sheet: Sheet, columns: Sequence[int]) -> list[Tier]:
    """Return the rows above the columns' own labels, from the top."""
    depth = max(len(sheet.headings[k].tiers) for k in columns)
    return [spans(sheet, columns, height) for height in range(depth, 0, -1)]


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


def _unbroken_runs(sheet: Sheet, run: list[int], height: int, widths: Sequence[float], room: float) -> list[list[int]]:
    """Split a run of columns that is too wide: between its headings at this height or lower, or else evenly."""
    if total(widths[k] for k in run) <= room:
        return [run]
    if height:
        parts = (part for _, part in spans(sheet, run, height))
        return [piece for part in parts for piece in _unbroken_runs(sheet, part, height - 1, widths, room)]
    singles = [[k] for k in run]
    count = len(_fill(singles, widths, room))
    # Even parts look better than full ones followed by a remnant.
    even = [run[len(run) * k // count : len(run) * (k + 1) // count] for k in range(count)]
    fits = all(len(part) == 1 or total(widths[k] for k in part) <= room for part in even)
    return even if fits else _fill(singles, widths, room)


def column_groups(sheet: Sheet, values: Sequence[int], widths: Sequence[float], room: float) -> list[list[int]]:
    """Split the value columns into groups that fit the width.

    Each group repeats the key columns, and the columns under one heading stay together if they can.
    """
    stub = list(range(sheet.panels, sheet.stubs))
    room = total([room, *(-widths[k] for k in stub)])
    depth = max((len(sheet.headings[k].tiers) for k in values), default=0)
    parts = _fill(_unbroken_runs(sheet, list(values), depth, widths, room), widths, room) if values else [[]]
    # A continued block with one column looks like a mistake, so it takes the last of the block before it.
    for k in range(len(parts) - 1, 0, -1):
        if len(parts[k]) == 1 and total(widths[j] for j in (parts[k - 1][-1], *parts[k])) <= room:
            parts[k - 1], parts[k] = parts[k - 1][:-1], [parts[k - 1][-1], *parts[k]]
            if not parts[k - 1]:
                del parts[k - 1]
    return [stub + part for part in parts]


def panels(sheet: Sheet, widths: Sequence[float], room: float) -> Iterator[Panel]:
    """Yield the panels of a sheet, by its panel keys and by the room for its columns."""
    if not (size := len(sheet.columns[0])):
        return
    keys = zip(*sheet.columns[: sheet.panels], strict=True)
    runs = [(key, len(list(run))) for key, run in groupby(keys)] if sheet.panels else [((), size)]
    groups_of = cache(lambda values: column_groups(sheet, values, widths, room))
    start = 0
    for key, length in runs:
        filled = tuple(k for k in range(sheet.stubs, len(widths)) if any(sheet.columns[k][start : start + length]))
        shared = [joined([h.label, " = ", h.label_of(level)]) for h, level in zip(sheet.headings, key, strict=False)]
        for k, columns in enumerate(groups_of(filled)):
            settings = [*sheet.constants, *shared] if start == k == 0 else shared
            yield Panel(joined(settings, ", ") if settings else None, range(start, start + length), columns)
        start += length

"""Which table of a file holds the population. Two tables are never pooled unless --lines asks for that."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.reading.grid import Grid, Line
from spcfactors.reading.numbers import holds_a_number, is_absent, is_number, is_remark, with_unit
from spcfactors.reading.population.header import is_sentence, numbers_the_columns
from spcfactors.reading.population.layout import PopulationLayout
from spcfactors.reading.population.patterns import are_far_apart, are_near, rough
from spcfactors.reading.population.questions import Answer, Choices, Question, only_lines
from spcfactors.reading.source import Source

# With more breaks than this, they part subgroups and not tables.
_MOST_TABLES = 200


def _has_numbers(line: Line) -> bool:
    return line.has_numbers or any(map(with_unit, line.cells))


def _lines_of_words(grid: Grid) -> list[list[str]]:
    """The cells of each line above the first number: the titles, the header and any gaps under it."""
    return [line.cells for line in takewhile(lambda line: not _has_numbers(line), grid.lines)]


def _continues(grid: Grid, before: Grid) -> bool:
    """Whether a table may go on from the one before, since it has the same header."""
    above = _lines_of_words(before)
    headers = [cells for cells in above if len(cells) > 1 or cells == above[-1]]
    return grid.sheet == before.sheet and any(cells in headers for cells in _lines_of_words(grid))


def largest(source: Source, names: Sequence[str]) -> Grid:
    """Choose the table with the most numbers on the first sheet that has one, and name the others in a note."""
    grids: list[Grid] = []
    for grid in source.tables:
        if grids and _continues(grid, grids[-1]):
            if grid.title and grid.title != grids[-1].title:  # it is judged as a title in the table would be
                grids[-1].lines.append(Line(grid.lines[0].number, ["(a title)"]))
            grids[-1].lines += grid.lines
        else:
            grids.append(grid)
    counts = {
        id(grid): sum(is_number(cell) or bool(with_unit(cell)) for line in grid.lines[:5000] for cell in line.cells)
        + len(grid.lines[5000:])
        for grid in grids
    }
    numeric = [grid for grid in grids if counts[id(grid)]] or grids
    headed = [grid for grid in numeric if any(name in cells for cells in _lines_of_words(grid) for name in names)]
    # A cover sheet may hold a year or a revision number.
    candidates = headed or [grid for grid in numeric if counts[id(grid)] > 2] or numeric
    chosen = max((grid for grid in candidates if grid.sheet == candidates[0].sheet), key=lambda grid: counts[id(grid)])
    others = (grid for grid in grids if grid is not chosen)
    if places := [g.place for g in others if any(holds_a_number(" ".join(line.cells)) for line in g.lines)]:
        how = "--sheet, --lines or --column chooses" if chosen.sheet else "--lines or --column chooses"
        notes.add(f"Note: read the table at line {chosen.place}, and not those at {notes.listed(places)}; {how}.")
    return chosen


def on_the_sheet(source: Source, names: Sequence[str]) -> list[Grid]:
    """Return the tables of the sheet that is read, or of the whole file if it has no sheets."""
    if len({grid.sheet for grid in source.tables}) == 1:
        return source.tables
    with notes.collecting():
        sheet = largest(source._replace(tables=[replace(g, lines=list(g.lines)) for g in source.tables]), names).sheet
    notes.add(f"Note: read the sheet {sheet!r}; --sheet chooses another.")
    return [grid for grid in source.tables if grid.sheet == sheet]


def on_lines(source: Source, names: Sequence[str], wanted: Sequence[range]) -> Grid:
    """Return the lines that --lines names, as one table, with the nearest header above them."""

    def is_wanted(line: Line) -> bool:
        return any(line.number in numbers for numbers in wanted)

    on_sheet = on_the_sheet(source, names)
    if not (grids := [grid for grid in on_sheet if any(is_wanted(x) and _has_numbers(x) for x in grid.lines)]):
        sheet = f" of the sheet {on_sheet[0].sheet!r}" if len(on_sheet) < len(source.tables) else ""
        raise InputError(f"--lines: those lines{sheet} hold no numbers")
    above = list(takewhile(lambda line: not (is_wanted(line) and _has_numbers(line)), grids[0].lines))
    headers = [line for line in above if not _has_numbers(line) or numbers_the_columns(line)]
    headers = [line for k, line in enumerate(headers) if k < 10 or not _has_numbers(line)]
    rest = [*grids[0].lines[len(above) :], *(line for grid in grids[1:] for line in grid.lines)]
    rest = list(filter(is_wanted, rest))
    if sum(map(_has_numbers, rest[:100])) < 2:  # over one row, a header of numbers would be taken for values
        headers = [line for line in headers if not _has_numbers(line)]
    return replace(grids[0], lines=[*headers, *rest])


def _is_a_title(
    between: Sequence[Line], last: Line, first: Line, layout: PopulationLayout, top: Sequence[Line]
) -> bool:
    """Whether the lines between two rows start another table. `top` are the lines above the first table."""
    new = [line for line in between if all(line.cells != other.cells for other in top) and not line.has_numbers]
    new = [line for line in new if not line.is_comment and not all(map(is_absent, line.cells))]
    if not new:
        return False
    if any(map(layout.is_header, between)):
        return True
    header, line = layout.header, new[-1]
    if header and len(header.cells) > 1 and header.cells[0] and line.cells[0] == header.cells[0]:
        return all(map(is_remark, line.cells))  # another header, which starts as the first does
    is_set_off = line.number > last.number + len(between) and first.number == line.number + 1
    return bool(top) and is_set_off and not line.cell_lines and not is_sentence(line) and layout.row(line) is not None


def refuse_second_table(grid: Grid, layout: PopulationLayout, read: Sequence[int], unseen: Sequence[Line]) -> None:
    """Raise a Question if the rows form several tables, as shown by a title or by a break and then different numbers.

    `unseen` are lines of words from the middle of a large file. `read` is empty for a table of weights.
    """
    if grid.middle and all(id(line) in layout.outside for line in unseen):
        return
    lines = sorted({line.number: line for line in (*grid.lines, *unseen)}.values()) if unseen else grid.lines
    is_row = [line.has_numbers and layout.row(line) is not None for line in lines]
    places = [at for at, it in enumerate(is_row) if it]
    shows_gaps = not grid.middle and bool(grid.delimiter or grid.sheet)
    breaks = [
        (a, b) for a, b in pairwise(places) if b > a + 1 or (shows_gaps and lines[b].number > lines[a].number + 1)
    ]
    if not 0 < len(breaks) < _MOST_TABLES:
        return

    def numbers(start: int, end: int) -> list[float]:
        rows = (layout.row(lines[at]) for at in range(start, end + 1) if is_row[at])
        return rough(row.cell(k) for row in rows if row for k in read)

    ends = [places[0], *(at for pair in breaks for at in pair), places[-1]]
    blocks = [numbers(start, end) for start, end in zip(ends[::2], ends[1::2], strict=True)]
    starts: list[int] = []
    for (last, first), pair in zip(breaks, pairwise(blocks), strict=True):
        between = lines[last + 1 : first]
        has_words = any(not is_absent(cell) and not is_number(cell) for line in between for cell in line.cells)
        is_unlike = min(map(len, pair)) > 1 and (are_far_apart(pair) or (has_words and not are_near(pair)))
        if is_unlike or _is_a_title(between, lines[last], lines[first], layout, lines[: places[0]]):
            # Of a large file, the rows next to the break are not at hand.
            around = (between[0].number - 1, between[-1].number + 1) if grid.middle else None
            starts += around or (lines[last].number, lines[first].number)
    if starts:
        edges = [lines[places[0]].number, *starts, lines[places[-1]].number]
        spans = [range(a, b + 1) for a, b in zip(edges[::2], edges[1::2], strict=True)]
        pooled = Answer(Choices(lines=[range(edges[0], edges[-1] + 1)]), "pooled")
        raise Question(f"it seems to hold {len(spans)} tables", [*(Answer(Choices(lines=[s])) for s in spans), pooled])


def refuse_several_quantities(rows: Sequence[Line], read: Sequence[int]) -> None:
    """Ask if the rows have names, such as Bore and Length, whose observations are far apart."""
    for k in (k for k in range(len(rows[0].cells)) if k not in read):
        named: dict[str, list[Line]] = {}
        for row in rows:
            if rough(map(row.cell, read)):
                named.setdefault(row.cell(k), []).append(row)
        if len(named) < 2 or not all(len(name) > 1 and not any(map(str.isdigit, name)) for name in named):
            continue
        sets = [rough(row.cell(column) for row in group for column in read) for group in named.values()]
        if min(map(len, sets)) > 1 and are_far_apart(sets) and len({row.number for row in rows}) == len(rows):
            answers = [Answer(only_lines(row.number for row in group), repr(name)) for name, group in named.items()]
            every = Answer(only_lines(row.number for row in rows), "pooled")
            raise Question("its rows are too unlike to be observations of one quantity", [every, *answers])

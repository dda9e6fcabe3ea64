"""From a header line to a Layout: which columns are keys, and what each of the others holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from spcfactors.audit.names import Meaning, Vocabulary, plain, read_level
from spcfactors.errors import InputError
from spcfactors.reading.lines import Line
from spcfactors.reading.numbers import is_number
from spcfactors.table import Axis


@dataclass
class Layout:
    line: Line
    cells: list[str]
    keys: dict[str, int] = field(default_factory=dict)
    values: dict[int, Meaning] = field(default_factory=dict)
    # In a table set in blocks side by side: the key columns of each later block's columns.
    repeated_keys: dict[int, dict[str, int]] = field(default_factory=dict)
    # In a table with its quantities down the side, the column that names them.
    names: int | None = None
    skipped: list[str] = field(default_factory=list)
    # Set if the first column's header was not understood, and it was taken to be this key.
    assumed: str | None = None


def _rejoined(line: Line, words: Vocabulary, width: int) -> list[str]:
    """Where spaces part the cells, they also part the words of one header, and "A 2" from its subscript."""
    if len(line.cells) > width and len(wide := re.split(r"\s{2,}", line.text.strip())) == width:
        return wide
    cells: list[str] = []
    for cell in line.cells:
        joins = cells and (
            (cell.isdigit() and words.field(cells[-1] + cell)) or ("=" in cell and words.field(cells[-1]))
        )
        if joins:
            cells[-1] += " " + cell
        else:
            cells.append(cell)
    first = next((k for k, cell in enumerate(cells) if words.meaning(cell)), 0)
    keys = {axis.name for cell in cells[:first] if (axis := words.axis(cell))}
    if first == 0:
        return [""] * (len(cells) < width) + cells
    return cells if len(keys) > 1 or len(cells) <= width else [" ".join(cells[:first]), *cells[first:]]


def _with_rows_above(line: Line, above: Sequence[Line], words: Vocabulary) -> list[str]:
    """A header cell merged down through the spanner rows is written only in its top row."""
    cells = line.cells + [""] * (max((len(other.cells) for other in above), default=0) - len(line.cells))
    for other in reversed(above):
        for k, cell in enumerate(other.cells):
            is_title = sum(map(bool, other.cells)) == 1 and len(cell.split()) > 3
            is_new_key = (axis := words.axis(cell)) and axis not in map(words.axis, cells)
            if not cells[k] and not is_title and (is_new_key or words.field(cell)):
                cells[k] = cell
    return cells


def _spanners(above: Sequence[Line], width: int) -> list[str]:
    """The line above the header, each cell carried across the blanks to its right."""
    spans = [""]
    for k in range(width):
        spans.append((above[-1].cell(k) if above else "") or spans[-1])
    return spans[1:]


def recognise(line: Line, above: Sequence[Line], below: Sequence[Line], words: Vocabulary) -> Layout | None:
    """The line as a header, if it can be one. Numbers across the top are left for `resolve`."""
    if is_number(line.cells[0]):
        return None
    if line.text:
        data = [other for other in below if sum(map(is_number, other.cells)) * 2 >= len(other.cells)]
        cells = _rejoined(line, words, max((len(other.cells) for other in data), default=len(line.cells)))
    else:
        cells = _with_rows_above(line, above, words)
    layout = Layout(line, cells)
    block: dict[str, int] = {}
    for k, cell in enumerate(cells):
        meaning = words.meaning(cell) if cell else None
        axis = words.axis(cell) if cell else None
        if axis and not (meaning and (axis.name in layout.keys or layout.values)):
            if layout.keys.setdefault(axis.name, k) != k and layout.values:
                block = block | {axis.name: k}
        elif meaning:
            layout.values[k], layout.repeated_keys[k] = meaning, block
        elif cell:
            layout.skipped.append(plain(cell) or cell)
    if not any(line.cell(k) or line.text for k in layout.values):
        return None
    if line.text and len(layout.skipped) > len(layout.values) + 1:
        return None  # a sentence that mentions a column
    if all(meaning.field is None for meaning in layout.values.values()):
        stubs = range(min(layout.values))
        layout.names = next((k for k in stubs if any(words.field(other.cell(k)) for other in below)), None)
        if layout.names is None and not line.text:
            for k, spanner in enumerate(_spanners(above, len(cells))):
                if k in layout.values and (named := words.field(spanner)):
                    layout.values[k] = layout.values[k]._replace(field=named)
    # Numbers after an unknown word are more often data, or a title with a year, than a header.
    all_numbers = all(meaning.number for meaning in layout.values.values())
    corner = cells[: min(layout.values)]
    if all_numbers and not layout.keys and layout.names is None and (any(corner) or not corner):
        return None
    return layout


def _top_axis(layout: Layout, words: Vocabulary, corner: str | None) -> Axis:
    plan = words.plan
    if corner or plan.wide.folded:
        return words.axes[corner or plan.axes[0].name]
    free = [axis for axis in plan.axes if axis.name not in layout.keys and not axis.read_name]
    if not free:
        raise InputError("the header has numbers where the names of columns belong")
    return min(free, key=lambda axis: (axis.name != plan.wide.across, len(axis.levels) == 1))


def resolve(layout: Layout, words: Vocabulary) -> None:
    """Give every column of values its field and levels, or say what is ambiguous."""
    plan, corner = words.plan, None
    if layout.names is not None:
        corner = next((name for name, k in layout.keys.items() if k == layout.names), None)
        layout.keys.pop(corner or "", None)
        layout.skipped = [name for name in layout.skipped if name != plain(layout.cells[layout.names])]
    elif not layout.keys and (first := min(layout.values)) > 0:
        in_header = {name for meaning in layout.values.values() for name in meaning.levels}
        down = [axis for axis in plan.axes if axis.name != plan.wide.across and axis.name not in in_header]
        if down := [axis for axis in down if len(axis.levels) != 1] or down:
            layout.keys[down[-1].name], layout.assumed = first - 1, down[-1].name
            layout.skipped = [name for name in layout.skipped if name != plain(layout.cells[first - 1])]

    spread = [value for value in plan.fields if value.spread] or plan.fields
    seen: dict[object, str] = {}
    for k, meaning in list(layout.values.items()):
        if meaning.number is not None:
            if layout.names is None and not plan.wide.folded and len(layout.keys) == len(plan.axes):
                layout.skipped.append(layout.cells[k])
                del layout.values[k]
                continue
            axis = _top_axis(layout, words, corner)
            meaning = meaning._replace(levels={axis.name: read_level(axis, meaning.number, words.notation)})
        if meaning.field is None and layout.names is None:
            if len(spread) > 1:
                choices = ", ".join(value.name for value in spread[:4]) + ", ..." * (len(spread) > 4)
                raise InputError(
                    f"the column {layout.cells[k]!r} does not say which of {choices} it holds; "
                    f"head it as in '{spread[0].name} {plan.wide.across or 'n'}=5'"
                )
            meaning = meaning._replace(field=spread[0])
        layout.values[k] = meaning
        identity = meaning.field, tuple(meaning.levels.items()), tuple(layout.repeated_keys[k].items())
        if identity in seen and meaning.field:
            raise repeated(meaning.field.name, layout.cells[k], words)
        seen[identity] = layout.cells[k]


def repeated(name: str, cell: str, words: Vocabulary) -> InputError:
    found = words.field(name)
    twin = found and words.twin(found)
    reason = f"{name} and {twin.name} are different constants, so write each in its own case" if twin else "keep one"
    return InputError(f"{plain(cell)!r} appears twice, which is ambiguous: {reason}")

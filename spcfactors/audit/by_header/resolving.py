"""Settle what a header leaves open: which key runs down the side, which across the top, and of which quantity."""

from decimal import Decimal

from spcfactors.audit.by_header.header import HeaderLayout
from spcfactors.audit.by_header.names import Meaning, OutsideError, Vocabulary, plain, read_level
from spcfactors.inputs import domains
from spcfactors.messages.errors import InputError
from spcfactors.tabulating.blueprint import Axis

NO_FIELD = "does not say which of"


class MisfitError(InputError):
    """A table that has some of the command's headers, but not enough to say what its cells are."""


def repeated(name: str, cell: str, words: Vocabulary) -> InputError:
    """The error for a header that names one field twice."""
    found = words.field(name)
    twin = found and words.twin(found)
    reason = f"{name} and {twin.name} are different constants, so write each in its own case" if twin else "keep one"
    return InputError(f"{plain(cell)!r} appears twice, which is ambiguous: {reason}")


def _as_percent(axis: Axis, numbers: list[str], words: Vocabulary) -> list[str]:
    """Add a percent sign to probabilities that stand under a heading such as "Confidence (%)"."""
    if axis.domain is domains.probability and not any("%" in text for text in numbers):
        values = [words.notation.decimal(text) for text in numbers]
        if Decimal(2) < max(values) < 100 and any(value % 1 or value >= 50 for value in values):
            return [f"{text}%" for text in numbers]
    return numbers


def _misfits(axis: Axis, cells: list[str], words: Vocabulary) -> bool:
    return 2 * sum(words.fits(axis, cell) for cell in cells) <= len(cells)


def _left_over(taken: set[str], cells: list[str], words: Vocabulary, across: bool) -> Axis | None:
    """Return the key that neither the options nor the other headers supply."""
    free = [
        axis for axis in reversed(words.blueprint.axes) if axis.name not in taken and not (across and axis.read_name)
    ]
    return min(
        free,
        key=lambda axis: (
            _misfits(axis, _as_percent(axis, cells, words) if across else cells, words),
            len(axis.levels) == 1,
            (axis.name == words.blueprint.wide.across) != across,
        ),
        default=None,
    )


def _resolve_stub(layout: HeaderLayout, words: Vocabulary) -> str | None:
    """Decide which key runs down the side. If the corner cell names the key across the top, return that key."""
    first, corner = min(layout.values), None
    tops = [meaning.number for meaning in layout.values.values() if meaning.number]
    for name, k in list(layout.keys.items()):
        stub, axis = [line.cell(k) for line in layout.below], words.axes[name]
        names_top = k == first - 1 and tops and _misfits(axis, stub, words) and not _misfits(axis, tops, words)
        if k == layout.names or (names_top and not words.blueprint.wide.folded):
            corner = name
            del layout.keys[name]
    if layout.names is not None:
        layout.skipped = [name for name in layout.skipped if name != plain(layout.cells[layout.names])]
    elif not layout.keys and first > 0:
        taken = {name for meaning in layout.values.values() for name in (*meaning.levels, meaning.axis or "")}
        stub = [line.cell(first - 1) for line in layout.below]
        if down := _left_over(taken | {corner or ""}, stub, words, across=False):
            layout.keys[down.name], layout.assumed = first - 1, down.name
            layout.skipped = [name for name in layout.skipped if name != plain(layout.cells[first - 1])]
    return corner


def _resolve_numbers(layout: HeaderLayout, words: Vocabulary, numbers: dict[int, str], named: str | None) -> None:
    """Interpret a header row of plain numbers as the levels of a key."""
    if not numbers:
        return
    taken = {*layout.keys, *(name for k in numbers for name in layout.values[k].levels)}
    if words.blueprint.wide.folded:
        named = words.blueprint.axes[0].name
    elif named in taken:
        named = None
    axis = words.axes[named] if named else _left_over(taken, list(numbers.values()), words, across=True)
    if axis is None:
        for k in numbers:
            if not layout.values[k].levels:
                layout.skip(k)
        return
    for k, text in zip(numbers, _as_percent(axis, list(numbers.values()), words), strict=True):
        try:
            levels = {**layout.values[k].levels, axis.name: read_level(axis, text, words.notation)}
            layout.values[k] = layout.values[k]._replace(levels=levels)
        except OutsideError:
            layout.skip(k)


def _with_field(meaning: Meaning, cell: str, words: Vocabulary) -> Meaning:
    """Give the blueprint's one field to a column whose header names none. Raise MisfitError if it has several."""
    blueprint = words.blueprint
    spread = [value for value in blueprint.fields if value.spread] or blueprint.fields
    if len(spread) > 1:
        choices = ", ".join(value.name for value in spread[:4])
        raise MisfitError(
            f"the column {cell!r} {NO_FIELD} {choices}{' and so on' if len(spread) > 4 else ''} it holds; "
            f"head it as in '{spread[0].name} {blueprint.wide.across or 'n'}=5', or name it with --columns"
        )
    return meaning._replace(field=spread[0])


def resolve(layout: HeaderLayout, words: Vocabulary) -> None:
    """Give every column of values its field and levels, or say what is ambiguous."""
    corner = _resolve_stub(layout, words)
    if inner := {k: meaning.number for k, meaning in layout.values.items() if meaning.number}:
        spanned = next((meaning.axis for meaning in layout.values.values() if meaning.axis), None)
        _resolve_numbers(layout, words, inner, corner or spanned)
    outer = {k: meaning.outer_number for k, meaning in layout.values.items() if meaning.outer_number}
    if len(set(outer.values())) < len(outer) or not inner:
        _resolve_numbers(layout, words, {k: text for k, text in outer.items() if layout.values[k].levels}, None)
    seen = set()
    for k, meaning in layout.values.items():
        if meaning.field is None and layout.names is None:
            layout.values[k] = meaning = _with_field(meaning, layout.cells[k], words)
        identity = meaning.field, tuple(meaning.levels.items()), tuple(layout.repeated_keys[k].items())
        if identity in seen and meaning.field:
            raise repeated(meaning.field.name, layout.cells[k], words)
        seen.add(identity)

"""What a user has asked of a table's arrangement and its headings, checked against the table's own names."""

from collections.abc import Mapping, Sequence
from enum import Enum
from typing import NamedTuple

from spcfactors.inputs import domains
from spcfactors.inputs.decimals import shortened, show
from spcfactors.inputs.domains import Level
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.tabulating.blueprint import Axis, Blueprint, Label

# The header of the column that names the value columns, once they have been transposed into rows.
NAMES = "column"


class Reader(Enum):
    """The audience of a sheet, which decides how its headings are written."""

    PROGRAM = "program"
    # Arranged for the eye, but every key keeps its column and its name, so that it can be filtered.
    WORKBOOK = "workbook"
    PERSON = "person"


class Arrangement(NamedTuple):
    """One pivot of a table, with the user's own headings."""

    # The keys across the top, the outermost first. None leaves that to the table, and () is the long layout.
    across: Sequence[str] | None = None
    is_transposed: bool = False
    has_tiers: bool = True
    # By the name of a key or a value column, or by a key's name and one of its levels.
    headings: Mapping[str | tuple[str, Level], Label] = {}


LONG = Arrangement(across=())


def unknown(what: str, name: str, known: Sequence[str]) -> InputError:
    return InputError(f"this table has no {what} {shortened(name)}; it has {', '.join(known)}")


def with_columns(blueprint: Blueprint, names: Sequence[str]) -> Blueprint:
    """Return the blueprint with only these value columns, in this order. The others are not computed."""
    fields = {field.name: field for field in (*blueprint.fields, *blueprint.optional)}
    for name in names:
        if name not in fields:
            raise unknown("value column", name, list(fields))
    hidden = tuple(field for field in blueprint.fields if field.name not in names)
    return blueprint._replace(
        fields=tuple(fields[name] for name in names),
        optional=(*hidden, *(field for field in blueprint.optional if field.name not in names)),
        wide=blueprint.wide._replace(for_people=()),
    )


def keys_across(blueprint: Blueprint, names: Sequence[str]) -> Sequence[str]:
    """Check the names that --across gives."""
    for name in names:
        if name not in (keys := [axis.name for axis in blueprint.axes]):
            raise unknown("key", name, keys)
        if names.count(name) > 1:
            raise InputError(f"{name} is named twice; a key can run across only once")
    return names


def _level(axis: Axis, levels: Sequence[Level], text: str) -> Level:
    assert axis.domain or axis.read_name
    try:
        level = axis.domain(domains.parse(text, axis.domain)) if axis.domain else axis.read_name(text)  # type: ignore[misc]
    except InputError:
        level = text
    if level not in levels:
        raise InputError(
            f"{axis.name} has no level {shortened(text)} here; it has {notes.listed([*map(show, levels)])}"
        )
    return level


def heading_target(blueprint: Blueprint, levels: Mapping[str, Sequence[Level]], name: str) -> str | tuple[str, Level]:
    """Check what --heading names: a key, a value column, or KEY:LEVEL."""
    axes = {axis.name: axis for axis in blueprint.axes}
    key, colon, level = name.partition(":")
    if colon and key in axes:
        return key, _level(axes[key], levels[key], level)
    if name not in (known := [*axes, *(field.name for field in blueprint.fields)]) and name != NAMES:
        raise unknown("key or value column", name, known)
    return name

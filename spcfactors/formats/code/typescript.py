"""TypeScript: the JavaScript, with a type for each quantity that lets any number be its key."""

from collections.abc import Iterator
from dataclasses import replace

from spcfactors.formats.code import javascript
from spcfactors.formats.code.constants import Column, Constants


def _scalar(column: Column) -> str:
    return "number" if column.is_number else "string"


def _spell(table: Constants) -> Iterator[str]:
    def type_of(quantity: Column) -> str:
        nested = _scalar(quantity)
        for key in reversed(table.keys):
            nested = f"Readonly<Record<{_scalar(key)}, {nested}>>"
        return f": {nested}"

    return javascript.spell(table, type_of)


write = replace(javascript.write, title="TypeScript", spell=_spell)

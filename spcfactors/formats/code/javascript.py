"""JavaScript: a frozen object for each quantity, nested by its keys."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from spcfactors.formats.code.constants import BLOCK_COMMENT_HAZARD, Column, Constants, Language, block_comment, quoted

_RESERVED = """arguments await break case catch class const continue debugger default delete do else enum eval export
extends false finally for function if implements import in instanceof interface let new null package private protected
public return static super switch this throw true try typeof var void while with yield Infinity NaN Object""".split()
_Tree: TypeAlias = dict[str, "_Tree | str"]


def _literal(column: Column, cell: str) -> str:
    if not column.is_number:
        return quoted(cell)
    return "Infinity" if cell == "inf" else cell


def _members(tree: _Tree, indent: str) -> Iterator[str]:
    for key, inner in tree.items():
        # A number as a key is spelt by the language, so 0.50 and 0.5 are one.
        start = f"{indent}[{key}]: " if key.startswith("-") else f"{indent}{key}: "
        if isinstance(inner, str):
            yield f"{start}{inner},"
        else:
            yield from (f"{start}Object.freeze({{", *_members(inner, f"{indent}  "), f"{indent}}}),")


def spell(table: Constants, type_of: Callable[[Column], str] = lambda column: "") -> Iterator[str]:
    """The lines of the module. `type_of` gives what follows a quantity's name in its declaration."""
    yield from block_comment(table.header)
    rows = list(zip(*([_literal(key, cell) for cell in key.cells] for key in table.keys), strict=True))
    for column in table.quantities:
        tree: _Tree = {}
        for (*outer, last), cell in zip(rows, column.cells, strict=True):
            branch = tree
            for key in outer:
                inner = branch.setdefault(key, {})
                assert isinstance(inner, dict)
                branch = inner
            if cell:
                branch[last] = _literal(column, cell)
        yield from ("", f"/** {column.name}{''.join(f'[{key.name}]' for key in table.keys)} */")
        yield from (f"export const {column.name}{type_of(column)} = Object.freeze({{", *_members(tree, "  "), "});")


write = Language("JavaScript", spell, _RESERVED, BLOCK_COMMENT_HAZARD)

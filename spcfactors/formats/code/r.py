"""R: one data frame."""

from collections.abc import Iterator

from spcfactors.formats.code.constants import Column, ColumnType, Constants, Language, commented, filled, quoted

_RESERVED = "if else repeat while function for in next break TRUE FALSE NULL Inf NaN NA stringsAsFactors".split()


def _literal(column: Column, cell: str) -> str:
    if not column.is_number:
        return quoted(cell) if cell else "NA_character_"
    if column.kind is ColumnType.WHOLE:
        return f"{cell}L"
    return {"": "NA_real_", "inf": "Inf"}.get(cell, cell)


def _spell(table: Constants) -> Iterator[str]:
    yield from (*commented(table.header, "#"), "", f"{table.name} <- data.frame(")
    for column in table.columns:
        yield from (f"  {column.name} = c(", *filled((_literal(column, cell) for cell in column.cells), "    "), "  ),")
    yield from ("  stringsAsFactors = FALSE", ")")


write = Language("R", _spell, _RESERVED)

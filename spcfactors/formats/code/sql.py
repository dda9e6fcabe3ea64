"""SQL: a table with a primary key, in what SQLite, PostgreSQL, MySQL and SQL Server have in common."""

from collections.abc import Iterator

from spcfactors.formats.code.constants import Column, ColumnType, Constants, Language, commented, filled

_RESERVED = """add all alter analyse analyze and any array as asc autoincrement between both by call case cast change
check collate column commit condition constraint create cross cube current database default deferrable delete desc
distinct div do double drop each else end escape except exists false fetch file float for foreign from full function
grant group groups having if in index inner insert int integer intersect interval into is isnull join key keys lag lead
leading left like limit lines load long match mod natural not nothing notnull null of offset on only open option or
order outer over partition percent plan precision primary public range rank read real references returning right row
rows rule schema select set signal some statistics system table then to top trailing transaction trigger true union
unique update usage use user using values view when where window with""".split()
# SQL has no infinity, and a key cannot be NULL.
_INFINITY = "1e308"
# SQL Server takes 1,000 rows in one statement, and older SQLite 500.
_ROWS_AT_ONCE = 500


def _type(column: Column) -> str:
    if column.is_number:
        return "INTEGER" if column.kind is ColumnType.WHOLE else "DOUBLE PRECISION"
    return f"VARCHAR({max(1, *map(len, column.cells))})"


def _literal(column: Column, cell: str) -> str:
    if not cell:
        return "NULL"
    if column.is_number:
        return _INFINITY if cell == "inf" else cell
    return "'" + cell.replace("'", "''") + "'"


def _spell(table: Constants) -> Iterator[str]:
    yield from (*commented(table.header, "--"), "")
    if any(column.is_number and "inf" in column.cells for column in table.columns):
        yield f"-- {_INFINITY} stands for infinity."
    yield f"CREATE TABLE {table.name} ("
    for column in table.columns:
        yield f"    {column.name} {_type(column)}{' NOT NULL' if all(column.cells) else ''},"
    yield from (f"    PRIMARY KEY ({', '.join(key.name for key in table.keys)})", ");")
    cells = ([_literal(column, cell) for cell in column.cells] for column in table.columns)
    rows = [f"    ({', '.join(row)})" for row in zip(*cells, strict=True)]
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        yield from ("", f"INSERT INTO {table.name} (", *filled((column.name for column in table.columns), "    "))
        yield from (") VALUES", ",\n".join(rows[start : start + _ROWS_AT_ONCE]) + ";")


write = Language("SQL", _spell, _RESERVED, ignores_case=True)

"""Which columns of a table hold a population: readings in one or several, or values with their weights."""

from collections.abc import Sequence
from typing import NamedTuple

from spcfactors.inputs.decimals import shortened
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError, suggestion
from spcfactors.reading import column_roles
from spcfactors.reading.column_roles import (
    WEIGHTS,
    Role,
    could_be_weights,
    counts_up,
    labels_subgroups,
    numbers_rows,
    role_of,
)
from spcfactors.reading.grid import Line
from spcfactors.reading.numbers import is_absent, is_error

# The rows that are looked at to tell what each column holds.
SAMPLE_LINES = 1000


class Columns(NamedTuple):
    """The columns, from 0, that hold a population's values and their weights."""

    values: list[int]
    weights: int | None = None
    # The other columns that are mostly numbers.
    left_out: Sequence[int] = ()


def column_names(headers: Sequence[str], columns: Sequence[int]) -> list[str]:
    return [repr(headers[k]) if headers[k] else f"column {k + 1}" for k in columns]


class _SampledColumns:
    """A table's headers, with a sample of the numbers in each column."""

    def __init__(self, headers: Sequence[str], body: Sequence[Line]) -> None:
        self.headers = headers
        # The columns that are mostly numbers, as far as the sample shows.
        self.numbers: dict[int, list[float]] = {}
        for k in range(len(headers)):
            cells = [cell for line in body[:SAMPLE_LINES] if not is_absent(cell := line.cell(k)) and not is_error(cell)]
            if (numbers := column_roles.rough(cells)) and 2 * len(numbers) >= len(cells):
                self.numbers[k] = numbers

    def named(self, columns: Sequence[int]) -> str:
        return notes.listed(column_names(self.headers, columns))

    def is_index(self, k: int) -> bool:
        return numbers_rows(self.numbers[k]) or labels_subgroups(self.numbers[k])

    def refusal(self) -> InputError:
        return InputError(
            f"it has {len(self.numbers)} columns of numbers ({self.named(list(self.numbers))}), and their headers do "
            "not tell which is which; name the readings with --column, or head two columns value and count"
        )


def position(name: str, headers: Sequence[str]) -> int | None:
    """The column that a --column names, by its header or by a count from 1. None if there is no such column."""
    for spelling in (str.strip, lambda text: " ".join(text.lower().split())):
        found = [k for k, header in enumerate(headers) if spelling(header) == spelling(name)]
        if len(found) > 1:
            raise InputError(f"--column: {len(found)} columns are headed {shortened(name)}; give a position instead")
        if found:
            return found[0]
    return int(name) - 1 if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(headers) else None


def _named(table: _SampledColumns, names: Sequence[str]) -> Columns:
    columns = []
    for name in names:
        if (k := position(name, table.headers)) is None:
            hint = suggestion(name, table.headers) or f" Those of numbers are {table.named(list(table.numbers))}."
            raise InputError(f"--column: there is no column {shortened(name)}.{hint}")
        columns.append(k)
    return Columns(list(dict.fromkeys(columns)))


def _subgroups(table: _SampledColumns) -> list[int]:
    """The columns of a table that has a subgroup to a row."""
    if any(table.headers):
        columns = column_roles.numbered({k: table.headers[k] for k in table.numbers})
    else:
        columns = list(table.numbers) if len(table.numbers) > 2 else []
    if len(columns) > 2 and numbers_rows(table.numbers[columns[0]]) and not counts_up(table.numbers[columns[1]]):
        columns = columns[1:]
    has_weights = any(role_of(table.headers[k]) is Role.COUNT for k in columns)
    if not columns or has_weights:
        return []
    if not column_roles.are_alike([table.numbers[k] for k in columns]):
        # Two columns may yet be values and weights, under headers that a program made up.
        if len(table.numbers) > 2:
            raise table.refusal()
        return []
    if len(table.numbers) == 2 and numbers_rows(table.numbers[columns[0]]):
        return []
    return columns


def _roles(table: _SampledColumns) -> dict[int, Role | None]:
    """The columns that may be values or weights, each with what its header calls it."""
    roles = {k: role_of(table.headers[k]) for k in table.numbers}
    # Row numbers, as pandas and R write them without a header, or headed n.
    if len(roles) > 1 and 0 in roles and any(table.headers) and table.headers[0].lower() in ("", "n"):
        roles[0] = Role.INDEX if numbers_rows(table.numbers[0]) else roles[0]
    weighted = any(role in WEIGHTS for role in roles.values())
    for k, role in list(roles.items()):
        # Beside nothing but weights, even a column of row numbers must be the values.
        beside_weights = len(roles) == 2 and weighted
        is_label = role in (Role.INDEX, Role.SUMMARY) or (role is None and len(roles) > 2 and table.is_index(k))
        if len(roles) > 1 and (role is Role.RUNNING or (is_label and not beside_weights)):
            if role is None and weighted:
                continue
            del roles[k]
    unfilled = [name for k, name in enumerate(table.headers) if k not in table.numbers and role_of(name) in WEIGHTS]
    if unfilled and not weighted:
        raise InputError(f"its column {unfilled[0]!r} holds no numbers; fill it, or name the readings with --column")
    return roles


def _doubtful_pair(table: _SampledColumns, values: int, weights: int) -> Columns:
    notes.add(
        f"Note: {table.named([values])} was read as values, and {table.named([weights])} as their weights; "
        "if either holds readings, name it with --column."
    )
    return Columns([values], weights)


def _with_weights(table: _SampledColumns, roles: dict[int, Role | None]) -> Columns:
    weights = min((k for k in roles if roles[k] in WEIGHTS), key=lambda k: roles[k] is not Role.COUNT)
    others = [k for k in roles if roles[k] not in WEIGHTS]
    values = [k for k in others if roles[k] is Role.VALUE] or others
    if not others and len(roles) == 2:
        return Columns([min(roles)], max(roles))
    if len(values) != 1:
        raise table.refusal()
    # "Part, Weight" or "Height, Weight" may as well be a list of weighings.
    if "weight" not in table.headers[weights].lower() or "value" in table.headers[values[0]].lower():
        return Columns(values, weights)
    if roles[values[0]] is Role.INDEX:
        if could_be_weights(table.numbers[weights]):
            raise table.refusal()
        return Columns([weights])
    return _doubtful_pair(table, values[0], weights)


def _guessed(table: _SampledColumns) -> Columns:
    if subgroups := _subgroups(table):
        notes.add(f"Note: each row was read as a subgroup, and the readings of {table.named(subgroups)} were pooled.")
        return Columns(subgroups)
    roles = _roles(table)
    if len(roles) == 1:
        (only,) = roles
        if table.headers[only].lower() in ("p", "probability", "pmf", "frequency"):
            raise InputError(f"its only column of numbers, {table.headers[only]!r}, holds weights; add the values")
        return Columns([only])
    if any(role in WEIGHTS for role in roles.values()):
        return _with_weights(table, roles)
    named = [k for k, role in roles.items() if role is Role.VALUE]
    if len(named) == 1 and (named[0] == max(roles) or len(roles) > 2):
        return Columns(named)
    if len(roles) != 2 or len(named) == 2:
        raise table.refusal()
    first, second = roles
    if labels_subgroups(table.numbers[first]):
        return Columns([second])
    if could_be_weights(table.numbers[second]):
        return _doubtful_pair(table, first, second)
    if numbers_rows(table.numbers[first]):
        return Columns([second])
    raise table.refusal()


def choose(headers: Sequence[str], body: Sequence[Line], names: Sequence[str]) -> Columns:
    """Choose the columns that --column `names`, or else guess them."""
    table = _SampledColumns(headers, body)
    columns = _named(table, names) if names else _guessed(table)
    return columns._replace(left_out=[k for k in table.numbers if k not in (*columns.values, columns.weights)])

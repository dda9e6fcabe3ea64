"""The cells of a CSV table, in its wide or its long layout, each with its column's name and its keys."""

import csv
import re
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

KEYS = ("n", "m", "w", "p", "z", "df", "theta", "R", "population")
NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]?\d{1,3})?")


class CannotProve(Exception):
    """A file, or a cell, is not one that the prover knows."""


class Cell(NamedTuple):
    line: int
    heading: str
    # The value column, such as `d2`. It is empty under a heading that holds only keys, such as `n=5`.
    name: str
    keys: Mapping[str, str]
    text: str


def _cell(line: int, heading: str, row_keys: Mapping[str, str], text: str) -> Cell:
    if NUMBER.fullmatch(heading) and NUMBER.fullmatch(row_keys.get("z", "")):
        # The normal table has the last decimal of z across the top.
        z = Decimal(row_keys["z"])
        return Cell(line, heading, "", {**row_keys, "z": str(z + Decimal(heading).copy_sign(z))}, text)
    words = [word.partition("=") for word in heading.split()]
    name = " ".join(word for word, equals, _ in words if not equals)
    return Cell(line, heading, name, {**row_keys, **{key: level for key, equals, level in words if equals}}, text)


def read(path: Path) -> list[Cell]:
    """Return every cell that is not blank and not a key."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            header, *rows = list(csv.reader(file)) or [[]]
    except (OSError, UnicodeError, csv.Error) as error:
        raise CannotProve(f"it cannot be read as CSV in UTF-8: {error}") from error
    if len(set(header) & set(KEYS)) != sum(heading in KEYS for heading in header):
        raise CannotProve("its header names a key twice")
    cells = []
    for line, row in enumerate(rows, 2):
        if row and len(row) != len(header):
            raise CannotProve(f"line {line} has {len(row)} cells, and the header has {len(header)}")
        pairs = [(heading, text.strip()) for heading, text in zip(header, row, strict=False)]
        keys = {heading: text for heading, text in pairs if heading in KEYS}
        cells += [_cell(line, heading, keys, text) for heading, text in pairs if heading not in KEYS and text]
    if not cells:
        raise CannotProve("it has no values")
    return cells

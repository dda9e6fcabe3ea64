"""Proving the cells of one file, on every core."""

import csv
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import groupby
from pathlib import Path

from tests.proofs.cells import NUMBER, CannotProve, Cell
from tests.proofs.deciding import Verdict, decide
from tests.proofs.tables import HALF, LOWER_LIMITS, TABLES, Populations

SECONDS_BETWEEN_REPORTS = 5
# A verdict, and the reason if a cell could not be tried.
Result = tuple[Verdict, str]


def read_population(path: Path) -> dict[Fraction, Fraction]:
    """Read a CSV file that has a header, and then a value and its weight on each line."""
    weights: dict[Fraction, Fraction] = {}
    try:
        for value, weight in list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))[1:]:
            weights[Fraction(value)] = weights.get(Fraction(value), Fraction(0)) + Fraction(weight)
    except (OSError, ValueError, ZeroDivisionError) as error:
        raise CannotProve(f"{path} is not a CSV file of values and weights: {error}") from error
    if not any(weights.values()) or min(weights.values()) < 0:
        raise CannotProve(f"{path} needs weights that are not negative and not all zero")
    return weights


def _is_upper_tail(cells: Sequence[Cell]) -> bool:
    """Whether most of a t table's values have the sign of 1/2 - p. The proof of each cell then checks this."""
    numbers = [cell for cell in cells if NUMBER.fullmatch(cell.text) and NUMBER.fullmatch(cell.keys.get("p", ""))]
    products = [Fraction(cell.text) * (HALF - Fraction(cell.keys["p"])) for cell in numbers]
    return sum(product > 0 for product in products) > sum(product < 0 for product in products)


def identify(cells: Sequence[Cell], stated: str | None) -> str:
    """Return the name of the table, which is the stated one or else the first that fits the header."""
    keys, names = {key for cell in cells for key in cell.keys}, {cell.name for cell in cells}
    for name in [stated] if stated else TABLES:
        table = TABLES[name]
        if keys - {"population"} == table.keys - {"population"} and names & set(table.names):
            return "t-upper" if name == "t" and _is_upper_tail(cells) else name
    raise CannotProve(f"its header is not that of {stated or 'any table that the prover knows'}")


def _printed(cell: Cell) -> Decimal:
    if not NUMBER.fullmatch(cell.text):
        raise CannotProve("it is not a decimal number")
    return Decimal(cell.text)


def _prove_row(name: str, populations: Populations, decimals: int, row: Sequence[Cell]) -> list[Result]:
    results = []
    for cell in row:
        try:
            if cell.name not in TABLES[name].names:
                raise CannotProve("the prover does not cover this column")
            # A bare 0 claims more than that a lower limit is below one half, so it gets the table's decimals.
            is_bare_zero = cell.text == "0" and cell.name in LOWER_LIMITS
            printed = Decimal(f"0e-{decimals}") if is_bare_zero else _printed(cell)
            results.append((decide(printed, TABLES[name].value(cell, populations)), ""))
        except CannotProve as error:
            results.append((Verdict.UNDECIDED, str(error)))
    return results


def prove(name: str, cells: Sequence[Cell], populations: Populations) -> Iterator[tuple[Cell, Result]]:
    """Yield each cell with its result, and report progress on standard error."""
    rows = [list(row) for _, row in groupby(cells, lambda cell: cell.line)]
    # A table of nothing but zeros does not show its decimals, and is taken to have the usual three.
    decimals = max((len(cell.text.partition(".")[2]) for cell in cells if cell.text != "0"), default=3)
    last_report = time.monotonic()
    with ProcessPoolExecutor() as pool:
        results = pool.map(partial(_prove_row, name, populations, decimals), rows)
        for done, (row, its_results) in enumerate(zip(rows, results, strict=True), 1):
            yield from zip(row, its_results, strict=True)
            if time.monotonic() - last_report > SECONDS_BETWEEN_REPORTS:
                print(f"  {done} of {len(rows)} rows done", file=sys.stderr, flush=True)
                last_report = time.monotonic()

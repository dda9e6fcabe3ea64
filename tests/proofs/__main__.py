"""Prove that every cell of a CSV table is the correct rounding of its true value.

The status is 0 if every cell is proved, 1 if a cell is wrong, and 2 if a cell is undecided or the table is unknown.
"""

import argparse
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from tests.proofs import cells
from tests.proofs.cells import CannotProve
from tests.proofs.deciding import Verdict
from tests.proofs.proving import identify, prove, read_population
from tests.proofs.tables import TABLES

# If most of at least this many cells fail, the table is probably another one. Of fewer, most may fail by typing errors.
SEVERAL_CELLS = 4


def _prove_file(path: Path, stated: str | None, population_files: Sequence[Path]) -> int:
    its_cells = cells.read(path)
    populations = {file.stem: read_population(file) for file in population_files}
    name = identify(its_cells, stated)
    print(f"{path}: {'proving' if stated else 'assuming'} the table `{name}`: {TABLES[name].description}.", flush=True)
    counts: Counter[Verdict] = Counter()
    telling = 0
    for cell, (verdict, reason) in prove(name, its_cells, populations):
        counts[verdict] += 1
        # The far ends of any two cdfs agree, so those cells say nothing of which table this is.
        telling += verdict is Verdict.WRONG or (verdict is Verdict.PROVED and float(cell.text) not in (0, 1))
        if verdict is not Verdict.PROVED:
            place = " ".join([cell.name or "the value", "at", *(f"{key}={level}" for key, level in cell.keys.items())])
            print(f"{path}:{cell.line}: {place} is {cell.text}: {verdict.value}{reason and f' ({reason})'}")
    print(f"{path}: {', '.join(f'{counts[verdict]} {verdict.value}' for verdict in Verdict)}.")
    if telling >= SEVERAL_CELLS and counts[Verdict.WRONG] > telling / 2:
        raise CannotProve("most cells fail, so it is probably another table, or made with other options; see --table")
    if counts[Verdict.WRONG]:
        return 1
    return 2 if counts[Verdict.UNDECIDED] else 0


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m tests.proofs", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--table", choices=TABLES, help="the table that the files hold; `t` takes either tail")
    parser.add_argument(
        "--population", action="append", default=[], type=Path, help="for discrete-range, a CSV of values and weights"
    )
    options = parser.parse_args(arguments)
    statuses = set()
    for path in options.files:
        try:
            statuses.add(_prove_file(path, options.table, options.population))
        except CannotProve as error:
            print(f"{path}: not proved: {error}.")
            statuses.add(2)
    return 1 if 1 in statuses else max(statuses)


if __name__ == "__main__":
    sys.exit(main())

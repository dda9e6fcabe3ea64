"""Prove the shipped tables, which is what `make prove` does: python -m tests.proofs.shipped"""

import random
import sys
from pathlib import Path

from tests.proofs import cells
from tests.proofs.deciding import Verdict
from tests.proofs.proving import prove, read_population

FOLDER = Path(__file__).parents[2] / "tables"
# The files under tables/ that hold each of the prover's tables.
FILES = {
    "factors": ["classic", "documents/factors", "factors-100", "factors-20-decimals"],
    "range-cdf": ["range-cdf"],
    "percentiles": ["harter", "cadwell-2", "documents/cadwell-2"],
    "t-upper": ["t-critical", "documents/t"],
    "z": ["documents/jkb-13-1"],
    "normal-cdf": ["normal-cdf"],
    "normal-from-zero": ["normal-from-zero"],
    "discrete-range": ["burr-1", "burr-2", "documents/burr-ranges"],
    "king": [
        "king-1-2", "king-3-4", "king-5-6", "king-complete", "documents/king-1", "documents/king-3", "documents/king-5"
    ],
}  # fmt: skip


def prove_file(name: str, stem: str, most_cells: int | None = None) -> tuple[int, list[cells.Cell]]:
    """Return the number of cells proved, and the cells that were not. With `most_cells`, try a seeded sample."""
    chosen = cells.read(FOLDER / f"{stem}.csv")
    if name == "king":  # He has no closed form for beta, or for more than four subgroups.
        chosen = [cell for cell in chosen if cell.name != "beta" and int(cell.keys["m"]) <= 4]
    if most_cells and most_cells < len(chosen):
        chosen = [chosen[k] for k in sorted(random.Random(stem).sample(range(len(chosen)), most_cells))]
    numbers = [stem[-1]] if stem[-1] in "12" else "12"
    files = [FOLDER / "printed" / f"burr-population-{number}.csv" for number in numbers]
    results = prove(name, chosen, {file.stem: read_population(file) for file in files})
    failed = [cell for cell, (verdict, _) in results if verdict is not Verdict.PROVED]
    return len(chosen) - len(failed), failed


def main() -> int:
    total, is_proved = 0, True
    for name, stems in FILES.items():
        for stem in stems:
            proved, failed = prove_file(name, stem)
            print(f"tables/{stem}.csv: {proved} cells proved.", flush=True)
            for cell in failed:
                print(f"  Not proved: line {cell.line}, column {cell.heading}, which is {cell.text}")
            total, is_proved = total + proved, is_proved and not failed
    print(f"{total} cells proved in all." if is_proved else "Some cells were not proved.")
    return 0 if is_proved else 1


if __name__ == "__main__":
    sys.exit(main())

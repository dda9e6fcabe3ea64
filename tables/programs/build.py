"""Write every table, and the workbook, computing each table once and sharing them out among the cores.

python -m tables.programs.build LIST FOLDER

Each line of LIST has a file's stem, its suffixes, its part of the workbook if any, and its command, separated by tabs.
The files are those that `spcfactors COMMAND -o FILE` writes.
"""

import os
import shlex
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

# A second thread of BLAS only competes with the other process.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from spcfactors.commands.request import Request
from spcfactors.formats import writer
from spcfactors.producing.product import Product
from spcfactors.tabulating.arrangement import LONG, Reader
from spcfactors.tabulating.pivot import pivot
from spcfactors.tabulating.rounding import Precisions
from spcfactors.tabulating.settling import round_table
from tables.programs import calculators, skewness, workbook

FORMATS = {"csv": "csv", "md": "markdown", "tex": "latex"}


@np.errstate(all="ignore")
def _write(folder: Path, line: str) -> workbook.Listed:
    name, suffixes, part, command = line.split("\t")
    request = Request.of(*shlex.split(command))
    product = Product(request, request.built())
    for suffix in suffixes.split():
        text = writer(FORMATS[suffix])(product.sheet(FORMATS[suffix]), product.page(FORMATS[suffix]))
        (folder / f"{name}.{suffix}").write_bytes(str(text).encode())
    return workbook.Listed(part, name, product.sheet("xlsx"), product.page("xlsx"))


@np.errstate(all="ignore")
def _against_skewness(neighbour: workbook.Listed) -> workbook.Listed:
    table = skewness.table()
    sheet = pivot(table, round_table(table, Precisions()), LONG, Reader.WORKBOOK)
    page = replace(neighbour.page, command=f"spcfactors {skewness.COMMAND}")
    return workbook.Listed(neighbour.part, workbook.FIGURE, sheet, page)


def main(listing: str, folder: str) -> None:
    lines = Path(listing).read_text(encoding="utf-8").splitlines()
    with ProcessPoolExecutor() as pool:
        tables = list(pool.map(_write, [Path(folder)] * len(lines), lines))
    last = max(k for k, table in enumerate(tables) if table.name.startswith("skewed-"))
    tables.insert(last + 1, _against_skewness(tables[last]))
    precise = (
        f"factors -n 2:100 -c {calculators.PRECISE_COLUMNS} -d 12 --caption 'The factors that the calculators use'"
    )
    after = 1 + [table.name for table in tables].index(workbook.NAMED[-1])
    tables.insert(after, _write(Path(folder), f"{calculators.PRECISE}\t\t{tables[after].part}\t{precise}"))
    Path(folder, "spcfactors.xlsx").write_bytes(workbook.made_of([table for table in tables if table.part]))


if __name__ == "__main__":
    main(*sys.argv[1:])

import csv
import pkgutil
import sys
from importlib import import_module
from multiprocessing import Pool
from pathlib import Path

import mpmath as mp

HERE = Path(__file__).parent


def rows_of(job):
    return [(*row[:4], mp.nstr(row[4], row[5] + 6), row[5]) for row in job[0](*job[1:])]


def write(name, jobs):
    # A process to a job, as each sets its own precision and the caches would outlive it.
    with Pool(maxtasksperchild=1) as pool:
        found = pool.map(rows_of, jobs, chunksize=1)
    with (HERE.parent / "data" / "references" / f"{name}.csv").open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["group", "command", "row", "column", "value", "digits"])
        writer.writerows(row for rows in found for row in rows)


for name in sys.argv[1:] or [module.name for module in pkgutil.iter_modules([HERE]) if module.name != "__main__"]:
    if jobs := getattr(import_module(f"tests.references.{name}"), "JOBS", None):
        write(name, jobs)

"""Write every fragment of the handbook, sharing them out among the cores, and then assemble them.

python -m docs.handbook.build FOLDER

The folder has contents.tsv, for `assemble`, and jobs.tsv. Each line of that has a kind, a file's stem and a command.
"""

import os
import shlex
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

# A second thread of BLAS only competes with the other process.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from docs.handbook import fragments
from docs.handbook.assemble import assemble


def _write(folder: Path, line: str) -> None:
    kind, stem, command = line.split("\t")
    fragments.write(kind, str(folder / stem), *shlex.split(command))


def main(folder: Path) -> None:
    lines = (folder / "jobs.tsv").read_text(encoding="utf-8").splitlines()
    with ProcessPoolExecutor() as pool:
        list(pool.map(_write, [folder] * len(lines), lines))
    assemble(folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]))

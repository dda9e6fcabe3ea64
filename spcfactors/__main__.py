"""The entry point, for the `spcfactors` script and for `python -m spcfactors`."""

import os
import sys


def run() -> None:
    # Our matrices are small: starting BLAS threads costs more than they save, above all under `make -j`.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from spcfactors.cli import main

        main(prog_name="spcfactors")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    run()

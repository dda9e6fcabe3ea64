"""The entry point, for the `spcfactors` script and for `python -m spcfactors`."""

import gc
import os
import sys


def run() -> None:
    # Our matrices are small: starting BLAS threads costs more than they save, above all under `make -j`.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and tables make many objects and few cycles, so frequent collection only costs time.
    gc.set_threshold(200_000)
    try:
        from spcfactors.cli import main
        from spcfactors.writing import streams

        streams.prepare()
        # Click would expand wildcards, ~ and variables in patterns and captions too; see commands/paths.py.
        main(prog_name="spcfactors", windows_expand_args=False)
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        gc.freeze()  # nor is there any need to collect on the way out


if __name__ == "__main__":
    run()

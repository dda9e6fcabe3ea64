"""The entry point, for the `spcfactors` script and for `python -m spcfactors`."""

import atexit
import gc
import os
import signal
import sys


def _clean_up_when_killed() -> None:
    """Make SIGTERM and SIGHUP unwind the program, which removes its temporary files, and only then end it."""
    received: list[int] = []

    def unwind(number: int, frame: object) -> None:
        signal.signal(number, signal.SIG_DFL)
        received.append(number)
        raise SystemExit(128 + number)

    @atexit.register  # first, and so it runs after the libraries have removed their own files
    def end() -> None:
        if received:
            signal.raise_signal(received[0])

    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(number := getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(number, unwind)


def run() -> None:
    _clean_up_when_killed()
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

"""Where output goes: checked before any work is done, and written whole or not at all."""

import os
import stat
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from spcfactors.errors import InputError
from spcfactors.formats import FORMATS

STANDARD_OUTPUT = "-"


def formats_of(paths: Sequence[str], chosen: str | None) -> dict[str, str]:
    """Each destination with its format."""
    by_suffix = {suffix: name for name, known in FORMATS.items() for suffix in known.suffixes}
    implied = {path: by_suffix.get(Path(path).suffix.lower()) for path in paths or [STANDARD_OUTPUT]}
    if chosen and len(set(implied.values()) - {None}) > 1:
        raise InputError(f"--format {chosen} conflicts with the extensions of the --output files; leave it out")
    if STANDARD_OUTPUT in implied:
        implied[STANDARD_OUTPUT] = "text" if sys.stdout.isatty() else "csv"
    formats = {}
    for path, name in implied.items():
        if not (name := chosen or name):
            raise InputError(f"--output: {path!r} does not end in .csv, .tsv, .md, .tex, .json or .txt; add --format")
        formats[path] = name
    return formats


@contextmanager
def _writing(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        where = "to standard output" if path == STANDARD_OUTPUT else repr(path)
        raise InputError(f"cannot write {where}: {error.strerror or error}") from None


def check_writable(path: str, option: str, inputs: Sequence[str]) -> None:
    if path == STANDARD_OUTPUT:
        return
    with _writing(path):
        target = Path(os.path.realpath(path))
        if target.is_dir() or path.endswith(os.sep):
            problem = "it is a folder"
        elif any(os.path.realpath(source) == str(target) for source in inputs):
            problem = "it is the file being read"
        elif not _is_device(path) and not target.parent.is_dir():
            problem = "its folder does not exist"
        elif not os.access(path if os.path.exists(path) else target.parent, os.W_OK):
            problem = "permission denied"
        else:
            return
    raise InputError(f"{option}: cannot write {path!r}: {problem}")


def _is_device(path: str) -> bool:
    """Such as /dev/null or a named pipe, which must be written in place."""
    return os.path.exists(path) and not os.path.isfile(path)


def _print(data: bytes) -> None:
    try:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python would try to flush again at exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise


def write_all(contents: dict[str, bytes]) -> None:
    """Every file is complete on disk before any replaces the old one."""
    staged: dict[str, Path] = {}
    try:
        for path, data in contents.items():
            if path != STANDARD_OUTPUT and not _is_device(path):
                with _writing(path):
                    target = Path(os.path.realpath(path))
                    staged[path] = target.with_name(f".spcfactors-{os.urandom(6).hex()}.tmp")
                    staged[path].write_bytes(data)
                    if target.exists():
                        staged[path].chmod(stat.S_IMODE(target.stat().st_mode))
        for path in sorted(contents, key=staged.__contains__):
            with _writing(path):
                if path in staged:
                    staged[path].replace(os.path.realpath(path))
                elif path == STANDARD_OUTPUT:
                    _print(contents[path])
                else:
                    Path(path).write_bytes(contents[path])
    finally:
        for temporary in staged.values():
            with suppress(OSError):
                temporary.unlink()

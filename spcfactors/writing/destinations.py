"""Where output goes: checked before any work is done, and written whole or not at all."""

import errno
import os
import shutil
import signal
import stat
import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from spcfactors.formats import FORMATS, Page, writer
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.writing import streams

if TYPE_CHECKING:
    from spcfactors.tabulating.sheet import Sheet

STANDARD_OUTPUT = "-"
_MOST_LINKS = 40
_IN_USE = "it is open in another program, such as Excel; close it there and try again"


def formats_of(paths: Sequence[str], chosen: str | None) -> dict[str, str]:
    """The format of each destination, from --format or from its extension."""
    by_suffix = {suffix: name for name, known in FORMATS.items() for suffix in known.suffixes}
    implied = {path: by_suffix.get(Path(path).suffix.lower()) for path in paths or [STANDARD_OUTPUT]}
    # `-f csv -o a.csv -o b.r` is older than the formats of source code, and still works.
    rivals = {
        name for name in implied.values() if name and (not FORMATS[name].is_code or FORMATS[chosen or name].is_code)
    }
    if chosen and len(rivals) > 1:
        raise InputError(f"--format {chosen} conflicts with the extensions of the --output files; leave it out")
    for path in implied:
        if path == STANDARD_OUTPUT or (_descriptor(path) == 1 and not implied[path]):
            implied[path] = "text" if sys.stdout.isatty() else "csv"
    formats = {}
    for path, name in implied.items():
        if not (name := chosen or name):
            usual = ", ".join(known.suffixes[0] for known in FORMATS.values())
            raise InputError(f"--output: {path!r} does not end in one of {usual}; add --format")
        if FORMATS[name].is_binary and (path == STANDARD_OUTPUT or _descriptor(path) == 1) and sys.stdout.isatty():
            raise InputError(f"--format {name} cannot be shown on a terminal; add -o FILE{FORMATS[name].suffixes[0]}")
        formats[path] = name
    return formats


def _shown(path: str) -> str:
    """The path in quotes, with its backslashes as they were typed."""
    return repr(path).replace("\\\\", "\\")


@contextmanager
def _writing(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"cannot write {_shown(path)}: {_IN_USE if _is_locked(path) else error.strerror or error}"
        ) from None


def _is_locked(path: str) -> bool:
    """Whether Windows denies access to a writable file, as it does while another program has it open."""
    if os.name != "nt" or not os.path.isfile(path) or not os.access(path, os.W_OK):
        return False
    try:
        with open(path, "r+b"):
            return False
    except PermissionError:
        return True


def _descriptor(path: str) -> int | None:
    """The number of the open file that a path such as /dev/stdout or /dev/fd/3 stands for."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(os.path.abspath(path))
        if name.isdigit() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def _is_stream(path: str) -> bool:
    """Whether a path must be written in place, as /dev/null or a named pipe must."""
    if path == STANDARD_OUTPUT or _descriptor(path) is not None:
        return True
    return os.path.exists(path) and not os.path.isfile(path)


def _is_read(path: str, source: str) -> bool:
    try:
        read = os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source)
        return stat.S_ISREG(read.st_mode) and os.path.samestat(read, os.stat(path))
    except OSError:
        return False


def check_writable(path: str, option: str, inputs: Sequence[str]) -> None:
    if path == STANDARD_OUTPUT:
        return
    with _writing(path):
        target = Path(os.path.realpath(path))
        if target.is_dir() or path.endswith((os.sep, "/")):
            problem = "it is a folder"
        elif any(_is_read(path, source) for source in inputs):
            problem = "it is the file being read"
        elif _descriptor(path) is not None:
            return
        elif not _is_stream(path) and not target.parent.is_dir():
            problem = "its folder does not exist"
        elif not os.access(path if os.path.exists(path) else target.parent, os.W_OK):
            problem = "permission denied"
        elif _is_locked(path):
            problem = _IN_USE
        else:
            return
    raise InputError(f"{option}: cannot write {_shown(path)}: {problem}")


def render(sheet: "Sheet", page: Page, path: str, format_name: str) -> bytes:
    encoding = "utf-8"
    if path == STANDARD_OUTPUT and format_name == "text":
        on_screen = sys.stdout.isatty()
        if on_screen or "COLUMNS" in os.environ:
            page = replace(page, screen_columns=shutil.get_terminal_size().columns)
        if on_screen:
            encoding = sys.stdout.encoding
            plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb" or os.name == "nt"
            page = replace(page, fancy=not plain and encoding.lower().replace("-", "") == "utf8")
    text = writer(format_name)(sheet, page)
    if isinstance(text, bytes):
        return text
    if encoding != "utf-8" and (lost := sorted({c for c in set(text) if not c.encode(encoding, "ignore")})):
        notes.add(f"Note: this terminal cannot show {notes.listed([f'U+{ord(c):04X}' for c in lost])}; each is a ?.")
    return text.encode(encoding, "replace")


def _write_stream(path: str, data: bytes) -> None:
    descriptor = _descriptor(path)
    if path == STANDARD_OUTPUT or descriptor == 1:
        streams.write_out(data)
        return
    # Opening /dev/fd/3 afresh would empty a file that the shell opened for appending.
    with _writing(path), open(path if descriptor is None else descriptor, "wb", closefd=descriptor is None) as file:
        file.write(data)


def _beside(target: Path, cleanup: ExitStack) -> Path:
    def remove() -> None:
        with suppress(OSError):
            temporary.unlink()

    temporary = target.with_name(f".spcfactors-{os.urandom(6).hex()}.tmp")
    cleanup.callback(remove)
    return temporary


def _attributes(path: Path) -> dict[str, bytes]:
    """A file's extended attributes, which on Linux include its access list."""
    if not hasattr(os, "listxattr"):
        return {}
    try:
        names = os.listxattr(path)
    except OSError:  # not every file system has them
        return {}
    return {name: os.getxattr(path, name) for name in names}


def _take_on(staged: Path, target: Path) -> str:
    """Copy the old file's permissions, owner and attributes to the new one. Describe any that cannot be copied."""
    old, attributes = target.stat(), _attributes(target)
    with suppress(OSError):  # only root may give a file away
        if hasattr(os, "chown"):
            os.chown(staged, old.st_uid, old.st_gid)
    with suppress(OSError):
        for name in _attributes(staged).keys() - attributes.keys():
            os.removexattr(staged, name)
        for name, value in attributes.items():
            os.setxattr(staged, name, value)
    staged.chmod(stat.S_IMODE(old.st_mode))
    new = staged.stat()
    if old.st_nlink > 1:
        return "its other hard links"
    if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
        return "its owner"
    return "" if _attributes(staged) == attributes else "its extended attributes"


def _stage(target: Path, data: bytes, cleanup: ExitStack) -> tuple[Path, str]:
    staged = _beside(target, cleanup)
    staged.write_bytes(data)
    return staged, _take_on(staged, target) if target.exists() else ""


def _undoing(target: Path, cleanup: ExitStack) -> Callable[[], object]:
    """Return a function that restores the file to its present state."""
    if not target.exists():
        return target.unlink
    kept = _beside(target, cleanup)
    # Not every file system has links, and Windows cannot remove a link to a file that another program has open.
    with suppress(OSError):
        if os.name != "nt":
            os.link(target, kept)
    if not kept.exists():
        shutil.copy2(target, kept)
    return partial(kept.replace, target)


def _replace(staged: Path, target: Path) -> None:
    try:
        staged.replace(target)
    except PermissionError:
        if os.name != "nt":
            raise
        # Windows will not replace a file that is open, even only for reading.
        raise PermissionError(errno.EACCES, _IN_USE) from None


@contextmanager
def _signals_deferred() -> Iterator[None]:
    """Hold back the signals that end the program until the block is done, so that none falls between two renames."""
    received: list[int] = []
    names = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    handlers = {number: signal.signal(number, lambda number, _: received.append(number)) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)
        for number in dict.fromkeys(received):
            signal.raise_signal(number)


def write_all(contents: Mapping[str, bytes], must_keep_all: bool = False) -> None:
    """Write several files. Each is complete on disk before any replaces the old one, and a failure puts the old ones
    back.
    """
    targets = {path: Path(os.path.realpath(path)) for path in contents if not _is_stream(path)}
    with ExitStack() as cleanup:
        staged = {}
        for path, target in targets.items():
            with _writing(path):
                staged[path], lost = _stage(target, contents[path], cleanup)
            if lost and must_keep_all:
                raise InputError(f"a new copy of the file would lose {lost}")
            if lost:
                notes.add(f"Note: {path!r} was replaced by a new file, without {lost}.")
        for path, data in contents.items():
            if path not in targets:
                _write_stream(path, data)
        with _signals_deferred(), cleanup.pop_all() as temporary_files, ExitStack() as undo:
            for path, target in targets.items():
                with _writing(path):
                    put_back = _undoing(target, temporary_files)
                    _replace(staged[path], target)
                    undo.callback(_writing(path)(put_back))
            undo.pop_all()

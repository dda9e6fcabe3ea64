"""Remarks for standard error. They wait until the command has succeeded, so that a refusal is the only message."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_MOST_LISTED = 12
_collected: ContextVar[dict[str, None] | None] = ContextVar("notes", default=None)
_is_on_a_terminal = ContextVar("is_on_a_terminal", default=False)


def add(*texts: str) -> None:
    if (collected := _collected.get()) is not None:
        collected.update(dict.fromkeys(texts))


def add_on_a_terminal(text: str) -> None:
    """Add a note only if standard error is a terminal. In a log or as a Python warning it would be noise."""
    if _is_on_a_terminal.get():
        add(text)


@contextmanager
def collecting(on_a_terminal: bool = False) -> Iterator[Collection[str]]:
    """Collect the notes that are added inside, in order and each once."""
    collected: dict[str, None] = {}
    token, terminal_token = _collected.set(collected), _is_on_a_terminal.set(on_a_terminal)
    try:
        yield collected
    finally:
        _collected.reset(token)
        _is_on_a_terminal.reset(terminal_token)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def listed(items: Collection[object]) -> str:
    shown = ", ".join(str(item)[:60] for item in list(items)[:_MOST_LISTED])
    return f"{shown} and {len(items) - _MOST_LISTED:,} more" if len(items) > _MOST_LISTED else shown


def one_line(text: str) -> str:
    if hidden := sorted({f"U+{ord(c):04X}" for c in text if not (c.isprintable() or c.isspace())}):
        add(f"Note: characters that do not print were replaced by spaces: {listed(hidden)}.")
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())

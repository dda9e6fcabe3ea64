"""Long loops report here; the command line reads it from another thread to draw a bar."""

from collections.abc import Collection, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass
class Progress:
    task: str = "Computing"
    done: int = 0
    total: int = 0
    loops: int = 0


watched: ContextVar[Progress | None] = ContextVar("watched", default=None)


def track(items: Collection[T], task: str = "Computing") -> Iterator[T]:
    """Yield the items, counting them if this is the outermost loop with more than one."""
    progress = watched.get()
    if progress is None or progress.total or len(items) < 2:
        yield from items
        return
    progress.task, progress.done, progress.total = task, 0, len(items)
    progress.loops += 1
    try:
        for item in items:
            yield item
            progress.done += 1
    finally:
        progress.total = 0

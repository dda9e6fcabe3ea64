"""A progress bar on standard error, once work on a terminal has taken a second."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from spcfactors.messages.progress import Progress, watched

DELAY = 1.0


def _draw(progress: Progress, finished: threading.Event) -> None:
    if finished.wait(DELAY):
        return
    from rich import progress as bars
    from rich.console import Console

    columns = (
        bars.TextColumn("{task.description}"),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeRemainingColumn(),
        bars.TextColumn("left"),
    )
    with bars.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False
    ) as bar:
        task = bar.add_task(progress.task, total=None)
        drawn = 0
        while not finished.wait(0.1):
            if progress.total:
                if progress.loops != drawn:  # the last loop's speed says nothing of this one's
                    bar.reset(task, total=progress.total, completed=progress.done)
                    drawn = progress.loops
                bar.update(task, description=progress.task, completed=progress.done, total=progress.total)


@contextmanager
def shown() -> Iterator[None]:
    """Draw the progress of the work inside this block, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    progress, finished = Progress(), threading.Event()
    thread = threading.Thread(target=_draw, args=(progress, finished), daemon=True)
    token = watched.set(progress)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
        watched.reset(token)

"""Writers: each turns a Sheet of finished strings into the text of one format."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from spcfactors.sheet import Sheet


class Format(NamedTuple):
    module: str
    function: str
    suffixes: tuple[str, ...]


# A writer is imported only when it is used.
FORMATS = {
    "text": Format("text", "write", (".txt", ".text")),
    "csv": Format("delimited", "write_csv", (".csv",)),
    "tsv": Format("delimited", "write_tsv", (".tsv", ".tab")),
    "markdown": Format("markdown", "write", (".md", ".markdown")),
    "latex": Format("latex", "write", (".tex", ".ltx")),
    "json": Format("json", "write", (".json",)),
}
PLOT_SUFFIXES = (".png", ".svg", ".pdf")


@dataclass(frozen=True)
class Page:
    """Everything that a writer needs besides the table."""

    command: str
    label: str | None = None
    standalone: bool = False
    text_width_mm: float | None = None
    max_rows: int | None = None
    # The terminal: its width if known, and whether it can show rules and bold.
    screen_columns: int | None = None
    fancy: bool = False


def writer(name: str) -> Callable[["Sheet", Page], str]:
    module = import_module(f"{__name__}.{FORMATS[name].module}")
    found: Callable[[Sheet, Page], str] = getattr(module, FORMATS[name].function)
    return found

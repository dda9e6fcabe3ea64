"""The output formats. Each writer turns a Sheet of finished strings into the text of one format.

`FORMATS` lists them, and `delimited` is the smallest.
"""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from spcfactors.tabulating.sheet import Sheet


class Format(NamedTuple):
    """An output format, and where its writer is."""

    title: str
    module: str
    function: str
    suffixes: tuple[str, ...]
    # People read it, so it has words for names, and says a constant key once.
    for_people: bool = False
    # The options of its page that it takes.
    options: tuple[str, ...] = ()
    is_binary: bool = False
    # Source code always has the long layout, and holds tables but not reports.
    is_code: bool = False
    # Whether a heading can span several columns.
    has_tiers: bool = True


def _language(title: str, module: str, *suffixes: str, options: tuple[str, ...] = ("label",)) -> Format:
    return Format(title, f"code.{module}", "write", suffixes, options=options, is_code=True)


# A writer is imported only when it is used.
FORMATS = {
    "text": Format("text", "text", "write", (".txt", ".text"), for_people=True),
    "csv": Format("CSV", "delimited", "write_csv", (".csv",)),
    "tsv": Format("TSV", "delimited", "write_tsv", (".tsv", ".tab")),
    "markdown": Format(
        "Markdown", "markdown", "write", (".md", ".markdown"), True, ("label", "width"), has_tiers=False
    ),
    "latex": Format("LaTeX", "latex", "write", (".tex", ".ltx"), True, ("label", "standalone", "width", "max_rows")),
    "json": Format("JSON", "json", "write", (".json",)),
    "html": Format("HTML", "html", "write", (".html", ".htm"), True, ("label", "standalone")),
    "xlsx": Format("Excel", "xlsx", "write", (".xlsx",), is_binary=True),
    "python": _language("Python", "python", ".py", options=()),
    "javascript": _language("JavaScript", "javascript", ".js", ".mjs", options=()),
    "typescript": _language("TypeScript", "typescript", ".ts", ".mts", options=()),
    "r": _language("R", "r", ".r"),
    "sql": _language("SQL", "sql", ".sql"),
    "c": _language("C", "c", ".h"),
    "csharp": _language("C#", "csharp", ".cs", options=("label", "namespace")),
    "java": _language("Java", "java", ".java", options=("label", "namespace")),
}
DOCUMENT_FORMATS = [name for name, known in FORMATS.items() if not known.is_code]
PAGE_OPTIONS = {option for known in FORMATS.values() for option in known.options}
PLOT_SUFFIXES = (".png", ".svg", ".pdf")


@dataclass(frozen=True)
class Page:
    """Everything that a writer needs besides the table."""

    command: str
    label: str | None = None
    standalone: bool = False
    text_width_mm: float | None = None
    max_rows: int | None = None
    namespace: str | None = None
    # Whether the table stands alone, with no float or caption.
    is_bare: bool = False
    # For the handbook: fill the page's width, and break wherever a table can.
    is_packed: bool = False
    # The terminal: its width if known, and whether it can show rules and bold.
    screen_columns: int | None = None
    fancy: bool = False


def writer(name: str) -> Callable[["Sheet", Page], str | bytes]:
    """Import the function that writes a format."""
    module = import_module(f"{__name__}.{FORMATS[name].module}")
    found: Callable[[Sheet, Page], str | bytes] = getattr(module, FORMATS[name].function)
    return found

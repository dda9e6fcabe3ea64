"""`spcfactors.table`: any command's table, for a program."""

import decimal
import os
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from spcfactors import commands
from spcfactors._api.keywords import Keywords
from spcfactors.commands.request import Request
from spcfactors.formats import FORMATS, PLOT_SUFFIXES, Page, writer
from spcfactors.inputs import quoting
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError, suggestion
from spcfactors.producing.product import Product
from spcfactors.tabulating.blueprint import Label
from spcfactors.tabulating.sheet import Heading, Sheet
from spcfactors.writing import destinations

# Past this function, the context manager's exit, and the function that the user called.
_CALLER = 4
# Arb keeps one precision for the whole process, so calls take turns. They hold the interpreter's lock anyway.
_ONE_AT_A_TIME = threading.RLock()
if hasattr(os, "register_at_fork"):
    # A child would inherit the lock from a thread that it does not have, so a fork waits its turn too.
    os.register_at_fork(
        before=_ONE_AT_A_TIME.acquire, after_in_parent=_ONE_AT_A_TIME.release, after_in_child=_ONE_AT_A_TIME.release
    )
# What a notebook shows of a larger table.
_SHOWN_ROWS, _SHOWN_COLUMNS = 100, 50


@contextmanager
def _in_python(keywords: Keywords) -> Iterator[None]:
    """Run the engine for a Python caller: errors become ValueError, and notes become warnings.

    The caller's own settings for NumPy and decimal change nothing.
    """
    try:
        with (
            _ONE_AT_A_TIME,
            notes.collecting() as collected,
            np.errstate(all="ignore"),
            decimal.localcontext(decimal.Context(prec=28)),
        ):
            yield
    except InputError as error:
        raise ValueError(keywords.reworded(str(error))) from None
    except ArithmeticError as error:
        raise ValueError(f"these inputs are beyond what can be computed reliably ({error})") from None
    for note in collected:
        warnings.warn(keywords.reworded(note.removeprefix("Note: ")), stacklevel=_CALLER)


def _array(cells: Sequence[str], is_numeric: bool, is_key: bool) -> NDArray[Any]:
    if not is_numeric:
        return np.array(cells, dtype=str)
    if is_key and all(cell.lstrip("-").isdigit() and len(cell) < 19 for cell in cells):
        return np.array(list(map(int, cells)), dtype=np.int64)
    return np.array([float(cell or "nan") for cell in cells])


def _computed(command: str, words: Sequence[str]) -> Product:
    request = Request.of(command, *words)
    request.refuse_conflicts()
    return Product(request, request.built())


class Table:
    """A finished table, as `table` returns it. Its length is its rows, and it is indexed by column."""

    __module__ = "spcfactors"

    def __init__(self, command: str, words: Sequence[str], keywords: Keywords) -> None:
        self._command, self._words, self._keywords = command, words, keywords
        self._kept_product: Product | None = _computed(command, words)
        self._data = self._kept_product.data

    @property
    def _product(self) -> Product:
        """The object that writes the table. A pickle holds only the values, so an unpickled table is computed again."""
        if self._kept_product is None:
            product = _computed(self._command, self._words)
            if list(map(list, product.data.columns)) != self._data.columns:
                raise InputError("the table has changed since it was pickled; call spcfactors.table again")
            self._kept_product = product
        return self._kept_product

    def __getstate__(self) -> dict[str, Any]:
        """Reduce the table to plain lists and strings, so that a later release can read them."""
        return {
            "request": (self._command, list(self._words), self._keywords.without_values()),
            "headings": [(heading.key, heading.numeric) for heading in self._data.headings],
            "columns": list(map(list, self._data.columns)),
            "keys": self._data.stubs,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._command, self._words, given = state["request"]
        self._keywords, self._kept_product = Keywords(commands.load(self._command), given), None
        headings = [Heading(key, Label(key), numeric=numeric) for key, numeric in state["headings"]]
        self._data = Sheet(Label(f"A table of {self._command}"), headings, state["columns"], state["keys"])

    @property
    def columns(self) -> list[str]:
        """The header of the long layout: the keys, and then the quantities."""
        return [heading.key for heading in self._data.headings]

    def __len__(self) -> int:
        return len(self._data.columns[0])

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __getitem__(self, name: str) -> NDArray[Any]:
        """The rounded values of one column. A blank is NaN. Names and exact fractions are text."""
        if name not in self.columns:
            raise KeyError(f"there is no column {name!r}; the columns are {', '.join(self.columns)}")
        data, k = self._data, self.columns.index(name)
        return _array(data.columns[k], data.headings[k].numeric, k < data.stubs)

    def to_dict(self) -> dict[str, NDArray[Any]]:
        """Every column by name, for `pandas.DataFrame` or `polars.DataFrame`."""
        return {name: self[name] for name in self.columns}

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        """Refuse to be an array. `pandas.DataFrame(table)` asks for one, and would otherwise hold the column names."""
        raise TypeError("a table is not an array; write pandas.DataFrame(table.to_dict()), or table[NAME] for a column")

    def _written(self, format: str, path: str | None = None) -> str | bytes:
        if (name := str(format).lower()) not in FORMATS:
            hint = suggestion(name, FORMATS) or f" The choices are {', '.join(FORMATS)}."
            raise InputError(f"there is no format {format!r}.{hint}")
        return writer(name)(self._product.sheet(name), self._product.page(name, path))

    @overload
    def render(self, format: Literal["xlsx"]) -> bytes: ...  # type: ignore[overload-overlap]
    @overload
    def render(self, format: str = "text") -> str: ...
    def render(self, format: str = "text") -> str | bytes:
        """Return what the command writes in this format: text, or bytes for a workbook."""
        with _in_python(self._keywords):
            return self._written(format)

    def save(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write the table whole or not at all, in the format of the extension. .png, .svg and .pdf draw its plot."""
        name = os.path.join(os.curdir, path) if path == destinations.STANDARD_OUTPUT else os.fspath(path)
        with _in_python(self._keywords):
            destinations.check_writable(name, "path", ())
            if format is None and Path(name).suffix.lower() in PLOT_SUFFIXES:
                content: str | bytes = self._product.plot(name)
            else:
                content = self._written(format or destinations.formats_of([name], None)[name], name)
            destinations.write_all({name: content.encode() if isinstance(content, str) else content})

    def _shown(self, format: str) -> tuple[Sheet, Page]:
        """The table as it is displayed. After a pickle that is its stored values, since its files may be gone."""
        if product := self._kept_product:
            return product.sheet(format), product.page(format)
        return self._data, Page(quoting.joined(["spcfactors", self._command, *self._words]))

    def _preview(self, format: str) -> tuple[str, str]:
        """The table in this format, cut to what a notebook can show, and a sentence that says so if it was cut."""
        with _in_python(self._keywords):
            sheet, page = self._shown(format)
            rows, columns = len(sheet.columns[0]), len(sheet.columns)
            shown = [column[:_SHOWN_ROWS] for column in sheet.columns[:_SHOWN_COLUMNS]]
            text = str(writer(format)(replace(sheet, headings=sheet.headings[:_SHOWN_COLUMNS], columns=shown), page))
        if rows <= _SHOWN_ROWS and columns <= _SHOWN_COLUMNS:
            return text, ""
        return text, f"This is the start of {rows:,} rows of {columns:,} columns; print the table to see it all."

    def __str__(self) -> str:
        with _in_python(self._keywords):
            return str(writer("text")(*self._shown("text"))).removesuffix("\n")

    def __repr__(self) -> str:
        return "".join(self._preview("text")).removesuffix("\n")

    def _repr_html_(self) -> str:
        text, remark = self._preview("html")
        return f"{text}<p>{remark}</p>\n" if remark else text


def table(command: str, /, **options: object) -> Table:
    """The table that `spcfactors COMMAND` prints.

    Each keyword is a long option with _ for -, and `lambda_` is --lambda. A value is a number, a sequence, a
    range, an array, or the text that the command takes; a flag is a bool. Bad input raises ValueError, and
    notes become warnings.
    """
    keywords = Keywords(commands.load(str(command)), options)
    with _in_python(keywords):
        return Table(str(command), keywords.words(), keywords)

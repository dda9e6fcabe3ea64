"""`spcfactors.table`: any command's table, for a program."""

import decimal
import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from spcfactors import commands
from spcfactors._api.keywords import Keywords
from spcfactors.commands.request import Request
from spcfactors.formats import FORMATS, PLOT_SUFFIXES, writer
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError, suggestion
from spcfactors.producing.product import Product
from spcfactors.writing import destinations

# Past this function, the context manager's exit, and the function that the user called.
_CALLER = 4


@contextmanager
def _in_python(keywords: Keywords) -> Iterator[None]:
    """The caller's own settings for NumPy and decimal change nothing."""
    try:
        with notes.collecting() as collected, np.errstate(all="ignore"), decimal.localcontext(decimal.Context(prec=28)):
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


class Table:
    """A finished table. As with a data frame, its length is its rows, and it is indexed by column."""

    def __init__(self, product: Product, keywords: Keywords) -> None:
        self._product, self._keywords = product, keywords

    @property
    def columns(self) -> list[str]:
        """The header of the long layout: the keys, and then the quantities."""
        return [heading.key for heading in self._product.data.headings]

    def __len__(self) -> int:
        return len(self._product.data.columns[0])

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __getitem__(self, name: str) -> NDArray[Any]:
        """The rounded values. A blank is NaN. Names and exact fractions are text."""
        if name not in self.columns:
            raise KeyError(f"there is no column {name!r}; the columns are {', '.join(self.columns)}")
        data, k = self._product.data, self.columns.index(name)
        return _array(data.columns[k], data.headings[k].numeric, k < data.stubs)

    def to_dict(self) -> dict[str, NDArray[Any]]:
        """Every column by name, for `pandas.DataFrame` or `polars.DataFrame`."""
        return {name: self[name] for name in self.columns}

    def _written(self, format: str) -> str | bytes:
        if (name := str(format).lower()) not in FORMATS:
            hint = suggestion(name, FORMATS) or f" The choices are {', '.join(FORMATS)}."
            raise InputError(f"there is no format {format!r}.{hint}")
        return writer(name)(self._product.sheet(name), self._product.page(name))

    @overload
    def render(self, format: Literal["xlsx"]) -> bytes: ...  # type: ignore[overload-overlap]
    @overload
    def render(self, format: str = "text") -> str: ...
    def render(self, format: str = "text") -> str | bytes:
        """What the command writes in this format: text, or bytes for a workbook."""
        with _in_python(self._keywords):
            return self._written(format)

    def save(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write it whole or not at all, in the format of the extension. .png, .svg and .pdf draw its plot."""
        name = os.path.join(os.curdir, path) if path == destinations.STANDARD_OUTPUT else os.fspath(path)
        with _in_python(self._keywords):
            destinations.check_writable(name, "path", ())
            if format is None and Path(name).suffix.lower() in PLOT_SUFFIXES:
                content: str | bytes = self._product.plot(name)
            else:
                content = self._written(format or destinations.formats_of([name], None)[name])
            destinations.write_all({name: content.encode() if isinstance(content, str) else content})

    def __repr__(self) -> str:
        return self.render("text").removesuffix("\n")

    def _repr_html_(self) -> str:
        return self.render("html")


def table(command: str, /, **options: object) -> Table:
    """The table that `spcfactors COMMAND` prints.

    Each keyword is a long option with _ for -, and `lambda_` is --lambda. A value is a number, a sequence, a
    range, an array, or the text that the command takes; a flag is a bool. Bad input raises ValueError, and
    notes become warnings.
    """
    keywords = Keywords(commands.load(str(command)), options)
    with _in_python(keywords):
        request = Request.of(command, *keywords.words())
        request.refuse_conflicts()
        return Table(Product(request, request.built()), keywords)

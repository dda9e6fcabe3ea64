"""A request's finished table, in any format."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from spcfactors.commands.request import Request
from spcfactors.commands.shared import command_line
from spcfactors.formats import FORMATS, Page
from spcfactors.formats.footnote import require_words
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.tabulating.plan import ComputedTable, Label, marked
from spcfactors.tabulating.settling import round_table
from spcfactors.tabulating.sheet import Reader, Sheet, long_sheet, wide_sheet

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


class Product:
    """A computed and rounded table, which can be laid out for any format or plotted."""

    def __init__(self, request: Request, built: "Result") -> None:
        """Compute the table. `built` is the request's plans, or a sheet that is ready, such as a report."""
        self._request, self._shared = request, request.shared
        self._table: ComputedTable | None = None
        self._long: Callable[[Reader], Sheet]
        self._wide: Callable[[Reader], Sheet]
        if isinstance(built, Sheet):
            self._long = self._wide = lambda reader: built
            return
        require_words(built[0].wording.parameters)
        self._table = built[0].table()
        notes.add(*built[0].wording.notes)
        texts = round_table(self._table, request.precision)
        self._long = cache(partial(long_sheet, self._table, texts))
        self._wide = cache(partial(wide_sheet, self._table, texts))

    @property
    def data(self) -> Sheet:
        """The table in the long layout, with the names of CSV."""
        return self._long(Reader.PROGRAM)

    def sheet(self, format_name: str) -> Sheet:
        known = FORMATS[format_name]
        is_wide = self._shared.layout == "wide" and not known.is_code
        reader = Reader.PERSON if known.for_people else Reader.WORKBOOK if known.is_binary else Reader.PROGRAM
        sheet = (self._wide if is_wide else self._long)(reader)
        return sheet if self._shared.caption is None else replace(sheet, caption=Label(self._shared.caption))

    def _class_for_file(self, format_name: str, path: str | None) -> str | None:
        """The name that a public Java class must take from the file that it is written to, if there is one."""
        if format_name != "java" or not self._shared.namespace or not path or Path(path).suffix != ".java":
            return None
        from spcfactors.formats.code import java

        name, label = Path(path).stem, self._shared.label
        if java.write.identifier(name) != name:
            raise InputError(f"--namespace: the class is named for its file, and {name!r} cannot name a Java class")
        if label not in (None, name):
            raise InputError(f"--label: with --namespace the class is named for its file, {name}; leave --label out")
        return name

    def page(self, format_name: str, path: str | None = None) -> Page:
        """What a writer needs besides the sheet. `path` is where the text will go."""
        shared, ctx = self._shared, self._request.ctx
        named = self._class_for_file(format_name, path)
        with ctx.scope(cleanup=False):
            command = command_line(ctx, format_name, named)
        width = None if shared.width is None else float(shared.width)
        return Page(command, named or shared.label, shared.standalone, width, shared.max_rows, shared.namespace)

    def plot(self, path: str, has_caption: bool = True) -> bytes:
        from spcfactors.formats.plot import draw, require_matplotlib

        require_matplotlib()
        if self._table is None:
            raise InputError("this list has no curves to plot")
        caption = self._shared.caption
        title = marked(self._table.plan.wording.caption) if caption is None else Label(caption)
        return draw(self._table, title if has_caption else None, Path(path).suffix.lower())

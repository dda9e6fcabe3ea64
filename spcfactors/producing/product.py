"""A request's finished table, in any format."""

from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from spcfactors.commands.request import Request
from spcfactors.commands.shared import command_line
from spcfactors.formats import FORMATS, Page
from spcfactors.formats.footnote import require_words
from spcfactors.inputs.decimals import EXACT, show
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError, blaming
from spcfactors.tabulating import labels
from spcfactors.tabulating.arrangement import LONG, Arrangement, Reader, heading_target, keys_across
from spcfactors.tabulating.blueprint import ComputedTable, Label, marked
from spcfactors.tabulating.pivot import pivot
from spcfactors.tabulating.settling import round_table, with_padded_zeros
from spcfactors.tabulating.sheet import Sheet

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


def _as_percent(cells: list[str]) -> list[str]:
    return [cell and f"{show(Decimal(cell).scaleb(2, EXACT))}%" for cell in cells]


class Product:
    """A computed and rounded table, which can be laid out for any format or plotted."""

    def __init__(self, request: Request, built: "Result") -> None:
        """Compute the table. `built` is the request's blueprints, or a sheet that is ready, such as a report."""
        self._request, self._shared = request, request.shared
        self._caption = self._users("--caption", self._shared.caption)
        self._note = self._users("--note", self._shared.note)
        self._content: ComputedTable | Sheet
        if isinstance(built, Sheet):
            self._content = built
            return
        blueprint = built[0]
        require_words(blueprint.wording.parameters)
        with blaming("--across"):
            across = self._shared.across and keys_across(blueprint, self._shared.across)
        self._precisions = request.precisions(blueprint)
        self._content = table = blueprint.table()
        notes.add(*blueprint.wording.notes)
        self._texts = round_table(table, self._precisions)
        headings = {}
        for name, _, text in (heading.partition("=") for heading in self._shared.heading):
            with blaming("--heading"):
                headings[heading_target(blueprint, table.rows.levels, name.strip())] = labels.users(
                    text, self._shared.math
                )
        across = () if self._shared.layout == "long" else across
        self._arrangement = Arrangement(across, self._shared.transpose, not self._shared.no_tiers, headings)

    def _users(self, flag: str, text: str | None) -> Label | None:
        with blaming(flag):
            return None if text is None else labels.users(text, self._shared.math)

    @property
    def data(self) -> Sheet:
        """The table in the long layout, with the names of CSV."""
        table = self._content
        return table if isinstance(table, Sheet) else pivot(table, self._texts, LONG, Reader.PROGRAM)

    def _laid_out(self, format_name: str) -> Sheet:
        known, table = FORMATS[format_name], self._content
        if isinstance(table, Sheet) or known.is_code:
            return self.data
        if not (known.for_people or known.is_binary):
            return pivot(table, self._texts, self._arrangement._replace(has_tiers=True), Reader.PROGRAM)
        arrangement = self._arrangement._replace(has_tiers=self._arrangement.has_tiers and known.has_tiers)
        texts = with_padded_zeros(table, self._texts, self._precisions)
        if known.for_people:
            texts = [
                _as_percent(its) if field.is_percent else its for field, its in zip(table.fields, texts, strict=True)
            ]
        return pivot(table, texts, arrangement, Reader.PERSON if known.for_people else Reader.WORKBOOK)

    def sheet(self, format_name: str) -> Sheet:
        sheet = self._laid_out(format_name)
        if self._note is not None or self._shared.no_note or self._shared.bare:
            sheet = replace(sheet, legend=[self._note] if self._note else [], unstated=())
        return replace(
            sheet, caption=self._caption or sheet.caption, groups=None if self._shared.no_tiers else sheet.groups
        )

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
        return Page(
            command, named or shared.label, shared.standalone, width, shared.max_rows, shared.namespace, shared.bare
        )

    def plot(self, path: str, has_caption: bool = True) -> bytes:
        from spcfactors.formats.plot import draw, require_matplotlib

        require_matplotlib()
        if isinstance(self._content, Sheet):
            raise InputError("this list has no curves to plot")
        title = self._caption or marked(self._content.blueprint.wording.caption)
        return draw(self._content, title if has_caption else None, Path(path).suffix.lower())

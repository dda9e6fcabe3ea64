"""The words over a pivot's columns and beside its rows: the names of keys, levels and value columns."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby

from spcfactors.inputs.decimals import percent, show
from spcfactors.inputs.domains import Level
from spcfactors.tabulating.arrangement import NAMES, Arrangement, Reader
from spcfactors.tabulating.blueprint import Axis, Field, Label, Rows, marked
from spcfactors.tabulating.labels import joined
from spcfactors.tabulating.sheet import Heading

# A key at one of its levels.
Setting = tuple[Axis, Level]
_BACKSLASH = Label(" \\ ", r" $\backslash$ ")


def _aligned(texts: list[str]) -> list[str]:
    """Pad numbers to the same decimals, so that they line up on the point."""
    plain = {text: Decimal(text) for text in texts if text != "inf" and "e" not in text}
    places = max((len(text.partition(".")[2]) for text in plain), default=0)
    return [f"{plain[text]:.{places}f}" if places and text in plain else text for text in texts]


class Headings:
    """Makes the headings of one sheet."""

    def __init__(self, rows: Rows, arrangement: Arrangement, reader: Reader) -> None:
        self._rows, self._reader, self._has_tiers = rows, reader, arrangement.has_tiers
        self._own = {} if reader is Reader.PROGRAM else arrangement.headings

    def _key(self, axis: Axis) -> Label:
        return self._own.get(axis.name) or Label(axis.name, axis.tex)

    def _level(self, axis: Axis, level: Level) -> Label:
        is_percent = axis.is_percent and self._reader is Reader.PERSON
        text = percent(Decimal(level)) if is_percent else axis.name_title(show(level))
        return self._own.get((axis.name, level)) or Label(text)

    def setting(self, axis: Axis, level: Level) -> Label:
        """Label a key at one level, as in `n = 5`."""
        return self._own.get((axis.name, level)) or joined([self._key(axis), " = ", self._level(axis, level)])

    def _brief_setting(self, axis: Axis, level: Level) -> Label:
        return self._level(axis, level) if axis.read_name else self.setting(axis, level)

    def _symbol(self, field: Field) -> Label:
        # Under the tier "Range", range_mean reads as mean.
        return self._own.get(field.name) or Label(field.name.removeprefix(f"{field.spanner.lower()}_"), field.tex)

    def full_name(self, field: Field) -> Label:
        """Label a value column where it has no tier over it. Such a tier may be part of its name: Range mean."""
        if field.name in self._own or not field.spanner or field.over_spanner:
            return self._symbol(field)
        return Label(field.name, f"{field.spanner} {field.tex if '$' in field.tex else field.tex.lower()}")

    def _needs_its_name(self, axis: Axis) -> bool:
        """Whether a key's name is shown over its levels.

        It is omitted if the user renamed every level but not the key.
        """
        return axis.name in self._own or any((axis.name, x) not in self._own for x in self._rows.levels[axis.name])

    def of_key(self, axis: Axis) -> tuple[Heading, list[str]]:
        """Return the heading of a key's column, and the text of each of its levels."""
        levels = self._rows.levels[axis.name]
        texts = list(map(show, levels))
        if axis.read_name and self._reader is Reader.PERSON:
            texts = list(map(axis.name_title, texts))
        elif axis.is_percent and self._reader is Reader.PERSON:
            texts = [f"{text}%" for text in _aligned([percent(Decimal(level))[:-1] for level in levels])]
        elif not axis.read_name and self._reader is not Reader.PROGRAM:
            texts = _aligned(texts)
        own = {k: label for k, x in enumerate(levels) if (label := self._own.get((axis.name, x)))} if self._own else {}
        for k, label in own.items():
            texts[k] = label.plain
        symbols, is_numeric = {label.plain: label for label in own.values()}, not (axis.read_name or own)
        return Heading(axis.name, self._key(axis), (), is_numeric, "'" * bool(axis.read_name), symbols), texts

    def of_names(self, fields: Sequence[Field]) -> tuple[Heading, list[str]]:
        """Return the heading and the cells of the column that names the value columns of a transposed table."""
        if self._reader is Reader.PROGRAM:
            return Heading(NAMES, Label(NAMES), numeric=False), [field.name for field in fields]
        labels = list(map(self.full_name, fields))
        symbols = {label.plain: label for label in labels}
        heading = Heading(NAMES, self._own.get(NAMES) or Label(""), numeric=False, symbols=symbols)
        return heading, [label.plain for label in labels]

    def of_levels(self, settings: Sequence[Setting], over_all: Field | None = None) -> Heading:
        """Head a column by its levels alone. `over_all` is the table's value column, if that needs saying."""
        key, (axis, level) = " ".join(f"{axis.name}={show(level)}" for axis, level in settings), settings[-1]
        top = (self.full_name(over_all),) if over_all and self._has_tiers else ()
        if len(settings) == 1:
            is_named = self._has_tiers and self._needs_its_name(axis)
            return Heading(key, self._level(axis, level), (*top, self._key(axis)) if is_named else top)
        if not self._has_tiers:
            return Heading(key, joined((self.setting(*setting) for setting in settings), ", "))
        *outer, inner = (self._brief_setting(*setting) for setting in settings)
        return Heading(key, inner, (*top, *outer))

    def of_field(self, field: Field, settings: Sequence[Setting] = (), has_stub: bool = True) -> Heading:
        """Head a column by its value column, at some levels of the keys across the top."""
        key = " ".join([field.name, *(f"{axis.name}={show(level)}" for axis, level in settings)])
        if not self._has_tiers:
            label_of = self._brief_setting if len(settings) == 1 else self.setting
            if not settings:
                return Heading(key, self.full_name(field))
            levels = joined((label_of(*setting) for setting in settings), ", ")
            return Heading(key, joined([self.full_name(field), " (", levels, ")"]))
        # A chart's headings are left out under a key's, since they would repeat at each level.
        own = (field.over_spanner, field.spanner) if not settings or not field.over_spanner else ()
        tiers = [self._brief_setting(*setting) for setting in settings]
        if len(settings) == 1 and has_stub:
            ((axis, level),) = settings
            if not axis.read_name and len(self._rows.levels[axis.name]) > 1 and self._needs_its_name(axis):
                tiers = [self._key(axis), self._level(axis, level)]
        return Heading(key, self._symbol(field), (*tiers, *(marked(text) for text in own if text)))

    def corner(self, stub: Heading | None, across: Axis) -> Heading | None:
        """Add the key across the top to the last heading at the left, as in `n \\ p`, where no tier can name it."""
        if stub is None or self._has_tiers or not self._needs_its_name(across):
            return stub
        parts = [stub.label, _BACKSLASH] if stub.label.plain else []
        return stub._replace(label=joined([*parts, self._key(across)]))

    def groups(self, fields: Sequence[Field]) -> Label | None:
        """Say in a line which value columns belong to which chart, or return None if none belongs to one."""
        sentences = []
        for chart, members in groupby((field for field in fields if field.over_spanner), lambda f: f.over_spanner):
            uses = [
                joined([joined(map(self._symbol, its), ", "), f" ({use.lower()})"])
                for use, its in groupby(members, lambda field: field.spanner)
            ]
            sentences.append(joined([marked(chart), ": ", joined(uses, "; "), "."]))
        return joined(sentences, " ") if sentences else None

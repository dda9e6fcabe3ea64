"""A table laid out as finished strings: all that a writer sees. `pivot` makes one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from spcfactors.inputs.domains import Level
from spcfactors.tabulating.blueprint import Label


class Heading(NamedTuple):
    """The header of one column."""

    # The header in CSV, TSV and JSON.
    key: str
    label: Label
    # The headings that span this column and its neighbours, the outermost first.
    tiers: tuple[Label, ...] = ()
    numeric: bool = True
    # For a column of users' own text: what goes before a cell that a spreadsheet would run as a formula.
    guard: str = ""
    # For a column of words: the label of each cell that holds mathematics, by its plain text.
    symbols: Mapping[str, Label] = {}

    def label_of(self, cell: str) -> Label:
        return self.symbols.get(cell) or Label(cell)


@dataclass(frozen=True)
class Sheet:
    """A table as finished strings."""

    caption: Label
    headings: Sequence[Heading]
    columns: Sequence[Sequence[str]]
    # The first `stubs` columns name the row; the first `panels` of those may name a whole panel instead.
    stubs: int
    panels: int = 0
    # The lines of the note that say what the values are.
    legend: Sequence[Label] = ()
    parameters: Mapping[str, Level] = field(default_factory=dict)
    # The parameters that the note must add in words. None stands for all of them.
    unstated: Sequence[str] | None = None
    # Keys that are the same in every row, and so have no column, each as in "m = 5".
    constants: Sequence[Label] = ()
    # Where tiers cannot be shown: a line that says which columns they would span.
    groups: Label | None = None

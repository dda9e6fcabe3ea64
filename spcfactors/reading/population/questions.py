"""The refusal that asks how a file is to be read, with the options that give each answer."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple, Self

from spcfactors.inputs.quoting import joined
from spcfactors.messages.errors import InputError
from spcfactors.reading.grid import Line
from spcfactors.reading.population.cells import Area, letters

# The corner of the table that a question shows. It fits a terminal of 100 columns.
_SHOWN_LINES, _SHOWN_COLUMNS, _SHOWN_CHARACTERS = 6, 7, 11


class Choices(NamedTuple):
    """The options that say how to read a file: --column, --weight-column, --lines and --cells."""

    columns: Sequence[str] = ()
    weight_column: str | None = None
    lines: Sequence[range] = ()
    cells: Sequence[Area] = ()

    @property
    def wanted_lines(self) -> Sequence[range]:
        return self.lines or [area.lines for area in self.cells]

    def added(self, more: Self) -> "Choices":
        """Return the choices that hold when more options are added to the command."""
        if more.cells:
            return more
        columns = list(dict.fromkeys((*self.columns, *more.columns)))
        return Choices(columns, more.weight_column or self.weight_column, more.lines or self.lines)

    def options(self) -> str:
        words = [word for name in self.columns for word in ("--column", name)]
        if self.weight_column is not None:
            words += ["--weight-column", self.weight_column]
        if self.lines:
            words += ["--lines", ",".join(map(_as_a_list, self.lines))]
        if self.cells:
            words += ["--cells", ",".join(map(str, self.cells))]
        return joined(words)


class Answer(NamedTuple):
    """One way to read a file: the options to add, and what they mean where that is not plain."""

    choices: Choices
    meaning: str = ""
    # The options that name the columns, to be added if fewer lines would not lead to the same ones.
    columns: Choices | None = None


class Question(InputError):
    """A file can be read in several ways. `read_population` tries each answer and writes the message."""

    def __init__(self, doubt: str, answers: Sequence[Answer] = ()) -> None:
        super().__init__(doubt)
        self.answers = answers


def _as_a_list(lines: range) -> str:
    if len(lines) == 1:
        return str(lines[0])
    return f"{lines[0]}:{lines[-1]}" + (f":{lines.step}" if lines.step > 1 else "")


def is_safe_in_any_shell(name: str) -> bool:
    return bool(re.fullmatch(r"""[^-"$`%!\\\n“”„][^"$`%!\\\n“”„]{0,39}""", name)) and name.isprintable()


def only_lines(numbers: Iterable[int]) -> Choices:
    """Return the --lines that holds just these lines."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        run = runs[-1] if runs else []
        if (len(run) > 1 and number - run[-1] == run[1] - run[0]) or len(run) == 1:
            run.append(number)
        elif len(run) == 2 and run[1] - run[0] > 1:  # two lines are no progression yet
            runs.append([run.pop(), number])
        else:
            runs.append([number])
    return Choices(lines=[range(run[0], run[-1] + 1, run[1] - run[0] if run[1:] else 1) for run in runs])


def lines_without(span: range, left_out: Collection[int]) -> Choices:
    """Return the value of --lines that selects a span of lines except for some."""
    edges = [span.start - 1, *sorted(left_out), span.stop]
    blocks = [range(before + 1, after) for before, after in pairwise(edges) if after > before + 1]
    periods = {b.start - a.start for a, b in pairwise(blocks)}
    if len(periods) == 1 == len(set(map(len, blocks))) and len(blocks[0]) < len(blocks):
        (period,) = periods  # a summary follows each subgroup, so one progression takes each place in them
        return Choices(lines=[range(first, blocks[-1].stop, period) for first in blocks[0]])
    return Choices(lines=blocks)


def top_left(lines: Sequence[Line]) -> list[str]:
    """Draw the top left of a table, with the column letters and line numbers that --cells takes."""
    lines = lines[:_SHOWN_LINES]
    filled = sorted({k for line in lines for k, cell in enumerate(line.cells) if cell})
    columns = filled[:_SHOWN_COLUMNS]

    def shown(cell: str) -> str:
        # A backquote would look like an option, and e0 only marks a workbook's number as such.
        text = "".join(c if c.isprintable() and c != "`" else " " for c in re.sub(r"(?<=\.\d{3})e0$", "", cell))
        return text if len(text) <= _SHOWN_CHARACTERS else text[: _SHOWN_CHARACTERS - 2] + ".."

    rows = [["", *map(letters, columns)], *([str(x.number), *(shown(x.cell(k)) for k in columns)] for x in lines)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    texts = ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) for row in rows]
    if len(filled) > len(columns):
        texts[0] += f"  and so on, to {letters(filled[-1])}"
    return [f"  {text}".rstrip() for text in texts]

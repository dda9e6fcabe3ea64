"""The names that stand beside a run: its field in a record, its variable, or its column's header."""

import re

from spcfactors.audit.by_header.names import plain
from spcfactors.audit.by_value.lanes import Lane
from spcfactors.audit.by_value.runs import Run
from spcfactors.reading.literals import FACTOR_NAME, SHORT_NAMES, Literals

_CELL_ENDS = ("</td>", "|", "\t", "&", ";", ",")
_SIZE_NAME = re.compile(r"\W*(n|((sub)?group|sample)[ _]?size)[\"'$*]* *[,;:=|&\t ]", re.IGNORECASE)
_TAG = re.compile(r"<[^<>]*>")
_NAMES = "|".join(f"{name[0]}_?{name[1]}" for name in sorted(SHORT_NAMES))
# A factor's name, an assignment, and whatever opens a list: `D3: list[float] = np.array([` or `"D3": {"`.
NAME_BEFORE_A_VALUE = re.compile(
    rf"(?<![A-Za-z0-9])((?i:{_NAMES}))(?:_[A-Za-z]+)?"
    r"""[\]\["'$*]* *(?::[^=\n]{1,30}=|<-|:?=|:|(?= \{))(?:[\s"'{\[\](&]|new |[A-Za-z_.]+(?=[(\[]))*$"""
)
# A factor's name with a value or a list assigned to it.
_IS_CODE = re.compile(rf"""(?<![A-Za-z0-9])(?i:{_NAMES})\w*[\]\["']* *(?::[^=\n]{{1,30}}=|<-|:?=|: *[\[{{(\d])""")
_MOST_PLACEHOLDERS = 8
# Names that some books and standards give to what we call the second.
_PUBLISHED = {("d1", "d3"), ("A1", "A"), ("A1", "A3")}


def _names_in(text: str, most: int = 200) -> list[str]:
    names = (found.replace("_", "") for found in FACTOR_NAME.findall(plain(text[-most:])))
    return [name for name in names if name.lower() in SHORT_NAMES]


def _last_words(gap: str) -> str:
    """The last statement or cell of some text that has letters in it."""
    pieces = re.split(r"[;\n|]|,\s|</tr>|\\\\", gap)
    return next((piece for piece in reversed(pieces) if re.search(r"[A-Za-z]", re.sub(r"</?\w+>", "", piece))), "")


def _declaration(literals: Literals, run: Run) -> str:
    """Return the words that introduce a run's list, such as its variable's name. Leading padding values are skipped."""
    at = run.items[0].at + (run.key_offset if run.key_offset and -run.stride < run.key_offset < 0 else 0)
    inside = set(literals.shape(run.items[0].at, run.stride))
    for _ in range(_MOST_PLACEHOLDERS):
        follows_a_value = at > 0 and literals.places[at - 1] > 1 and literals.values[at - 1] > 0
        if at == 0 or literals.shape(at - 1, 1)[0] not in inside or (follows_a_value and at < run.items[0].at):
            return _last_words(literals.before(at))
        at -= 1
    return ""


def _plain_line(literals: Literals, line: int, stop: int | None = None) -> str:
    """A line, as far as `stop`, with HTML's header cells made plain ones, since any row may mix the two."""
    end = literals.start_of_line(line + 1) if stop is None else stop
    return literals.code[literals.start_of_line(line) : end].replace("</th>", "</td>")


def _header(literals: Literals, run: Run) -> str:
    """The cell above the run's column, where each item has a line of its own."""
    first = run.items[0].at
    line = literals.line_of(first)
    if literals.line_of(run.items[1].at) != line + 1:
        return ""
    lane = Lane(literals, first, run.stride)
    # The run may start some rows down. The dashes of a rule are placeholders, and no row.
    while (up := lane.next(first, -1)) is not None and literals.line_of(up) == line - 1 and literals.values[up] >= 0:
        first, line = up, line - 1
    if literals.starts[first] - literals.start_of_line(line) > 1000:
        return ""
    for above in range(line - 1, max(0, line - 5), -1):
        text = _plain_line(literals, above)[:1000]
        if _IS_CODE.search(_TAG.sub("", text)):
            return ""  # another list, which has its own name
        if _names_in(text, most=1000) and (end := next((end for end in _CELL_ENDS if end in text), None)):
            if end == "</td>" and text.count(end) != _plain_line(literals, line).count(end):
                return ""  # a cell spans rows or columns, so counting does not find the column
            cells, place = text.split(end), _plain_line(literals, line, literals.starts[first]).count(end)
            return cells[place] if run.stride <= len(cells) <= run.stride + 3 and place < len(cells) else ""
    return ""


def names_beside(literals: Literals, run: Run) -> list[str]:
    """The names of constants that stand beside a run."""
    if run.stride > 1 and (own := _names_in(_last_words(literals.before(run.items[1].at)))):
        return own
    if run.stride > 1 and (header := _names_in(_header(literals, run))):
        return header
    is_alone = run.stride == 1 or (run.stride == 2 and run.key_offset is not None)
    return _names_in(_declaration(literals, run)) if is_alone else []


def contradicts_the_sizes(literals: Literals, run: Run) -> bool:
    """Whether the run's lines start with a column headed n, which gives it other sizes than its own."""
    first, last = run.items[0], run.items[-1]
    line = literals.line_of(first.at)
    if run.has_sizes or run.series.family.along != "n" or line == literals.line_of(last.at):
        return False
    if (key := literals.first_on(line)) is None or literals.whole(key) in (None, first.size):
        return False
    label = literals.code[literals.start_of_line(line) : literals.starts[key]]
    while line > 1 and not re.search("[A-Za-z]", _TAG.sub("", label)):
        line -= 1
        label = literals.code[literals.start_of_line(line) : literals.start_of_line(line + 1)][:200]
    return bool(_SIZE_NAME.match(_TAG.sub(" ", label)))


def fits(name: str, held: str) -> bool:
    """Whether a name in the file matches the column `held`. It may be in capitals, and d2 is accepted for d2star."""
    return name.lower() in held.lower()


def is_another_name_for(name: str, held: str) -> bool:
    return fits(name, held) or (name, held) in _PUBLISHED

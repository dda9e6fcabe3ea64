"""What the headers of a document's tables claim, where the values under them bear it out."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from spcfactors.audit import index, thresholds
from spcfactors.audit.claims import Cell, Claim, Place, grouped
from spcfactors.audit.judging.comparing import compare, is_quick
from spcfactors.catalogue.auditables import Auditable
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.reading.grid import Grid
from spcfactors.reading.literals import Literals
from spcfactors.reading.numbers import is_number
from spcfactors.tabulating.blueprint import Blueprint
from spcfactors.tabulating.symbols import GREEK_NAMES

_DOCUMENTS = (".md", ".markdown", ".rmd", ".qmd", ".mdx", ".tex", ".ltx", ".html", ".htm")
_DATA_FILES = (".csv", ".tsv", ".tab", ".txt", ".text", ".rst", ".json", "-")
_HEADER_LINES = 4
_DECIMALS = re.compile(r"[.,]\d\d(?:.{0,200}?[.,]\d\d)+", re.DOTALL)
_MARKUP = re.compile(r"</?su[bp]>|[_{}$\\^]|mathrm")


def _words(header: str) -> set[str]:
    text = _MARKUP.sub("", header if header.isascii() else unicodedata.normalize("NFKC", header)).lower()
    if not text.isascii():
        text = "".join(GREEK_NAMES.get(character, character) for character in text)
    joined = re.sub(r"[./]", "", text).replace("*", "star")
    return set(re.findall(r"[a-z0-9]+", f"{text} {joined}"))


def _subjects(header: str, has_levels: bool, document: str) -> list[Auditable]:
    """Return the known tables whose key words appear in a header. `document` is the whole text, in lower case."""
    words = _words(header) | ({index.ANY_LEVELS} if has_levels else set())
    fitting = (subject for subject, groups in index.header_words() if all(group & words for group in groups))
    return [subject for subject in dict.fromkeys(fitting) if subject.mention in document]


def _may_hold_a_header(text: str) -> bool:
    """Whether the words just before any cluster of decimals could head a known table."""
    document = text.lower()
    clusters = (found.start() for found in _DECIMALS.finditer(text))
    return any(_subjects(text[max(0, start - thresholds.HEADER_WITHIN) : start], True, document) for start in clusters)


def _is_worth_reading(text: str, name: str) -> bool:
    most = thresholds.LARGEST_DOCUMENT if name.lower().endswith(_DOCUMENTS) else thresholds.LARGEST_DATA_FILE
    return name.lower().endswith(_DOCUMENTS + _DATA_FILES) and len(text) <= most and _may_hold_a_header(text)


def _is_taken(grid: Grid, taken: Counter[int]) -> bool:
    """Whether the search by value has already claimed as many of a table's cells as it has decimals."""
    rows = [line for line in grid.lines if is_number(line.cells[0])] or grid.lines[1:]
    columns = [[line.cell(k) for line in rows] for k in range(1, max((len(line.cells) for line in rows), default=0))]
    # A column that mostly repeats itself is of keys, or of zeros.
    varied = (column for column in columns if len(column) < 8 or 4 * len(set(column)) > len(column))
    decimals = sum(is_number(cell) and not cell.isalnum() for column in varied for cell in column)
    lines = {line.line_of(k) for line in rows for k in range(len(line.cells))}
    return sum(taken[number] for number in lines) >= decimals


def _digits(cell: Cell) -> int:
    """Count the significant figures of a value that are evidence. The first is not, since any similar number has it."""
    assert isinstance(cell.value, Decimal)
    figures = "".join(map(str, cell.value.as_tuple().digits)).rstrip("0")
    # Many columns tend to 1.
    return min(4, len(figures.lstrip("9") if cell.value.adjusted() == -1 else figures) - 1)


def _borne_out(blueprint: Blueprint, cells: Sequence[Cell]) -> tuple[set[object], float]:
    """Return the columns in which at least half of the values are right, and the evidence that they give."""
    telling = [cell for cell in cells if isinstance(cell.value, Decimal) and _digits(cell) > 0]
    for tried in (telling[:: 1 + len(telling) // thresholds.SAMPLED_CELLS], telling):
        if not tried or not is_quick(blueprint, tried):
            return set(), 0
        compared = compare(Claim(blueprint, tried))
        far = {id(found.cell) for found in compared.differences if found.exceeds(1)}
        if 2 * (len(far) + len(tried) - compared.checked) > len(tried):
            return set(), 0
    balance: Counter[object] = Counter()
    for cell in telling:
        balance[cell.run] += -1 if id(cell) in far else 1
    kept = {run for run, agreeing in balance.items() if agreeing >= 0}
    credits = (-thresholds.COST_OF_A_TYPO if id(cell) in far else _digits(cell) for cell in telling if cell.run in kept)
    return kept, sum(credits) - thresholds.COST_OF_A_READING


def _claim(name: str, grid: Grid, subject: Auditable) -> Claim | None:
    """Read a table as one known quantity, and return the claim if its values support that."""
    from spcfactors.audit.by_header.matching import match
    from spcfactors.reading.source import Source

    try:
        for table in match(Source(name, [grid], None), index.blueprints_of(subject)).tables:
            blueprint = table.words.blueprint
            kept, evidence = _borne_out(blueprint, [] if table.is_guess else table.cells)
            if kept:
                counts = [
                    len({cell.key[k] for cell in table.cells if cell.run in kept}) for k in range(len(blueprint.axes))
                ]
                down = max(
                    zip(blueprint.axes, counts, strict=True), key=lambda p: (p[0].name != blueprint.wide.across, p[1])
                )
                cells = [cell._replace(is_excused=cell.run not in kept) for cell in table.cells]
                return Claim(blueprint, cells, evidence, subject.has_one_meaning, subject=subject, along=down[0].name)
    except (InputError, ArithmeticError):
        pass  # the header has its words, but is not its header
    return None


def _best_claim(name: str, grid: Grid, subjects: Sequence[Auditable]) -> Claim | None:
    """The claim of the first subject that fits the table. The first lines are enough to rule most out."""
    top = replace(grid, lines=grid.lines[: _HEADER_LINES + thresholds.SAMPLED_CELLS])
    for subject in subjects if max(len(line.cells) for line in top.lines) <= thresholds.LONGEST_STRIDE else ():
        claim = _claim(name, top, subject)
        if claim and len(top.lines) < len(grid.lines):
            claim = _claim(name, grid, subject)
        if claim and claim.evidence >= thresholds.TO_REPORT:
            return claim
    return None


def _located(text: str, claim: Claim) -> Iterator[Cell]:
    """Yield each cell with its position in the text.

    The position is certain only if its line has as many literals with that value as it has such cells.
    """
    claim.mark = "," if any("," in cell.text for cell in claim.cells) else "."
    literals = Literals(text, claim.mark)
    written = grouped(range(len(literals)), lambda at: (literals.line_of(at), literals.values[at]))
    seen: Counter[tuple[int, object]] = Counter()
    wanted = Counter((cell.place.line, cell.value) for cell in claim.cells)
    for cell in claim.cells:
        line, value = identity = cell.place.line, cell.value
        found = written.get((line, float(value)), []) if isinstance(value, Decimal) and not cell.percent else []
        if len(found) == wanted[identity]:
            at = found[seen[identity]]
            seen[identity] += 1
            place, spelling = Place(*literals.position(at), span=literals.span(at)), literals.spelling(at)
            yield cell._replace(place=place, text=spelling.replace(claim.mark, "."))
        else:
            place = Place(*literals.position(found[0])) if found else cell.place
            yield cell._replace(place=place, text=str(value))


def claims(text: str, name: str, taken: Collection[Cell]) -> list[Claim]:
    """Return the claims that a document's headers make, without the cells that are already `taken`."""
    if not _is_worth_reading(text, name):
        return []
    from spcfactors.reading import source

    found, document, by_line = [], text.lower(), Counter(cell.place.line for cell in taken)
    places, values = {cell.place for cell in taken}, {cell.value for cell in taken}
    with notes.collecting():  # what a reader leaves out is still searched by value
        try:
            grids = source.tables_in(source.tidied(text), name)
        except InputError:
            return []
        for grid in (grid for grid in grids if grid.lines and not _is_taken(grid, by_line)):
            head = [line for line in grid.lines[:_HEADER_LINES] if not is_number(line.cells[0])]
            words = [cell for line in head for cell in line.cells] + [line.cells[0] for line in grid.lines]
            has_levels = any("=" in cell or is_number(cell) for line in head for cell in line.cells[1:])
            if claim := _best_claim(name, grid, _subjects(" ".join([grid.title, *words]), has_levels, document)):
                new = [cell for cell in _located(text, claim) if _is_new(cell, places, values, by_line)]
                claim.cells = [cell for cell in new if not cell.is_excused]
                claim.unjudged = [cell.place for cell in new if cell.is_excused and cell.value]
                found += [claim] if claim.cells else []
    return found


def _is_new(cell: Cell, places: Collection[Place], values: Collection[object], by_line: Counter[int]) -> bool:
    """Whether no other claim has this cell. A cell whose position is unknown is matched by its value."""
    if cell.place.span:
        return cell.place not in places
    return not by_line[cell.place.line] and cell.value not in values

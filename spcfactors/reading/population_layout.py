"""Where in a file a population is: its lines, its column of values, and its column of weights if any."""

import re
import unicodedata
from collections import Counter
from typing import NamedTuple

from spcfactors.decimals import shortened
from spcfactors.errors import InputError, blaming
from spcfactors.reading.lines import SPACES, Line
from spcfactors.reading.numbers import is_absent, is_comment, is_error, is_number
from spcfactors.reading.source import Source

_WORDS = {
    "running": "cumulative cum cdf kumuliert",
    "index": "sample no nr num id index idx part row obs observation serial piece item seq date time datum unnamed "
    "subgroup batch lot day trial",
    "count": "count counts freq frequency frequencies n tally qty quantity anzahl haufigkeit effectif frecuencia",
    "weight": "p f pr prob probability probabilities pmf weight weights percent percentage pct proportion share "
    "wahrscheinlichkeit probabilite anteil",
    "value": "x value values reading readings measurement wert messwert valeur valor",
}
_TOTALS = re.compile(r"\W*(total|totals|sum|summe|gesamt|all|mean|average|sd|stdev|min|max|n)\W*", re.IGNORECASE)


class Located(NamedTuple):
    body: list[Line]
    width: int
    values: int
    weights: int | None
    # What the header calls the weights: "count", "weight", or neither.
    role: str | None


def _role(header: str) -> str | None:
    """What a column holds, going by the words of its header."""
    text = unicodedata.normalize("NFKD", header).encode("ascii", "ignore").decode().lower()
    text = re.sub(r"\b(number|no\.?|#) of\b", "count", text).replace("#", " no ")
    # A unit in brackets tells nothing, and makes "Weight (g)" a measurement.
    named, unit = re.match(r"([^(\[]*)[(\[]?([^)\]]*)", text).groups()  # type: ignore[union-attr]
    words = re.findall("[a-z]+", named)
    if "weight" in words and unit.strip() not in ("", "%"):
        return "value"
    roles = [role for role, known in _WORDS.items() if set(words) & set(known.split())]
    if "index" in roles and len(roles) > 1:
        roles.remove("index")
    if "%" in text and roles[:1] in ([], ["count"]):
        return "weight"
    return "weight" if roles[:1] == ["count"] and {"rel", "relative"} & set(words) else next(iter(roles), None)


def _has_numbers(line: Line) -> bool:
    return any(map(is_number, line.cells))


def _upright(source: Source) -> list[Line]:
    """Values in a row, with their weights beneath as in Burr's paper, are turned into columns."""
    rows = [line for line in source.lines if sum(map(is_number, line.cells)) > 2]
    numeric = [line for line in source.lines if _has_numbers(line) and not _is_prose(line, source)]
    labelled = len(rows) == 2 and all(not is_number(line.cells[0]) for line in rows)
    if rows != numeric or not (labelled or (len(rows) == 1 and rows[0] is source.lines[0])):
        return source.lines
    width = max(len(line.cells) for line in rows)
    return [Line(rows[0].number, [line.cell(k) for line in rows]) for k in range(width)]


def _is_prose(line: Line, source: Source) -> bool:
    """A title or a footnote, even one that holds a number."""
    if is_comment(line.cells[0]):
        return True
    words = [
        cell
        for cell in line.cells
        if re.match(r"(?!\d).*[^\W\d_]{2}", cell) and not (is_number(cell) or is_error(cell))
    ]
    if source.delimiter == SPACES:
        return len(words) > 1 or (len(words) == 1 and not is_number(line.cells[0]))
    return bool(words) and not _has_numbers(line)


def _header_and_body(source: Source) -> tuple[Line | None, list[Line]]:
    lines = _upright(source)
    start = next((k for k, line in enumerate(lines) if _has_numbers(line) and not _is_prose(line, source)), None)
    if start is None:
        raise InputError(f"{source.name}: it holds no numbers")
    # "Year,2024" above the header is a title too.
    for k in range(start, min(len(lines) - 2, start + 8)):
        if is_number(lines[k].cells[0]) or not lines[k].cells[0]:
            break
        if not _has_numbers(lines[k + 1]) and _has_numbers(lines[k + 2]):
            start = k + 2
            break
    while start and _is_spoilt_reading(lines[start - 1], has_header=start > 1):
        start -= 1
    header = lines[start - 1] if start else None
    body = [
        line for line in lines[start:] if not is_comment(line.cells[0]) and not (header and line.cells == header.cells)
    ]
    while len(body) > 1 and (_is_prose(body[-1], source) or _is_total(body[-1])) and not is_absent(body[-1].cells[0]):
        footer = body.pop()
        if any(map(str.isdigit, "".join(footer.cells))):
            source.notes.append(f"Note: line {footer.number} was read as a footnote or a total, and left out.")
    return header, body


def _is_spoilt_reading(line: Line, has_header: bool) -> bool:
    """A bad first reading must be reported, not taken for the header."""
    text = " ".join(line.cells).strip()
    mistyped = re.fullmatch(r"[+-]?\d[\d.,]*\S{0,2}[\d.,]*", text)
    worded = re.fullmatch(r"\S+ ?\d+[.,]\d+", text) or is_absent(text)
    return bool(is_error(text) or mistyped or (has_header and worded))


def _is_total(line: Line) -> bool:
    return bool(_TOTALS.fullmatch(line.cells[0]))


def _is_one_column(source: Source, header: Line | None, body: list[Line]) -> bool:
    """Whether lines such as 10,01 are single readings, and not a value and a count."""
    pairs = [line.cells for line in body if len(line.cells) == 2]
    whole = all(re.fullmatch(r"[+\-−]?\d+( \d+)?(,\d+)?", ",".join(line.cells)) for line in body)
    if source.delimiter != "," or not pairs or not whole:
        return False
    roles = [_role(cell) for cell in header.cells] if header else []
    if len(roles) == 2 and (roles[0] in ("count", "index") or roles[1] in ("count", "weight")):
        return False
    # Whether the comma then marks decimals or thousands is for Notation to find.
    if len(roles) == 1 and {len(second) for _, second in pairs} == {3}:
        return True
    if source.mark:
        return source.mark == ","
    repeats = len({first for first, _ in pairs}) < len(pairs)
    if any(re.match(r"0\d", second) for _, second in pairs) or (len(roles) == 1 and repeats):
        return True
    if repeats or len(pairs) < len(body) or len(roles) == 1 or roles[:1] == ["weight"]:
        with source.at(body[0]):
            raise InputError(
                f"{shortened(','.join(pairs[0]))} is ambiguous: it may be one reading with a decimal comma, or a "
                "value and its count. Say which with --decimal comma or --decimal point"
            )
    return False


def _headers(source: Source, header: Line | None, width: int) -> list[str]:
    cells = header.cells if header else []
    if header and source.delimiter == SPACES and len(cells) != width:
        cells = re.split(r"\s{2,}", header.text.strip())
        cells = (
            cells if len(cells) == width else [" ".join(header.cells[: 1 - width or None]), *header.cells[1 - width :]]
        )
    return (cells + [""] * width)[:width]


def _roles(headers: list[str], body: list[Line]) -> dict[int, str | None]:
    """The columns of numbers that may be values or weights, each with what its header calls it."""
    filled = [Counter(is_number(cell) for line in body[:1000] if (cell := line.cell(k))) for k in range(len(headers))]
    roles = {k: _role(headers[k]) for k, kinds in enumerate(filled) if kinds[True] and kinds[True] >= kinds[False]}
    # Row numbers, as pandas and R write them without a header, or headed n.
    numbering = [[str(start + k) for k in range(len(body))] for start in (0, 1)]
    if (
        len(roles) > 1
        and any(headers)
        and headers[0].lower() in ("", "n")
        and [line.cell(0) for line in body] in numbering
    ):
        roles[0] = "index"
    weighted = any(role in ("count", "weight") for role in roles.values())
    for k, role in list(roles.items()):
        # Beside nothing but weights, even a column of row numbers must be the values.
        if len(roles) > 1 and (role == "running" or (role == "index" and (len(roles) > 2 or not weighted))):
            del roles[k]
    unfilled = [name for k, name in enumerate(headers) if not filled[k][True] and _role(name) in ("count", "weight")]
    if unfilled and not weighted:
        raise InputError(f"its column {unfilled[0]!r} holds no numbers; fill it, or remove it if these are readings")
    return roles


def _choose_columns(source: Source, headers: list[str], body: list[Line]) -> tuple[int, int | None]:
    """The column of values, and that of their weights if there is one."""
    roles = _roles(headers, body)
    weights = [k for k, role in roles.items() if role in ("count", "weight")]
    others = [k for k in roles if k not in weights]
    named_values = [k for k in others if roles[k] == "value"]
    if len(roles) == 1:
        if weights and headers[weights[0]].lower() in ("p", "probability", "pmf", "frequency"):
            raise InputError(f"its only column of numbers, {headers[weights[0]]!r}, holds weights; add the values")
        return next(iter(roles)), None
    # "Part, Weight" may as well be a list of weighings.
    weighings = [roles[k] for k in others] == ["index"] and any("weight" in headers[k].lower() for k in weights)
    if weights and len(named_values or others) == 1 and not weighings:
        return (named_values or others)[0], min(weights, key=lambda k: roles[k] != "count")
    if not weights and named_values == [max(roles, default=-1)]:
        source.notes.append(
            f"Note: the column {headers[max(roles)]!r} was read as raw readings, and the rest left out."
        )
        return max(roles), None
    if len(roles) == 2 and roles[max(roles)] != "value" and not weighings:
        first, second = roles
        if not weights:
            source.notes.append(
                "Note: the first column of numbers was read as values, and the second as their weights."
            )
        return first, second
    raise InputError(
        f"it has {len(roles)} columns of numbers, and their headers do not tell which is which; keep one column "
        "of readings, or head two columns value and count (or probability)"
    )


def locate(source: Source) -> Located:
    header, body = _header_and_body(source)
    if _is_one_column(source, header, body):
        header, body = None, [Line(line.number, [",".join(line.cells)]) for line in body]
    width = Counter(len(line.cells) for line in body).most_common(1)[0][0]
    headers = _headers(source, header, max(width, len(header.cells) if header and source.delimiter != SPACES else 0))
    with blaming(source.name):
        values, weights = _choose_columns(source, headers, body)
    return Located(body, len(headers), values, weights, None if weights is None else _role(headers[weights]))

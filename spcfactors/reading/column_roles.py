"""What a column of a data file holds, going by its header and by the look of its numbers."""

import re
import unicodedata
from collections.abc import Sequence
from enum import Enum, auto
from itertools import groupby, pairwise
from statistics import median

from spcfactors.reading.numbers import bare, fraction, is_number


class Role(Enum):
    RUNNING = auto()
    INDEX = auto()
    COUNT = auto()
    WEIGHT = auto()
    SUMMARY = auto()
    VALUE = auto()


WEIGHTS = (Role.COUNT, Role.WEIGHT)
# Fewer whole numbers than this rise with one gap too easily by chance, as 1, 2, 4 do.
_FEWEST_WITH_A_GAP = 4
_WORDS = {
    Role.RUNNING: "cumulative cum cdf kumuliert",
    Role.INDEX: "sample no nr num id index idx part row obs observation serial piece item seq date time datum unnamed "
    "subgroup batch lot day trial operator appraiser inspector shift machine group replicate rep run order rownames "
    "timestamp week month year hour",
    Role.COUNT: "count counts freq frequency frequencies n tally qty quantity anzahl haufigkeit effectif frecuencia",
    Role.WEIGHT: "p f pr prob probability probabilities pmf weight weights percent percentage pct proportion share "
    "wahrscheinlichkeit probabilite anteil",
    Role.SUMMARY: "mean average avg xbar bar range sd stdev std ucl lcl usl lsl cl target nominal",
    Role.VALUE: "x value values reading readings measurement wert messwert valeur valor",
}


def role_of(header: str) -> Role | None:
    text = unicodedata.normalize("NFKD", header).encode("ascii", "ignore").decode().lower()
    text = re.sub(r"\b(number|no\.?|#) of\b", "count", text).replace("#", " no ")
    # A unit in brackets tells nothing, and makes "Weight (g)" a measurement.
    named, unit, *_ = (*re.split(r"[(\[)\]]", text), "")
    words = set(re.findall("[a-z]+", named))
    if "weight" in words and unit.strip() not in ("", "%"):
        return Role.VALUE
    roles = [role for role, known in _WORDS.items() if words & set(known.split())]
    if Role.INDEX in roles and len(roles) > 1:
        roles.remove(Role.INDEX)
    first = roles[0] if roles else None
    if "%" in text and first in (None, Role.COUNT):
        return Role.WEIGHT
    return Role.WEIGHT if first is Role.COUNT and {"rel", "relative"} & words else first


def rough(cells: Sequence[str]) -> list[float]:
    """The numbers among the cells, near enough to tell what kind they are."""
    found = []
    for cell in filter(is_number, cells):
        text = bare(cell)
        # Of several marks, only the last can be the decimal one.
        digits = re.sub(r"[.,](?=.*[.,])", "", text.removesuffix("%")).replace(",", ".")
        if "/" in text:
            found.append(float(min(fraction(text) or 0, 10**300)))
        else:
            found.append(float(digits) / (100 if text.endswith("%") else 1))
    return found


def could_be_weights(numbers: Sequence[float]) -> bool:
    """Whether the numbers could be counts, probabilities or percentages."""
    total = sum(numbers)
    if min(numbers, default=0) < 0:
        return False
    return all(number % 1 == 0 for number in numbers) or abs(total - 1) < 0.2 or abs(total - 100) < 2


def counts_up(numbers: Sequence[float]) -> bool:
    """Whether the numbers run 1, 2, 3 or 0, 1, 2 with none missing."""
    return len(numbers) > 1 and numbers[0] in (0, 1) and all(b - a == 1 for a, b in pairwise(numbers))


def numbers_rows(numbers: Sequence[float]) -> bool:
    """Whether the numbers count up from 0 or 1, as row numbers do when a few rows have been emptied."""
    if len(numbers) < _FEWEST_WITH_A_GAP or numbers[0] < 0 or any(number % 1 for number in numbers):
        return counts_up(numbers)
    missing = numbers[-1] - min(numbers[0], 1) + 1 - len(numbers)
    return all(a < b for a, b in pairwise(numbers)) and missing <= max(1, len(numbers) // 10)


def labels_subgroups(numbers: Sequence[float]) -> bool:
    """Whether the numbers label subgroups, as 1, 1, 1, 2, 2, 2 or 1, 2, 3, 1, 2, 3 do."""
    runs = [(number, len(list(run))) for number, run in groupby(numbers)]
    labels = [number for number, _ in runs]
    cycle = list(dict.fromkeys(labels))
    repeats = len(labels) < len(numbers) or len(cycle) < len(labels)
    in_turn = all(label == cycle[k % len(cycle)] for k, label in enumerate(labels))
    lengths = [length for _, length in runs[:-1]] or [0]  # a subgroup may have lost a reading
    return repeats and counts_up(cycle) and in_turn and max(lengths) - min(lengths) <= (max(lengths) > 2)


def are_alike(columns: Sequence[Sequence[float]]) -> bool:
    """Whether some columns could all be readings of one thing."""
    middles = [median(column) for column in columns]
    widest = max(max(column) - min(column) for column in columns)
    return max(middles) - min(middles) <= max(3 * widest, 0.02 * abs(middles[0])) or max(map(len, columns)) == 1


def numbered(headers: dict[int, str]) -> list[int]:
    """The longest run of headers such as x1, x2, x3, or A, B, C."""
    stems: dict[str, list[int]] = {}
    for k, header in headers.items():
        if len(re.findall(r"\d+", plain := unicodedata.normalize("NFKC", header))) == 1:
            stems.setdefault(re.sub(r"\d+(st|nd|rd|th)?|[\W_]", "", plain.lower()), []).append(k)
    letters = [k for k, header in headers.items() if len(header) == 1 and header.isalpha()]
    if len(letters) > 2 and "abcdefghijklmnopqrstuvwxyz".startswith("".join(headers[k] for k in letters).lower()):
        return letters
    longest = max(stems.values(), key=len, default=[])
    return longest if len(longest) > 1 else []

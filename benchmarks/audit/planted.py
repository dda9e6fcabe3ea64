"""Right tables of every kind, in every layout, each with one fault planted in it."""

import random
from decimal import Decimal
from typing import NamedTuple

from benchmarks.audit.layouts import STYLES
from spcfactors.audit.index import every_series

FAULTS = ("swapped digits", "wrong digit", "dropped value")
# The decimals that each kind is printed with; the rest have 3 or 4.
PLACES = {"f": (2, 3), "q": (2, 3), "chi2": (2, 3), "grubbs-one-sided": (2, 3), "normal-cdf": (4, 5)}
PLACES |= {"normal-sf": (4, 5), "normal-from-zero": (4, 5)}
LISTS = ("python list", "c array", "r vector", "fortran")
SUFFIXES = {"markdown": ".md", "html": ".html", "latex": ".tex", "csv": ".csv", "across": ".tsv", "json": ".json"}


class Planted(NamedTuple):
    kind: str
    style: str
    fault: str
    name: str
    right: str
    invalid: str
    # What a finding should give as the correct value.
    correct: str


def mistyped_cell(draw, cell, fault):
    places = [k for k, character in enumerate(cell) if character.isdigit() and (k or character != "0")]
    pairs = [k for k in places if k + 1 in places and cell[k] != cell[k + 1] and (k or cell[k + 1] != "0")]
    if fault == "swapped digits" and pairs:
        k = draw.choice(pairs)
        return cell[:k] + cell[k + 1] + cell[k] + cell[k + 2 :]
    k = draw.choice(places)
    return cell[:k] + draw.choice([digit for digit in "0123456789"[not k :] if digit != cell[k]]) + cell[k + 1 :]


def planted(seed):
    draw = random.Random(seed)
    family = draw.choice(list(dict.fromkeys(series.family for series in every_series())))
    fault, is_normal = FAULTS[seed % 3], family.key_step != 1
    style = draw.choice(LISTS if fault == "dropped value" or is_normal else sorted(STYLES))
    places, step = draw.choice(PLACES.get(family.subject.name, (3, 4))), draw.choice((1, 10)) if is_normal else 1
    while True:
        sizes = family.sizes[: family.dense : step][: draw.randint(6, 30)]
        columns = draw.sample(family.series, min(len(family.series), draw.randint(1, 4)))
        table = {
            series.column if not series.fixed else "abcd"[k]: [f"{Decimal(repr(series(n))):.{places}f}" for n in sizes]
            for k, series in enumerate(columns)
        }
        name, cells = next(iter(table.items()))
        # The index's seven figures must settle the rounding, and a value that equals its neighbour cannot be missed.
        is_known = all(abs(s(n) * 10**places % 1 - 0.5) > s(n) * 10.0 ** (places - 6) for s in columns for n in sizes)
        usable = [k for k, cell in enumerate(cells) if float(cell) and cells.count(cell) == 1]
        usable = [k for k in usable if 0 < k < len(cells) - 2] if fault == "dropped value" else usable
        if is_known and usable and sum(float(cell) > 0 for cell in cells) >= 6:
            break
    k = draw.choice(usable)
    invalid = cells[:k] + ([] if fault == "dropped value" else [mistyped_cell(draw, cells[k], fault)]) + cells[k + 1 :]
    texts = (STYLES[style](sizes, version) for version in (table, table | {name: invalid}))
    return Planted(family.subject.name, style, fault, "table" + SUFFIXES.get(style, ".src"), *texts, cells[k])

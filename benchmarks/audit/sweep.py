"""A typo at every place of every auditable column, in the short tables that people write."""

import random
from decimal import Decimal
from itertools import cycle, islice, product
from typing import NamedTuple

from benchmarks.audit.planted import PLACES, mistyped_cell
from spcfactors.audit.index import INFINITY, every_series
from spcfactors.catalogue.factors import FACTORS

LAST_SIZES = {"n": (6, 7, 10, 15, 25), "m": (10, 15), "df": (30,), "df1": (30,), "z": (300,)}
# Printed tables go by ones up to some size, and then skip. Each entry is that size, and the sizes after it.
_SKIPS_OF_N = [(10, (12, 15, 20, 25)), (10, (15, 20, 25, 30, 50, 100)), (20, (25, 30, 40, 50)), (25, (30, 35, 40, 45))]
_SKIPS_OF_DF = [(30, (40, 60, 120, INFINITY)), (30, (40, 50, 60, 80, 100)), (20, (24, 30, 40, 60, 120, INFINITY))]
_SKIPS_OF_DF += [(10, (12, 15, 20, 24, 30, 40, 60, 120, INFINITY))]
SKIPS = {"n": _SKIPS_OF_N, "m": _SKIPS_OF_N, "df": _SKIPS_OF_DF, "df1": _SKIPS_OF_DF, "z": []}
# Fewer values than this are a few constants, and no table.
FEWEST_VALUES = 4
# The columns that stand together in a program, each group for one kind of chart.
NEIGHBOURS = ["A2 D3 D4", "A3 B3 B4", "d2 d3 c4", "A D1 D2", "c4 B5 B6", "A1 B1 B2", "c2 1/c2 1/c4", "E1 E2 E3"]
NEIGHBOURS += ["K1 K2 1/d2", "K1 K3 d2", "d4 D5 D6", "A2_median A2_median_range sd_median", "c5 c4_mssd E2_median"]


def _lines(entries, per_line, joint, end):
    return "".join(f"    {joint.join(entries[k : k + per_line])}{end}\n" for k in range(0, len(entries), per_line))


def _list(name, sizes, cells, per_line):
    return f"{name} = [\n{_lines(cells, per_line, ', ', ',')}]\n"


def _map(name, sizes, cells, per_line):
    entries = [f"{size}: {cell}" for size, cell in zip(sizes, cells, strict=True)]
    return f"const {name} = {{\n{_lines(entries, per_line, ', ', ',')}}};\n"


def _cases(name, sizes, cells, per_line):
    entries = [f"Case {size}: {name} = {cell}" for size, cell in zip(sizes, cells, strict=True)]
    return f"Select Case n\n{_lines(entries, per_line, ': ', '')}End Select\n"


# Each form with its suffix, whether it has sizes, and its writer.
FORMS = {"list": (".py", False, _list), "map": (".js", True, _map), "cases": (".bas", True, _cases)}


class Layout(NamedTuple):
    form: str
    per_line: int
    is_named: bool
    has_neighbours: bool

    def __str__(self):
        company = "among its neighbours" if self.has_neighbours else "alone"
        return f"{'named' if self.is_named else 'unnamed'} {self.form}, {self.per_line} to a line, {company}"


LAYOUTS = [Layout(*each) for each in product(FORMS, (1, 2, 3), (True, False), (False, True))]
# The places take the layouts in turn: so many for a chart factor, and one for each of the hundreds of other columns.
LAYOUTS_FOR_A_FACTOR = 6


class Typo(NamedTuple):
    column: str
    layout: Layout
    # Whether a name that the audit knows, or the sizes, stand beside the values.
    is_labelled: bool
    suffix: str
    right: str
    invalid: str
    correct: str
    lists: int

    @property
    def has_sizes(self):
        return FORMS[self.layout.form][1]


def _is_factor(series):
    return series.column in FACTORS and not series.fixed


def _title(series):
    return " ".join([series.family.subject.name, series.column, *map("=".join, series.fixed.items())])


def _company(series):
    """The column with its usual neighbours, in their order."""
    if _is_factor(series):
        names = next(group.split() for group in [*NEIGHBOURS, series.column] if series.column in group.split())
        return [other for name in names for other in series.family.series if other.column == name]
    at = series.family.series.index(series)
    return series.family.series[max(0, at - 1) : at + 2]


def _cells(series, sizes, places):
    """The right values, or None if the index's seven figures do not settle their rounding."""
    if any(abs(series(n) * 10**places % 1 - 0.5) <= series(n) * 10.0 ** (places - 6) for n in sizes):
        return None
    return [f"{Decimal(repr(series(n))):.{places}f}" if series(n) else "0" for n in sizes]


def _places(series, last):
    if series.family.subject.name == "chi2":
        return (1, 2, 3)[series.rank % 3]
    if series.column in FACTORS:
        return FACTORS[series.column].digits
    return PLACES.get(series.family.subject.name, (3, 3))[(series.rank + last) % 2]


def _written(layout, sizes, table):
    """The file's text. A chart factor may go by its own name; any other column has one that tells nothing."""
    lists = []
    for letter, (series, cells) in zip("abc", table.items(), strict=False):
        name = series.column.replace("1/", "inv_") if layout.is_named and _is_factor(series) else f"k{letter}"
        keys = [series.family.level(n).normalize() + 0 for n in sizes]
        lists.append(FORMS[layout.form][2](name, keys, cells, layout.per_line))
    return "".join(lists)


def _slips_of(series, last, layouts, later=()):
    """A typo at each size to `last`; or, if `later` sizes follow it, at `last` and at each of those."""
    family, places = series.family, _places(series, last)
    sizes = [n for n in family.sizes[: family.dense : 1 if family.key_step == 1 else 10] if n <= last]
    sizes += [n for n in later if n in family.sizes]
    table = {other: cells for other in _company(series) if (cells := _cells(other, sizes, places))}
    if len(sizes) < FEWEST_VALUES or series not in table:
        return
    draw, cells = random.Random(f"{_title(series)} {last}"), table[series]
    for k in (k for k, cell in enumerate(cells) if float(cell) and (sizes[k] >= last or not later)):
        for layout in islice(layouts, LAYOUTS_FOR_A_FACTOR if _is_factor(series) else 1):
            suffix, has_sizes, _ = FORMS[layout.form]
            wrong = mistyped_cell(draw, cells[k], draw.choice(("swapped digits", "wrong digit")))
            right = table if layout.has_neighbours else {series: cells}
            texts = (
                _written(layout, sizes, each)
                for each in (right, right | {series: [*cells[:k], wrong, *cells[k + 1 :]]})
            )
            is_labelled = has_sizes or (layout.is_named and _is_factor(series))
            yield Typo(_title(series), layout, is_labelled, suffix, *texts, cells[k], len(right))


def _layouts_in_turn():
    return cycle(random.Random(0).sample(LAYOUTS, len(LAYOUTS)))


def typos():
    """The typos in tables whose sizes go by ones."""
    layouts = _layouts_in_turn()
    for series in every_series():
        for last in LAST_SIZES[series.family.along]:
            yield from _slips_of(series, last, layouts)


def slips_after_a_skip():
    """The typos where a table's sizes skip, as from 30 to 40. The columns take the skips in turn."""
    layouts = _layouts_in_turn()
    for series in every_series():
        if skips := SKIPS[series.family.along]:
            last, later = skips[series.rank % len(skips)]
            yield from _slips_of(series, last, layouts, later)

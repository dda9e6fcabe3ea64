"""The columns that people tabulate, computed when a file first hints at them."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, cached_property
from itertools import count, islice
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from spcfactors.builders import critical_values, factors, percentiles
from spcfactors.catalogue.factors import TABULATED
from spcfactors.catalogue.parents import NORMAL
from spcfactors.catalogue.significance_tests import TESTS
from spcfactors.catalogue.statistics import STATISTICS
from spcfactors.inputs.domains import Level
from spcfactors.tabulating.plan import Field, Plan, Quantity, Rows

# A table is recognised by its values up to this size; later ones only extend it.
_LAST_ANCHOR, _LAST_COSTLY_ANCHOR = 30, 16
_T_TAILS = "0.4 0.3 0.25 0.2 0.15 0.1 0.05 0.025 0.02 0.01 0.005 0.0025 0.001 0.0005".split()
_GRUBBS_TAILS = "0.1 0.05 0.025 0.01 0.005 0.001 0.0005".split()
_DIXON_TAILS = "0.2 0.1 0.05 0.025 0.02 0.01 0.005".split()
_SUBGROUPS = (*range(1, 21), 25, 30, 40, 50, 100)


@dataclass(eq=False)
class Column:
    """One constant, as a function of one size."""

    name: str
    plan: Plan
    value: Field
    size: str
    least: int
    most: int
    # The plan's other keys, and the same in words.
    fixed: Mapping[str, Level] = field(default_factory=dict)
    setting: str = ""
    # What it tends to, where tables list that as their last row.
    limit: float = math.nan
    is_costly: bool = False
    # The units by which its printed tables are commonly out.
    usual_slip: int = 1
    known: dict[int, float] = field(default_factory=dict)
    # Of columns that fit a run equally well, the one made first is taken.
    rank: int = field(default_factory=count().__next__)

    def key(self, n: int) -> tuple[Level, ...]:
        level = Decimal(n) if self.size == "df" else n
        return tuple(level if axis.name == self.size else self.fixed[axis.name] for axis in self.plan.axes)

    def __call__(self, n: int) -> float:
        if n not in self.known:
            # Cheap values come many at a time.
            _compute([self], range(n, min(n + (1 if self.is_costly else max(30, n)), self.most + 1)))
        return self.known[n]

    def digits(self, n: int, places: float) -> float:
        """What a match tells: the digits by which it differs from its neighbour. Any smooth ramp has the rest."""
        true = self(n)
        step = true if n <= self.first_nonzero else min(true, abs(true - self(n - 1)))
        return math.log10(step + 1e-12) + places

    @cached_property
    def first_nonzero(self) -> int:
        return next(n for n in range(self.least, self.most) if self(n))


def _compute(columns: Sequence[Column], sizes: range) -> None:
    """For columns of one plan, at once."""
    plan = columns[0].plan
    wanted = [(column, n) for column in columns for n in sizes if n >= column.least]
    row_of = {key: row for row, key in enumerate(dict.fromkeys(column.key(n) for column, n in wanted))}
    fields = list({column.value.name: column.value for column in columns}.values())
    table = plan.table_of(Rows.listed([axis.name for axis in plan.axes], list(row_of)), fields)
    values = {
        f.name: c.approx.value.tolist() for f, c in zip(fields, table.columns, strict=True) if isinstance(c, Quantity)
    }
    for column, n in wanted:
        column.known[n] = values[column.value.name][row_of[column.key(n)]]


def _factors() -> Iterator[list[Column]]:
    names = list(TABULATED)
    plan = factors.plan((), names, None, Decimal(3), None, NORMAL)
    yield [Column(value.name, plan, value, "n", 2, 10_000) for value in plan.fields]
    plan = factors.plan((), ["d2star"], (), Decimal(3), None, NORMAL)
    yield [Column("d2star", plan, plan.fields[0], "n", 2, 100, {"m": m}, f"m={m}") for m in _SUBGROUPS]
    yield [Column("d2star", plan, plan.fields[0], "m", 1, 1000, {"n": n}, f"n={n}") for n in range(2, 11)]


def _student() -> Iterator[list[Column]]:
    plan = percentiles.sized_plan(STATISTICS["t"], (), percentiles.Levels((), upper=True))
    yield [
        Column(
            "t",
            plan,
            plan.fields[0],
            "df",
            1,
            10**6,
            {"p": Decimal(p)},
            f"upper tail {p}",
            -NormalDist().inv_cdf(float(p)),
        )
        for p in _T_TAILS
    ]


def _outliers(name: str, tails: Sequence[str], sides: int = 1, method: str = "exact", slip: int = 1) -> list[Column]:
    test = TESTS[name]
    plan = critical_values.plan(test, {"n": ()}, (), sides, method)
    least = int(test.sizes["n"].usual.partition(":")[0])
    words = f"{'one' if sides == 1 else 'two'}-sided{'' if method == 'exact' else ' Bonferroni'}"
    levels = [(Decimal(tail) * sides).normalize() for tail in tails]
    return [
        Column(
            name,
            plan,
            plan.fields[0],
            "n",
            least,
            1000,
            {"alpha": a},
            f"{words} {a}",
            is_costly=method == "exact",
            usual_slip=slip,
        )
        for a in levels
    ]


def _grubbs() -> Iterator[list[Column]]:
    yield _outliers("grubbs", _GRUBBS_TAILS)
    yield _outliers("grubbs", _GRUBBS_TAILS, sides=2)
    yield _outliers("grubbs", _GRUBBS_TAILS, method="bonferroni")


def _dixon() -> Iterator[list[Column]]:
    # Plain dixon comes last, as its first five values are r10's.
    for name in sorted(
        (test.name for test in TESTS if test.name.startswith("dixon")), key=lambda name: name == "dixon"
    ):
        yield _outliers(name, _DIXON_TAILS, slip=3)


def mark_of(value: float, places: int) -> float:
    """What a literal is looked up by."""
    return value if places <= 4 else round(value, 4)


def _marks(value: float, coarse: bool = True) -> set[float]:
    return {round(value, places) for places in (2, 3, 4)[0 if coarse else 1 :]}


class Family(NamedTuple):
    columns: Callable[[], Iterator[list[Column]]]
    # A file hints at it by one of these words, or by one of its first values, which have closed forms.
    words: str = ""
    first_values: Collection[float] = ()
    # Where its values lie.
    span: tuple[float, float] = (0, math.inf)

    def is_hinted(self, lowered: str, marks: set[float]) -> bool:
        if not self.words:
            return True
        if sum(self.span[0] < mark < self.span[1] for mark in islice(marks, 1000)) < 3:
            return False
        return not marks.isdisjoint(self.first_values) or any(word in lowered for word in self.words.split())


def _first(tails: Sequence[str], *formulas: Callable[[float], float]) -> set[float]:
    values = [formula(float(tail)) for tail in tails for formula in formulas]
    # Some tables cut their digits off instead of rounding them.
    marks = {mark for value in values for mark in (*_marks(value), math.floor(1000 * value) / 1000)}
    return {mark for mark in marks if mark > 2 or mark != round(mark, 2)}


def _dixon_of_four(tail: float) -> float:
    """By halving, from the closed form of its cdf."""
    low, high = 0.0, 1.0
    for _ in range(20):
        r = (low + high) / 2
        angles = math.atan(math.sqrt(4 * r * r - 4 * r + 3)) + math.atan(math.sqrt(3 * r * r - 4 * r + 4) / r)
        low, high = (r, high) if 6 / math.pi * angles - 4 > tail else (low, r)
    return low


FAMILIES = (
    Family(_factors),
    Family(
        _student,
        "student freedom t_table ttable t-table t_crit tcrit critical_t t_val tval t_dist tdist t-dist t95",
        _first(_T_TAILS[2:], lambda p: 1 / math.tan(math.pi * p), lambda p: (1 - 2 * p) / math.sqrt(2 * p * (1 - p))),
        (0.6, 700),
    ),
    Family(
        _grubbs,
        "grubb outlier g_crit gcrit",
        _first(_GRUBBS_TAILS, lambda p: 2 / math.sqrt(3) * math.cos(math.pi * p / 3), lambda p: 1.5 * (1 - p / 2)),
        (1.1, 4),
    ),
    Family(
        _dixon,
        "dixon outlier q_test qtest q-test q_crit qcrit q_table q90 q95 q99",
        _first(_DIXON_TAILS, lambda p: 2 / (1 + math.tan(math.pi * p / 3) / math.sqrt(3)) - 1, _dixon_of_four),
        (0.2, 1),
    ),
)


@cache
def _index(family: Callable[[], Iterator[list[Column]]]) -> Mapping[float, Sequence[tuple[Column, int]]]:
    """From a rounded value to each column and size that has it."""
    index = defaultdict(list)
    with np.errstate(all="ignore"):
        for columns in family():
            _compute(columns, range(1, (_LAST_COSTLY_ANCHOR if columns[0].is_costly else _LAST_ANCHOR) + 1))
            for column in columns:
                for n, value in column.known.items():
                    # Two decimals tell little, except at the steep start of a column.
                    for mark in _marks(value, coarse=n < column.first_nonzero + 8) - {0}:
                        index[mark].append((column, n))
    return dict(index)


def anchors(text: str, marks: set[float]) -> dict[float, list[tuple[Column, int]]]:
    """For those of a file's values that some column has, among the families that the file hints at."""
    found: dict[float, list[tuple[Column, int]]] = defaultdict(list)
    lowered = text.lower()
    for family in FAMILIES:
        if family.is_hinted(lowered, marks):
            index = _index(family.columns)
            for mark in marks.intersection(index):
                found[mark] += index[mark]
    return dict(found)


@cache
def named(name: str) -> Column | None:
    """The factor of that name."""
    every = (column for places in _index(_factors).values() for column, _ in places)
    return next((column for column in every if column.name == name and not column.fixed), None)

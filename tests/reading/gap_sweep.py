"""Each kind of gap at each place, in each layout and kind of file, with and without titles.

`python -m tests.reading.gap_sweep` runs all of it, and test_gaps.py a seeded slice.
"""

import re
import sys
import tempfile
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import product
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.reading.population.observations import read_population
from spcfactors.reading.population.questions import Choices
from spcfactors.reading.source import read
from tests.reading.kinds import KINDS
from tests.support import invoke

IN_A_CELL = ("", "n/a", "NA", "-", "#N/A", "broken")
REMARKS = {"empty row": [], "remark": ["Gauge was recalibrated"], "numbered remark": ["Gauge 2 was changed"]}
GAPS = (*IN_A_CELL, *REMARKS, "repeated header")
TITLES = ([], [["Bore study"], ["Year", "2024"]])


class Layout(NamedTuple):
    header: str
    rows: list[str]
    # The columns that hold the values, and the one with their weights.
    values: tuple[int, ...]
    weights: int | None = None
    options: tuple[str, ...] = ()


_READINGS = "12.9 11.8 12.4 11.1 12.0 11.5 12.2 10.2 10.4 9.9 10.1 10.3".split()
_NAMES = "Ann Bob Cy Di Ed Flo Gus Hal Ivy Jo Kit Lou".split()
_SUBGROUPS = [",".join(_READINGS[k : k + 3]) for k in range(10)]
_COUNTS = list(zip(range(10, 16), (3, 9, 14, 11, 6, 2), strict=True))


def _labelled(label):
    return [f"{label(k)},{reading}" for k, reading in enumerate(_READINGS, 1)]


POPULATIONS = {
    "bare": Layout("", _READINGS, (0,)),
    "one column": Layout("Bore", _READINGS, (0,)),
    "index": Layout("No,Bore", _labelled(str), (1,)),
    "unknown index": Layout("Pieza,Espesor", _labelled(str), (1,)),
    "date": Layout("Date,Shift,Bore", _labelled(lambda k: f"2026-03-{k:02},{('day', 'night')[k % 2]}"), (2,)),
    "time": Layout("Time,Bore", _labelled(lambda k: f"{k + 7:02}:30"), (1,)),
    "part": Layout("Part,Bore", _labelled(lambda k: f"P{k:02}"), (1,)),
    "bare part": Layout("", _labelled(lambda k: f"P{k:02}"), (1,)),
    "person": Layout("Name,Bore", _labelled(lambda k: _NAMES[k - 1]), (1,)),
    "subgroup label": Layout("Gruppe,Dicke", _labelled(lambda k: (k + 2) // 3), (1,)),
    "label last": Layout("Bore,Operator", [f"{x},{'AB'[k % 2]}" for k, x in enumerate(_READINGS)], (0,)),
    "subgroups": Layout("Lot,x1,x2,x3", [f"L{k},{row}" for k, row in enumerate(_SUBGROUPS, 1)], (1, 2, 3)),
    "with a mean": Layout("Day,A,B,C,Mean", [f"{k},{row},11.25" for k, row in enumerate(_SUBGROUPS, 1)], (1, 2, 3)),
    "numbered": Layout("Subgroup,1,2,3", [f"S{k},{row}" for k, row in enumerate(_SUBGROUPS, 1)], (1, 2, 3)),
    "bare subgroups": Layout("", _SUBGROUPS, (0, 1, 2)),
    "counts": Layout("value,count", [f"{x}.5,{count}" for x, count in _COUNTS], (0,), 1),
    "counts first": Layout("count,value", [f"{count},{x}" for x, count in _COUNTS], (1,), 0),
    "shares": Layout("x,p", [f"{x},0.{count + 10}" for x, count in _COUNTS], (0,), 1),
    "chosen": Layout("Length,Width", [f"{x},{x}1" for x in _READINGS], (1,), options=("Width",)),
}
_FACTORS = "2,1.880,1.128 3,1.023,1.693 4,0.729,2.059 5,0.577,2.326 6,0.483,2.534 7,0.419,2.704 8,0.373,2.847"
_T = "1,6.314,12.706 2,2.920,4.303 3,2.353,3.182 4,2.132,2.776 5,2.015,2.571 6,1.943,2.447"
CHECKED = {
    "factors": Layout("n,A2,d2", _FACTORS.split(), (1, 2)),
    "percentiles --statistic t": Layout("df,0.95,0.975", _T.split(), (1, 2)),
}


class Case(NamedTuple):
    layout: str
    kind: str
    titles: int
    gap: str
    row: int
    column: int


def cases(layouts):
    for (name, layout), kind, titles, gap in product(layouts.items(), KINDS, range(len(TITLES)), GAPS):
        # A Markdown table must have a header, and a title with a number needs one to show where it ends.
        if not layout.header and (kind == "a.md" or titles or gap == "repeated header"):
            continue
        columns = [*layout.values, *([] if layout.weights is None else [layout.weights])] if gap in IN_A_CELL else [0]
        for row, column in product(range(len(layout.rows)), columns):
            # Among spaces, words over the first of several columns cannot be told from their names.
            if (name, kind, row) == ("bare subgroups", "padded.txt", 0) and gap in REMARKS:
                continue
            yield Case(name, kind, titles, gap, row, column)


def _written(case, layout, folder):
    """The file with its gap, and its rows with None for each cell that is gone."""
    header = [layout.header.split(",")] if layout.header else []
    rows = [row.split(",") for row in layout.rows]
    kept = [list(row) for row in rows]
    if case.gap in IN_A_CELL:
        rows[case.row][case.column], kept[case.row][case.column] = case.gap, None
    else:
        line = header[0] if case.gap == "repeated header" else REMARKS[case.gap]
        rows[case.row] = line + [""] * (len(rows[0]) - len(line))
        del kept[case.row]
    path = Path(folder, case.kind)
    path.write_bytes(KINDS[case.kind](TITLES[case.titles], header + rows))
    return path, kept


def population_fault(case, folder):
    """What is wrong with the population that is read, or None."""
    layout = POPULATIONS[case.layout]
    path, kept = _written(case, layout, folder)
    expected, found = Counter(), Counter()
    for row, k in product(kept, layout.values):
        if row[k] and (weight := "1" if layout.weights is None else row[layout.weights]):
            expected[Decimal(row[k])] += Fraction(weight)
    try:
        with notes.collecting() as said:
            source = read(str(path), None, None, for_readings=True)
            for value, weight in read_population(source, Choices(layout.options)).pairs:
                found[value] += weight
    except InputError as error:
        return f"refused: {error}"
    if found != expected:
        return f"lost {list(expected - found)}, invented {list(found - expected)}"
    has_stray_number = case.titles or case.gap == "numbered remark"
    is_named = any(re.search(r"left out.*line|not those at", note) for note in said)
    return "a number was left out with no note" if has_stray_number and not is_named else None


def check_fault(case, folder):
    """What is wrong with the result of --check, or None."""
    layout = CHECKED[case.layout]
    path, kept = _written(case, layout, folder)
    count = sum(bool(row[k]) for row in kept for k in layout.values)
    result = invoke(f"{case.layout} --check", path)
    # A word in the place of a constant is reported, and the rest is still checked.
    is_right = result.exit_code == (2 if case.gap == "broken" else 0) and f"0 of {count} cells differ" in result.stderr
    return None if is_right else f"status {result.exit_code}, for {count} cells: {result.stderr}"


def _fault(case):
    with tempfile.TemporaryDirectory() as folder:
        return (check_fault if case.layout in CHECKED else population_fault)(case, folder)


if __name__ == "__main__":
    every = [*cases(POPULATIONS), *cases(CHECKED)]
    with Pool() as pool:
        faults = [(case, fault) for case, fault in zip(every, pool.map(_fault, every, 100), strict=True) if fault]
    print(*(f"{case}: {fault}" for case, fault in faults), f"{len(faults):,} of {len(every):,} files fail.", sep="\n")
    sys.exit(bool(faults))

"""Notes on observations that were read, but may not be of one population."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from heapq import nlargest, nsmallest
from math import fsum

from spcfactors.inputs.decimals import show
from spcfactors.messages import notes
from spcfactors.reading.grid import Line
from spcfactors.reading.population.layout import PopulationLayout
from spcfactors.reading.population.patterns import rough

# As often as a chart's own false alarm.
_CHANCE = 0.0027
# A reading is very far if it lies this many ranges of the rest from them. Few observations have a range that is small
# by chance, so they need 20/n more. One normal sample in a thousand then gets the note at n = 4, and fewer above.
_FAR = 3
_MOST_FAR = 3
# Enough rows to show any difference that matters.
_MOST_ROWS = 2000


def note_far_readings(lines: Mapping[Decimal, int], count: int) -> None:
    """Name the few observations that lie very far from all the rest. `lines` has the first line of each value."""
    lowest, highest = nsmallest(_MOST_FAR + 2, lines), nlargest(_MOST_FAR + 2, lines)
    far: set[Decimal] = set()
    for below in range(_MOST_FAR + 1):
        for above in range(_MOST_FAR + 1 - below):
            if len(lines) - below - above < 2 or count < 4 * (below + above):
                continue
            least, greatest = lowest[below], highest[above]
            reach = (greatest - least) * (_FAR + Decimal(20) / count)
            if all(least - v > reach for v in lowest[:below]) and all(v - greatest > reach for v in highest[:above]):
                far |= {*lowest[:below], *highest[:above]}
    if far:
        places = notes.listed([f"{show(value)} at line {lines[value]}" for value in sorted(far)])
        notes.add(f"Note: kept {places}, very far from the other observations; --lines or --cells can omit it.")


def _chance_of_means(groups: Sequence[Sequence[float]]) -> float:
    """Return the p-value of a one-way analysis of variance of these groups."""
    count = sum(map(len, groups))
    if len(groups) < 2 or count - len(groups) < 3:
        return 1
    means, grand = [fsum(group) / len(group) for group in groups], fsum(map(fsum, groups)) / count
    between = fsum(len(group) * (mean - grand) ** 2 for group, mean in zip(groups, means, strict=True))
    within = fsum((x - mean) ** 2 for group, mean in zip(groups, means, strict=True) for x in group)
    degrees = len(groups) - 1, count - len(groups)
    # The ratio must pass 1 by 2.7 of its standard deviations at least, which spares most files the import.
    if between * degrees[1] <= within * degrees[0] * (1 + 2.7 * (2 / degrees[0]) ** 0.5):
        return 1
    from scipy.special import fdtrc

    return float(fdtrc(*degrees, between * degrees[1] / (within * degrees[0]))) if within else 0


def note_unlike_subgroups(rows: Sequence[Line], layout: PopulationLayout, read: Sequence[int]) -> None:
    """Caution against pooling rows, columns or labelled subgroups whose means differ by more than chance."""
    rows = rows[:_MOST_ROWS]
    by_row = [rough(map(row.cell, read)) for row in rows]
    ways = {"the rows": by_row, "the columns": [rough(row.cell(k) for row in rows) for k in read]} if read[1:] else {}
    for k in [k for k in range(len(layout.headers)) if k not in read][:20]:
        groups: dict[str, list[float]] = {}
        label = ""
        for row, numbers in zip(rows, by_row, strict=True):
            label = row.cell(k) or label  # a label may be written only at the start of its subgroup
            groups.setdefault(label, []).extend(numbers)
        if 2 * len(groups) <= len(rows):
            ways[f"the subgroups in {layout.names([k])[0]}"] = list(groups.values())
    for way, sets in ways.items():
        if _chance_of_means([numbers for numbers in sets if numbers]) < _CHANCE / len(ways):
            notes.add(
                f"Caution: the means of {way} differ by more than chance. Pooling them widens the range, so the "
                "range within one subgroup is smaller than this table shows."
            )
            return

"""The evidence for a run: how unlikely it is that chance made it, in powers of ten, here called digits.

Each value earns the digits that it matches beyond those which a smooth curve through the values before it would
match anyway. The search pays for its freedom: the places in the file, the columns, the start and the stride.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

from spcfactors.audit import thresholds
from spcfactors.audit.by_value.names import fits, is_another_name_for
from spcfactors.audit.by_value.runs import Item, Match, Run, is_lost_limit
from spcfactors.reading.literals import Literals


def _surprise(trues: Sequence[float]) -> float:
    """Measure how far the last value is from a constant, a line or a parabola through the values before it.

    Whichever of the three predicts it best is used. A value that any smooth curve would predict is weak evidence.
    """
    least, row = trues[-1], list(trues[-4:])
    while len(row) > 1:
        row = [b - a for a, b in pairwise(row)]
        least = min(least, abs(row[-1]))
    return least


def _credit(item: Item, surprise: float, count: int) -> float:
    """Return the evidence, in powers of ten, that the `count`th item of a run adds to it."""
    distance = item.last_place * max(1, 2 * item.units_off)
    digits = math.log10(max(surprise, 1e-12) / distance) if distance < math.inf else -math.inf
    if item.match is Match.EXACT:
        most = thresholds.MOST_FOR_A_ROUND_VALUE if item.true == round(item.true, 1) else math.inf
        return max(min(digits, most), thresholds.CREDIT_FOR_LENGTH / count)
    if item.units_off <= thresholds.MOST_TYPO_SHARE:
        return max(digits - thresholds.COST_OF_A_TYPO, 0)
    # Few of the numbers that chance would give are a typing error away from the right one, so such a one is free.
    return max(digits - thresholds.COST_OF_A_MISS, 0 if item.match <= Match.TYPO else -thresholds.COST_OF_A_MISS)


def _of_values(literals: Literals, run: Run) -> float:
    """Add up the evidence of a run's items. A stretch of wrong values is one event, and so costs no more than two."""
    total, in_stretch = 0.0, 0.0
    trues: list[float] = []
    for item in run.items:
        total -= thresholds.COST_OF_A_MISS * bool(item.shift) + thresholds.COST_OF_A_TYPO * item.has_skipped
        total += thresholds.CREDIT_FOR_A_ZERO * (item.agrees and not item.true)
        if item.match is Match.UNKNOWN or (item.agrees and not item.is_evidence):
            continue
        trues.append(item.true)
        credit = _credit(item, _surprise(trues), len(trues))
        if item.agrees:
            in_stretch = 0
        elif is_lost_limit(literals, run, item):
            credit = 0
        else:
            credit = max(credit, -2 * thresholds.COST_OF_A_MISS - in_stretch)
            in_stretch += min(credit, 0)
        total += credit
    return total


def _cost_of_search(run: Run, decimals: int) -> float:
    """Return log10 of the number of places, columns and strides that were searched.

    It is subtracted from the evidence, since a wider search finds more matches by chance.
    """
    family = run.series.family
    cost = math.log10(len(family.series) * len(family.subject.steps))
    if run.is_sibling:
        return cost - thresholds.CREDIT_FOR_A_SIBLING
    # A run could start at any decimal, but a whole list only where a list starts.
    cost += math.log10(max(1, decimals / (1 if run.open_ends else len(run.items))))
    cost += thresholds.COST_OF_A_CUT * run.open_ends
    if run.has_sizes:
        return cost - thresholds.CREDIT_FOR_KEYS
    if min(item.size for item in run.items) > run.series.first_nonzero + 2:
        cost += math.log10(family.dense)
    return cost + (math.log10(run.stride) if run.key_offset is None else 0)


def is_plausible(run: Run) -> bool:
    """Whether enough of a run's first values are right. Tables at different levels differ most there."""
    subject, column = run.series.family.subject, run.series.column
    # Two or three long numbers that merely start alike are no table.
    if len(run.items) < 4 and run.places > 6 and sum(item.match is Match.EXACT for item in run.items) < 2:
        return False
    first = [item for item in run.items if item.true > item.last_place][:10]
    if not first:
        return False
    if _is_named(run) and run.has_sizes and len(first) < len(run.items):
        return True  # a lower limit, which may have lost all its values
    if run.names and not subject.title and not any(is_another_name_for(name, column) for name in run.names):
        # Only the values themselves can show that a name is wrong.
        inexact = sum(item.match is not Match.EXACT for item in first)
        return inexact <= (1 - thresholds.LEAST_SHARE_RIGHT) * len(first) / 2
    best = Match.TYPO if run.has_sizes or _is_named(run) else Match.CLOSE
    return sum(item.match <= best for item in first) >= thresholds.LEAST_SHARE_RIGHT * len(first)


def crosses_lists(literals: Literals, run: Run) -> bool:
    """Whether a run steps from one list of sizes and values into another, as it can where the lists are alike.

    In such a list, each size lies two literals after the last. The step is of some other length.
    """

    def is_in_a_list(item: Item, direction: int) -> bool:
        return all(literals.whole(item.at - 1 + 2 * k) == item.size + k for k in (direction, 2 * direction))

    return run.key_offset == -1 and any(
        following.at - item.at != 2 * (following.size - item.size)
        and (is_in_a_list(item, 1) or is_in_a_list(following, -1))
        for item, following in pairwise(run.items)
    )


def _is_named(run: Run) -> bool:
    return any(fits(name, run.series.column) for name in run.names)


def _is_a_common_curve(run: Run) -> bool:
    """Whether the run has so few digits that any straight line or S-shaped curve would match it."""
    # At one decimal, the median of chi-squared is df - 0.7.
    tenths = [round(10 * item.true) for item in run.items if item.is_evidence]
    if run.places < 2 and len({b - a for a, b in pairwise(tenths)}) == 1:
        return True
    # Only digits that are exact to four places tell the middle of the normal table from a logistic.
    if max(item.size for item in run.items) > run.series.family.subject.straight_until:
        return False
    return run.places < 4 or 2 * sum(item.match is Match.EXACT for item in run.items) < len(run.items)


def weigh(literals: Literals, run: Run, decimals: int) -> float:
    """Return the evidence for a run, in powers of ten. `decimals` is the number of decimal numbers in the file."""
    # Whole numbers after a pair may as well be the sizes of the values that follow them.
    is_vouched_for = (run.has_sizes and (run.key_offset or 0) < 0) or run.is_sibling or run.names
    is_a_bare_pair = sum(item.is_evidence for item in run.items) < 3 and not is_vouched_for
    # A row of d2* for m subgroups is much like the next, and its label tells them apart.
    is_labelled = str(literals.whole(run.items[0].at - 1)) in run.series.fixed.values() and run.stride == 1
    credits = thresholds.CREDIT_FOR_A_NAME * _is_named(run) + thresholds.CREDIT_FOR_KEYS * is_labelled
    credits -= thresholds.COST_OF_A_COMMON_SHAPE * (is_a_bare_pair + _is_a_common_curve(run))
    return _of_values(literals, run) + credits - _cost_of_search(run, decimals)

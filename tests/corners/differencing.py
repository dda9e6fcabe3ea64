"""Runs through every value of each whole input, and differences the column, as the makers of printed tables did.

A fault at one size lies between any sampled points, but it stands out from its neighbours.
"""

import re
import shlex

import numpy as np

from spcfactors.commands.request import Request
from spcfactors.messages.errors import InputError
from spcfactors.tabulating.blueprint import Quantity
from tests.corners import boxes

# A shape of 1000, where SciPy once failed, is n = 2001. This passes twice that.
LAST_SIZE = 4200
_WEIGHTS = np.array([1, -6, 15, -20, 15, -6, 1])
# A smooth column's sixth differences change by less than this from one group of seven cells to the next.
_STANDS_OUT = 100
# These take one value, or give a table for each, so each size is a request of its own.
_ONE_AT_A_TIME = ("--quasi",)
# A column truly bends where a chart's limit passes the least or the greatest value that a point can have. These are the
# seeded lines on which that stands out, with the sizes near it. A closed form or a simulation bears out each kind.
_TRUE_BENDS = {
    "oc --parent weibull:0.2 -n {} -k 1.49 --shift -0.091": range(93, 106),
    "oc --parent weibull:0.2 -n {} -k 1.377 --shift -0.076": range(98, 111),
    "oc --parent uniform -n {} -k 3.643 --ratio 0.9496": range(136, 143),
    "factors --parent lognormal:3 -c asymmetric,usual-limits -n {} --alpha 0.9222": range(59, 71),
}


def lines(settings=2):
    # Order statistics have a row to each rank, so no one column runs along n.
    found = [line for line in boxes.lines(settings) if not line.template.startswith("order-stats")]
    # These two have a true pole near n = 50.
    return [line._replace(least=70) if re.search("range_(nu|log10c)", line.template) else line for line in found]


def breaks(value, error):
    """The positions of the cells that break from their neighbours by more than their errors allow."""
    found = set()
    for stride in (1, 2):  # some columns differ between odd and even sizes
        for start in range(stride):
            some, doubts = value[start::stride], error[start::stride]
            if some.size < 4 * _WEIGHTS.size:
                continue
            sixth = np.abs(np.convolve(some, _WEIGHTS, "valid"))
            noise = np.convolve(doubts + 2.0**-52 * np.abs(some), np.abs(_WEIGHTS), "valid")
            # The cells on either side that share nothing with this one. At an end, one side must do.
            level = np.pad(sixth + noise, 9)
            beside = np.max([level[k : k + sixth.size] for k in (0, 1, 2, 16, 17, 18)], axis=0)
            # A lower limit has a kink where it leaves zero, and the first cells of any column bend fast.
            is_kink = np.convolve(some == 0, np.ones(_WEIGHTS.size), "valid") > 0
            stands_out = (sixth > noise) & (sixth > _STANDS_OUT * beside) & ~is_kink & (np.arange(sixth.size) > 10)
            is_peak = (sixth >= np.roll(sixth, 1)) & (sixth >= np.roll(sixth, -1))
            found |= set((start + stride * (3 + np.flatnonzero(stands_out & is_peak))).tolist())
    return sorted(found)


def _columns(command):
    """Each column's values and errors, with every cell computed in full."""
    blueprint = Request.of(*shlex.split(command)).blueprints()[0]
    rows = blueprint.checked_rows()
    columns = zip(blueprint.fields, blueprint.computation.every_row(rows, blueprint.fields), strict=True)
    # A whole number is within one of a smooth column.
    found = ((field, column.approx) for field, column in columns if isinstance(column, Quantity))
    return {field.name: np.array([approx.value, approx.error + field.fixed]) for field, approx in found}


@np.errstate(all="ignore")
def faults_along(line, count=None):
    """The number of cells on a line, and a sentence for each that breaks. `count` cuts the line short."""
    first = line.least
    last = min(line.most, max(LAST_SIZE, first + 2200), first + (count or line.most))
    try:
        if line.flag in _ONE_AT_A_TIME:
            parts = [_columns(line.command(size)) for size in range(first, last + 1)]
            columns = {name: np.hstack([part[name] for part in parts]) for name in parts[0]}
        else:
            columns = _columns(line.command(f"{first}:{last}"))
    except InputError:
        # The other inputs may rule out the smallest sizes, as for Hotelling's limits, or else the whole line.
        return faults_along(line._replace(least=4 * first), count) if 4 * first < min(last, LAST_SIZE) else (0, [])
    if line.template.startswith("discrete-range"):
        del columns["alpha_R"]  # it truly jumps whenever a limit passes a possible range
    faults = [
        f"{line.command(last + 1 - value.size + k)}: {name} breaks from its neighbours: {value[k - 1 : k + 2].tolist()}"
        for name, (value, error) in columns.items()
        for k in breaks(value, error)
        if last + 1 - value.size + k not in _TRUE_BENDS.get(line.template, ())
    ]
    faults += [
        f"{line.template}: {name} has a negative error" for name, (_, error) in columns.items() if (error < 0).any()
    ]
    return sum(column.shape[1] for column in columns.values()), faults

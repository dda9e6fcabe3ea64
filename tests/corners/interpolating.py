"""Compares each quantity that may be interpolated with the same long table computed cell by cell."""

import random
import shlex

import numpy as np

from spcfactors.commands.request import Request
from spcfactors.messages.errors import InputError
from spcfactors.tabulating import shortcut
from spcfactors.tabulating.blueprint import ComputedTable
from spcfactors.tabulating.rounding import Precision, Precisions
from spcfactors.tabulating.settling import round_table
from tests.corners import boxes

# Four or five sizes to each gap between nodes, over the widest stretch that is allowed.
_SIZES = 64
_PRECISIONS = (None, Precision(1), Precision(2, significant=True), Precision(8))


def _blueprint(command):
    return Request.of(*shlex.split(command)).blueprints()[0]


def _is_claimed(line):
    try:
        smooth = (blueprint := _blueprint(line.command(line.most))).computation.smooth
    except InputError:
        return False
    return any(line.flag.lstrip("-") in smooth[field.name].keys for field in blueprint.fields if field.name in smooth)


def lines(settings=8):
    return [line for line in boxes.lines(settings, share_at_ends=0.3) if _is_claimed(line)]


def _texts(table, precision):
    try:
        return round_table(table, Precisions(precision))
    except InputError:
        return None


@np.errstate(all="ignore")
def faults_in(command):
    """The number of interpolated cells in a long table, and a sentence for each column that is wrong."""
    try:
        blueprint = _blueprint(command)
        rows, fields = (
            blueprint.checked_rows(),
            tuple(f for f in blueprint.fields if f.name in blueprint.computation.smooth),
        )
        full = ComputedTable(blueprint, rows, fields, blueprint.computation.every_row(rows, fields))
    except InputError:
        return 0, []
    quick = ComputedTable(blueprint, rows, fields, blueprint.computation.interpolated(rows, fields))
    count, faults = 0, []
    for field, rough, true in zip(fields, quick.columns, full.columns, strict=True):
        count += len(rows) if rough.sharpen else 0
        share = np.abs(rough.approx.value - true.approx.value) / (rough.approx.error + true.approx.error)
        if (share > 1).any():
            k = int(np.nanargmax(share))
            faults.append(
                f"{command}: {field.name} in row {k} is {rough.approx.value[k]:.17g} +- {rough.approx.error[k]:.1e}, "
                f"and {true.approx.value[k]:.17g} in full: {share[k]:.2g} times the estimates"
            )
    for precision in _PRECISIONS:
        if (ours := _texts(quick, precision)) and (wanted := _texts(full, precision)):
            # A cell at a rounding boundary may show one more digit in one of them.
            pairs = [pair for columns in zip(ours, wanted, strict=True) for pair in zip(*columns, strict=True)]
            faults += [f"{command}: prints {a} for {b}" for a, b in pairs if a != b and len(a) == len(b)][:1]
    return count, faults


def faults_along(line):
    """The same for a seeded stretch of a line. Half start at the least size, where a column bends most."""
    draw, least = random.Random(line.template), max(line.least, shortcut._LEAST_SIZE)
    start = least * max(line.most / shortcut._WIDEST / least, 1) ** draw.choice((0, draw.random()))
    sizes = np.geomspace(start, min(line.most, start * shortcut._WIDEST * 0.99), _SIZES)
    return faults_in(line.command(",".join(map(str, np.unique(sizes.round().astype(int))))))

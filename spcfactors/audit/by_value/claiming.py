"""What each run claims."""

import math
from collections.abc import Iterator
from decimal import Decimal

from spcfactors.audit import index
from spcfactors.audit.by_value.names import is_another_name_for
from spcfactors.audit.by_value.recognising import find
from spcfactors.audit.by_value.runs import DROPPED, Item, Match, Run, compared
from spcfactors.audit.claims import Cell, Claim, Place
from spcfactors.audit.subjects import plans_of
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError
from spcfactors.reading.literals import Literals
from spcfactors.tabulating.plan import Plan

COMMA = "a comma for the point"
# Columns that are nearly the same, as K1 and 1/d2 are, go by either name.
_ANOTHER_CONSTANT_UNITS = 9


def _plan(literals: Literals, run: Run) -> Plan:
    subject = run.series.family.subject
    errors = [(literals.values[item.at] - item.true) / item.unit for item in run.items if item.tells]
    is_rounded_up = bool(subject.rounded_up) and min(errors) > -0.01 and sum(error > 0.51 for error in errors) > 1
    return plans_of(subject, subject.rounded_up if is_rounded_up else "")[0]


def _key(plan: Plan, series: index.Series, size: int) -> tuple[Level, ...] | None:
    """None if the command does not go so far."""
    levels = {name: Decimal(text) for name, text in series.fixed.items()}
    levels[series.family.along] = series.family.level(size)
    try:
        return tuple(axis.domain(levels[axis.name]) for axis in plan.axes if axis.domain)
    except InputError:
        return None


def _as_meant(literals: Literals, run: Run, k: int) -> Item:
    """After a shift, the literal stands where the value for the next size belongs."""
    item = run.items[k]
    if not (item.shift and k):
        return item
    before = run.items[k - 1]
    if item.shift == DROPPED:
        size = (before.size + item.size) // 2
    else:
        size = item.size + (run.items[k + 1].size - item.size if k + 1 < len(run.items) else 1)
    return compared(literals, run, item.at, size)._replace(
        shift=item.shift, doubt="a value must be put in or taken out"
    )


def _cells(literals: Literals, run: Run, plan: Plan) -> Iterator[Cell]:
    field = next(field for field in plan.fields if field.name == run.series.column)
    # Some tables give their larger values fewer decimals. Each literal is then judged at its own.
    is_mixed = sum(item.match is Match.EXACT and item.unit > 2 * 10.0**-run.places for item in run.items) > 1
    is_mixed = is_mixed and run.places < 5
    shifted = "the list is shifted" if any(item.shift for item in run.items) else ""
    for k in range(len(run.items)):
        item = _as_meant(literals, run, k)
        value, text, fault = literals.values[item.at], literals.spelling(item.at), item.shift
        # A placeholder claims nothing, except that a lower limit does not exist.
        if (math.isnan(value) and not field.clamped) or (key := _key(plan, run.series, item.size)) is None:
            continue
        number: Decimal | str
        if math.isnan(value):
            number, text = Decimal(0), ""
        elif value == math.inf:
            number = "inf"
        elif item.at in literals.split:
            number, fault = Decimal(text.partition(",")[0]), COMMA
        else:
            text = text.replace(literals.mark, ".")
            number = Decimal(text) if value or literals.places[item.at] > 1 else Decimal(0)
        place = Place(*literals.position(item.at), span=literals.span(item.at))
        has_own_places = is_mixed and literals.places[item.at] > 1 and not fault
        yield Cell(place, key, field, run, text, number, False, has_own_places, item.true, fault, item.doubt or shifted)


def _claim(literals: Literals, run: Run) -> Claim:
    family, plan = run.series.family, _plan(literals, run)
    is_pinned = family.subject.has_one_meaning and (run.has_sizes or run.key_offset is not None)
    cells = list(_cells(literals, run, plan))
    return Claim(plan, cells, run.evidence, is_pinned, subject=family.subject, along=family.along, mark=literals.mark)


def _misnamed(literals: Literals, run: Run) -> Claim | None:
    """A claim that the first value which tells them apart is the constant that the run is named for."""
    held = run.series.column
    if not run.names or run.series.family.subject.title or any(is_another_name_for(name, held) for name in run.names):
        return None
    series = index.factor(run.names[0]) or index.factor(run.names[0].swapcase())
    if series is None or run.series.family.along != "n":
        return None
    named = Run(series, run.stride, run.places, evidence=run.evidence)
    items = [compared(literals, named, item.at, item.size) for item in run.items if literals.values[item.at] >= 0]
    named.items = [item for item in items if item.units > _ANOTHER_CONSTANT_UNITS]
    if not named.items or 2 * len(named.items) < sum(literals.values[item.at] > 0 for item in items):
        return None
    claim = _claim(literals, named)
    first = claim.cells[0]._replace(fault=f"holds the values of {held}", doubt="the name may be what is wrong")
    claim.cells = [first, *(cell._replace(is_excused=True) for cell in claim.cells[1:])]
    return claim


def claims(text: str, tabs: bool = False) -> list[Claim]:
    found = (_misnamed(literals, run) or _claim(literals, run) for literals, runs in find(text, tabs) for run in runs)
    return [claim for claim in found if claim.cells]

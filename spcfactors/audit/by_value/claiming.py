"""Turning each run that was found into a claim: these cells of the file are this constant at these sizes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import takewhile

from spcfactors.audit import index
from spcfactors.audit.by_value import written_keys
from spcfactors.audit.by_value.names import is_another_name_for
from spcfactors.audit.by_value.obliging import named_runs
from spcfactors.audit.by_value.recognising import find
from spcfactors.audit.by_value.runs import DROPPED, Item, Match, Run, compared
from spcfactors.audit.claims import COMMA, Cell, Claim, Place
from spcfactors.audit.thresholds import HALF_A_UNIT, INDEX_FIGURES
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError
from spcfactors.messages.notes import counted
from spcfactors.reading.literals import Literals
from spcfactors.tabulating.blueprint import Blueprint
from spcfactors.tabulating.rounding import Precision

# Columns that are nearly the same, as K1 and 1/d2 are, go by either name.
_ANOTHER_CONSTANT_UNITS = 9


def _blueprint(literals: Literals, run: Run) -> Blueprint:
    """The blueprint that computes a run's series, rounded up if its values are."""
    subject = run.series.family.subject
    errors = [(literals.values[item.at] - item.true) / item.last_place for item in run.items if item.is_evidence]
    # Several values are then too far above their true ones for rounding to nearest, and none is below.
    is_rounded_up = sum(error > HALF_A_UNIT for error in errors) > 1 and min(errors) > 0.5 - HALF_A_UNIT
    return index.blueprints_of(subject, subject.rounded_up if is_rounded_up else "")[0]


def _key(blueprint: Blueprint, series: index.Series, size: int) -> tuple[Level, ...] | None:
    """The levels of the blueprint's keys at one size of a series, or None if the command does not go so far."""
    levels = {name: Decimal(text) for name, text in series.fixed.items()}
    levels[series.family.along] = series.family.level(size)
    try:
        return tuple(axis.domain(levels[axis.name]) for axis in blueprint.axes if axis.domain)
    except InputError:
        return None


def _as_meant(literals: Literals, run: Run, k: int) -> Item:
    """Return the run's kth item, compared at the size that its position implies if the list is shifted there."""
    item = run.items[k]
    if not (item.shift and k):
        return item
    before = run.items[k - 1]
    if item.shift == DROPPED:
        size = (before.size + item.size) // 2
    else:
        size = item.size + (run.items[k + 1].size - item.size if k + 1 < len(run.items) else 1)
    return compared(literals, run, item.at, size)._replace(shift=item.shift)


def _precision(literals: Literals, run: Run, item: Item, is_mixed: bool) -> Precision | None:
    """The decimals at which to judge a literal in a list whose decimals vary, or None to use the usual rule."""
    own = literals.places[item.at]
    if item.agrees or not 0 < item.true < math.inf:
        return Precision(own) if is_mixed and own > 1 else None
    # A wrong value takes the figures of the nearest right one, whatever the typo did to its own.
    if is_mixed:
        right = (other for other in run.items if other.match is Match.EXACT and other.is_evidence)
        nearest = min(right, key=lambda other: abs(math.log(other.true / item.true)))
        decades = math.floor(math.log10(item.true)) - math.floor(math.log10(nearest.true))
        return Precision(max(1, literals.places[nearest.at] - decades))
    longest = max((literals.places[other.at] for other in run.items if other.agrees), default=own)
    is_far = abs(literals.values[item.at] - item.true) > 10.0**-longest
    return Precision(longest) if own > longest > 1 and is_far else None


def _significant_figures(literals: Literals, run: Run) -> Precision | None:
    """Return the number of significant figures at which every value of a run is right, if there is one."""
    items = [item for item in run.items if item.true > 0 and item.match is not Match.UNKNOWN]
    texts = [literals.spelling(item.at).replace(literals.mark, ".").removesuffix(".0") for item in items]
    # The zeros at the end of a whole number such as 4050 may not be figures.
    digits = [text.rstrip("0") if text.isdecimal() else text.lower().partition("e")[0] for text in texts]
    count = max((len(text.replace(".", "").lstrip("0")) for text in digits), default=0)
    if 1 < count < INDEX_FIGURES - 1 and all(float(f"{i.true:.{count}g}") == literals.values[i.at] for i in items):
        return Precision(count, significant=True)
    return None


def _cells(literals: Literals, run: Run, blueprint: Blueprint) -> Iterator[Cell]:
    """Yield a cell for each item of the run that claims a value."""
    field = next(field for field in blueprint.fields if field.name == run.series.column)
    # Some tables give their larger values fewer decimals. Each literal is then judged at its own.
    right = [item for item in run.items if item.match is Match.EXACT and item.is_evidence]
    finest = max((literals.places[item.at] for item in right), default=0)
    # A short literal that has only lost its zeros, as 1.88 has for 1.880, is no sign of that.
    short = (item for item in right if item.last_place > 2 * 10.0**-finest)
    is_mixed = finest < 5 and sum(round(item.true, finest) != literals.values[item.at] for item in short) > 1
    figures = _significant_figures(literals, run)
    for k in range(len(run.items)):
        item = _as_meant(literals, run, k)
        value, text, fault = literals.values[item.at], literals.spelling(item.at), item.shift
        if item.has_no_size:
            continue
        # A placeholder claims nothing, except that a lower limit does not exist.
        if (math.isnan(value) and not field.clamped) or (key := _key(blueprint, run.series, item.size)) is None:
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
        precision = None if fault else (number and figures) or _precision(literals, run, item, is_mixed)
        cell = Cell(place, key, field, run, text, number, False, precision, item.true, fault, item.doubt)
        yield cell._replace(is_named=any(is_another_name_for(name, field.name) for name in run.names))


def _places(literals: Literals, places: list[int]) -> list[Place]:
    return [Place(*literals.position(at), span=literals.span(at)) for at in places if literals.values[at] > 0]


def _claim(literals: Literals, run: Run) -> Claim:
    family, blueprint = run.series.family, _blueprint(literals, run)
    is_pinned = family.subject.has_one_meaning and (run.has_sizes or run.key_offset is not None)
    cells = list(_cells(literals, run, blueprint))
    # Zeros and blanks at the ends of a list are padding, and so are whole numbers unless it has a name.
    beyond = (at for at in run.beyond if literals.places[at] or (run.names and at > run.items[0].at))
    unjudged = _places(literals, [*beyond, *(item.at for item in run.items if item.has_no_size)])
    about = family.subject, family.along, literals.mark
    return Claim(blueprint, cells, run.evidence, is_pinned, None, *about, unjudged, run.key_offset is not None)


def _by_name(literals: Literals, run: Run, fault: str, slack: float) -> Claim | None:
    """Return a claim for a list whose values mostly differ from the factor that it is named for, or else None.

    A value is wrong if it is more than `slack` units off. Only the first wrong value is reported.
    """
    wrong = [item for item in run.items if not item.agrees and item.units_off > slack]
    if 2 * len(wrong) <= sum(literals.values[item.at] > 0 or item.true > 0 for item in run.items):
        return None
    return _as_one_finding(literals, run, wrong, fault)


def _as_one_finding(literals: Literals, run: Run, wrong: list[Item], fault: str) -> Claim:
    claim = _claim(literals, replace(run, items=wrong))
    claim.cells = [cell._replace(is_excused=k > 0, fault=fault) for k, cell in enumerate(claim.cells)]
    return claim


def _misnamed(literals: Literals, run: Run) -> Claim | None:
    """The claim for a list that bears one constant's name and holds another's values, or None if it does not."""
    held = run.series.column
    if not run.names or run.series.family.subject.title or any(is_another_name_for(name, held) for name in run.names):
        return None
    series = index.factor(run.names[0]) or index.factor(run.names[0].swapcase())
    if series is None or run.series.family.along != "n":
        return None
    named = Run(series, run.stride, run.places, evidence=run.evidence)
    named.items = [compared(literals, named, item.at, item.size) for item in run.items if literals.values[item.at] >= 0]
    return _by_name(literals, named, f"holds the values of {held}", _ANOTHER_CONSTANT_UNITS)


def _at_its_keys(literals: Literals, run: Run, keys: Sequence[int]) -> Claim:
    """Return the claim for a list whose values belong to other sizes than its keys."""
    if run.series.family.subject.title:
        # Values of t may rightly be keyed by n, or by some other number than the degrees of freedom.
        doubt = "its key is not the size that the values suggest"
        return _claim(literals, replace(run, items=[item._replace(doubt=doubt) for item in run.items]))
    shifts = {item.size - key for item, key in zip(run.items, keys, strict=True)}
    fault = f"the list is shifted by {counted(abs(min(shifts)), 'size')}" if len(shifts) == 1 else "the list is shifted"
    keyed = replace(run, has_sizes=True)
    pairs = [(item.at, key) for item, key in zip(run.items, keys, strict=True) if key >= run.series.family.least]
    keyed.items = [compared(literals, keyed, at, key)._replace(doubt=fault) for at, key in pairs]
    wrong = [item for item in keyed.items if item.match is not Match.EXACT]
    return _as_one_finding(literals, keyed, wrong, fault) if wrong else _claim(literals, keyed)


def _as_a_right_twin(literals: Literals, run: Run) -> Run:
    """Return the run as another series, if all its values are right for that one.

    At few significant figures, two columns can be nearly the same.
    """
    if run.names or all(item.match is Match.EXACT and item.units_off <= 0.5 for item in run.items):
        return run
    for series in (s for s in index.every_series() if s.family.key_step == run.series.family.key_step):
        twin = replace(run, series=series)
        items = (compared(literals, twin, item.at, item.size) for item in run.items)
        twin.items = list(takewhile(lambda item: item.match is Match.EXACT and item.units_off <= 0.5, items))
        if len(twin.items) == len(run.items) and not any(item.shift for item in run.items):
            return twin
    return run


def _of_a_run(literals: Literals, run: Run) -> Claim:
    if keys := written_keys.contradicting(literals, run):
        named = index.factor(run.names[0]) if run.names and not run.series.family.subject.title else None
        is_misnamed = named and not any(is_another_name_for(name, run.series.column) for name in run.names)
        return _at_its_keys(literals, replace(run, series=named) if named and is_misnamed else run, keys)
    return _misnamed(literals, run) or _claim(literals, _as_a_right_twin(literals, run))


def claims(text: str, file_name: str) -> list[Claim]:
    """The claims for a text's tables: first those known by their values, and then any other lists with our names."""
    found = []
    for literals, runs in find(text, file_name):
        found += [_of_a_run(literals, run) for run in runs]
        for run, places in named_runs(literals, runs):
            if run:
                fault = f"most of the list is not {run.series.column}"
                found.append(_by_name(literals, run, fault, 0) or _claim(literals, run))
            if owner := next((claim for claim in found if claim.cells), None):
                owner.unjudged = [*owner.unjudged, *_places(literals, places)]
    return [claim for claim in found if claim.cells]

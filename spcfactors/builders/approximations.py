"""`normal-cdf --method`, `percentiles --statistic z --method` and `normal-cdf --largest-error`."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial

import numpy as np
from flint import arb, ctx

from spcfactors.builders import common, normal_cdf, percentiles
from spcfactors.catalogue.approximations import APPROXIMATIONS, Approximation
from spcfactors.catalogue.parents import NORMAL
from spcfactors.catalogue.statistics import STATISTICS
from spcfactors.inputs.decimals import show
from spcfactors.inputs.domains import Level
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.messages.progress import track
from spcfactors.numerics.distributions.precise_special import normal_density, normal_upper_tail
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW
from spcfactors.numerics.tools.precise_number import Precise
from spcfactors.numerics.tools.roots import highest
from spcfactors.tabulating.blueprint import (
    Axis,
    Blueprint,
    Checking,
    Column,
    Computation,
    Curves,
    Field,
    Quantity,
    Rows,
    Wording,
)

_BITS = 128


def _quantity(formula: Callable[[int], Precise], size: int) -> Quantity:
    """Evaluate a formula in Arb for each row, as doubles with a high-precision path."""
    with ctx.workprec(_BITS):
        balls = [formula(row).ball for row in track(range(size))]
        values, radii = [float(ball.mid()) for ball in balls], [float(ball.rad()) + UNDERFLOW for ball in balls]
    return Quantity(Approx.within(values, relative=EPS, absolute=radii), common.precisely(formula), 3e-4)


def _within_domain(
    method: Approximation,
    blueprint: Blueprint,
    z_of: Callable[[Decimal], Decimal],
    formula: Callable[[Decimal, Field], Precise],
) -> Blueprint:
    """The blueprint of the exact table, with the method's values and only the rows that it covers."""
    (key,) = blueprint.axes
    stated = f"--method {method} is stated for z in {method.domain}"
    kept = [level for level in key.levels if method.covers(z_of(Decimal(level)))]
    left_out = [show(level) for level in key.levels if not method.covers(z_of(Decimal(level)))]

    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        for level in rows.decimals(key.name):
            if not method.covers(z_of(level)):
                raise InputError(f"{stated}, and not for {key.name}={show(level)}")

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        def at(field: Field, row: int) -> Precise:
            return formula(rows.decimal(key.name, row), field)

        return [_quantity(partial(at, field), len(rows)) for field in fields]

    note = [f"Note: {stated}, so it is left out for {key.name} = {notes.listed(left_out)}."] if left_out else []
    wording = blueprint.wording._replace(parameters={"approximation": method.name}, notes=note)
    axes = (replace(key, levels=kept or key.levels),)
    computation = Computation(compute, validate=validate, cost=lambda rows, fields: 1.5e-4)
    return blueprint._replace(wording=wording, axes=axes, computation=computation)


def function_blueprint(method: Approximation, z: Sequence[Level], function: str) -> Blueprint:
    if (function == "pdf") != (method.gives == "pdf"):
        raise InputError(
            f"--method {method} approximates the {method.gives}, not --function {function.replace('_', '-')}"
        )

    def formula(level: Decimal, field: Field) -> Precise:
        found: Precise = method.formula(Precise.of(level))
        if field.name == "from_zero":
            return Fraction(1, 2) - found
        return 1 - found if field.name == "cdf" else found

    blueprint = normal_cdf.blueprint(z, function)
    also = tuple(field for field in blueprint.checking.also if field.name != "pdf" and function != "pdf")
    return _within_domain(method, blueprint._replace(checking=Checking(also)), lambda level: level, formula)


def point_blueprint(method: Approximation, levels: percentiles.Levels) -> Blueprint:
    @cache
    def z_of(p: Decimal) -> Decimal:
        return Decimal(float(Probabilities.of([levels.above(p)], upper=True).normal_point().value[0]))

    blueprint = percentiles.observation_blueprint(STATISTICS["z"], [NORMAL], levels, by_parent=False)
    return _within_domain(method, blueprint, z_of, lambda p, _: method.formula(Precise(levels.above(p))))


def _error(method: Approximation, z: float) -> float:
    """Return the approximate value minus the true one, at z."""
    x = Precise(arb(z)) if z else Precise(Fraction(0))
    tail = normal_upper_tail(x)
    match method.gives:
        case "cdf":
            error = method.formula(x) / tail - 1 if method.relative else tail - method.formula(x)
        case "pdf":
            error = method.formula(x) - normal_density(x)
        case "point":
            error = method.formula(tail) - x
    return float(error.ball.mid())


@cache
def _largest(name: Level) -> tuple[float, float]:
    """The z at which a method's error is largest in size, and that error."""
    method = APPROXIMATIONS[str(name)]
    with ctx.workprec(_BITS):
        at = highest(lambda z: abs(_error(method, z)), *method.searched, scan=200, steps=62)
        return at, _error(method, at)


def largest_error_blueprint(methods: Sequence[Approximation]) -> Blueprint:
    def compute(rows: Rows, fields: Sequence[Field]) -> list[Column]:
        entries = [APPROXIMATIONS[str(rows.at("method", row))] for row in range(len(rows))]
        at, error = np.array([_largest(entry.name) for entry in track(entries)]).T
        columns: dict[str, Column] = {
            "of": ["tail, relative" if entry.relative else entry.gives for entry in entries],
            "searched": ["{:g} to {:g}".format(*entry.searched) for entry in entries],
            "claimed": [entry.claim for entry in entries],
            # The search ends within 1e-13 of a peak at the end of its range, and one inside is flat.
            "largest_error": Quantity(Approx.within(error, relative=1e-12)),
            "at": Quantity(Approx.within(at, absolute=1e-6)),
        }
        return [columns[field.name] for field in fields]

    names = [method.name for method in methods]
    return Blueprint(
        Wording(
            "Largest errors of approximations to the normal distribution",
            "Approximate minus true, where the difference is largest in size among the $z$ that were searched. "
            "The equations and the claims are from section 7 of Johnson, Kotz and Balakrishnan, chapter 13.",
        ),
        (Axis("method", "Method", "", names, read_name=APPROXIMATIONS.read_shown, name_title=APPROXIMATIONS.title_of),),
        (
            Field("of", "Error of", words=True),
            Field("searched", "Searched", words=True),
            Field("claimed", "Claimed", words=True),
            Field("largest_error", "Largest error", 3, significant=True),
            Field("at", "At", 2, fixed=True),
        ),
        Computation(compute),
        Curves(("z",)),
    )

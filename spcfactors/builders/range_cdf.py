"""`range-cdf`: the distribution of the range and its relatives."""

from collections.abc import Sequence
from functools import partial

from spcfactors.builders import common, range_variant
from spcfactors.builders.range_variant import RangeVariant
from spcfactors.inputs import domains
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions.distribution import Distribution
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Bools
from spcfactors.numerics.tools.number import Number
from spcfactors.tabulating.blueprint import (
    Axis,
    Blueprint,
    Checking,
    Computation,
    Curves,
    Field,
    Quantity,
    Rows,
    WideLayout,
    Wording,
)
from spcfactors.tabulating.shortcut import Reason, Smooth

_TITLES = {"cdf": "Probability integral", "sf": "Upper tail", "pdf": "Density"}
_SYMBOLS = {"cdf": r"$P(W \leq w)$", "sf": "$P(W > w)$", "pdf": "$f(w)$"}
# One more reading cannot narrow a range. The density is left out, since it peaks at the n whose ranges are near w.
_SMOOTH = dict.fromkeys(("cdf", "sf"), Smooth(Reason.MONOTONE, ("n",)))


def blueprint(
    n: Sequence[Level], w: Sequence[Level], df: Sequence[Level] | None, function: str, variant: RangeVariant
) -> Blueprint:
    fields = {name: Field(name, tex, y_axis=f"{_TITLES[name]} {tex}") for name, tex in _SYMBOLS.items()}
    if variant.method != "exact":
        del fields["pdf"]
    if function not in fields:
        raise InputError(f"--method {variant.method} approximates the probability integral, not --function pdf")

    def quantity(rows: Rows, name: str) -> Quantity:
        def fast(distribution: Distribution, here: Bools) -> Approx:
            sizes, widths = rows.ints("n")[here], rows.floats("w")[here]
            return (
                distribution.density(sizes, widths) if name == "pdf" else distribution.tail(sizes, widths, name == "sf")
            )

        def precise(row: int) -> Number:
            samples = common.precise_statistics(rows.at("n", row))
            width = samples.n.of(rows.decimal("w", row))
            return samples.range_density(width) if name == "pdf" else samples.range_tail(width, name == "sf")

        return Quantity(variant.evaluate(rows, fast), common.precisely(precise) if variant.is_plain else None, 0.015)

    width_axis = Axis("w", "$w$", variant.name.capitalize(), w, domains.width, aliases=("range", "q"))
    return Blueprint(
        Wording(
            f"{_TITLES[function]} of the {variant.name}, {_SYMBOLS[function]}", variant.definition, variant.parameters
        ),
        (common.size_axis(n), *([] if df is None else [common.df_axis(df)]), width_axis),
        (fields.pop(function),),
        Computation(
            lambda rows, wanted: [quantity(rows, field.name) for field in wanted],
            validate=lambda rows, _: variant.validate(rows),
            cost=lambda rows, _: variant.cost(rows),
            smooth=_SMOOTH if variant.method == "exact" and not variant.is_plain else {},
        ),
        Curves(x_axes=("w", "n"), series="n"),
        WideLayout(across="n", panels=("df",)),
        checking=Checking(also=tuple(fields.values())),
    )


def largest_error_blueprint(n: Sequence[Level], methods: Sequence[str]) -> Blueprint:
    def quantity(rows: Rows, field: Field) -> Quantity:
        return Quantity(range_variant.cadwell(field.name).largest_error(rows.ints("n")))

    equations = {"cadwell1": "Equation (5)", "cadwell2": "Equation (6)"}
    return Blueprint(
        Wording(
            "Largest errors of Cadwell's approximations to the probability integral of the range",
            "Approximate minus exact probability, at the $w$ where the difference is largest in size.",
        ),
        (common.size_axis(n),),
        tuple(Field(method, equations[method], y_axis="Largest error") for method in methods),
        Computation(lambda rows, fields: list(map(partial(quantity, rows), fields)), cost=lambda rows, _: 1.7e-3),
        Curves(x_axes=("n",)),
    )

"""`normal-cdf`: the standard normal table."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeVar

from spcfactors.builders import common
from spcfactors.inputs import domains
from spcfactors.inputs.domains import Level
from spcfactors.numerics.distributions import normal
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

N = TypeVar("N", bound=Number)

_TITLES = {"cdf": "Cumulative distribution", "sf": "Upper tail", "pdf": "Density", "from_zero": "Area from zero"}
_SYMBOLS = {"cdf": r"$P(Z \leq z)$", "sf": "$P(Z > z)$", "pdf": r"$\phi(z)$", "from_zero": r"$P(0 < Z \leq z)$"}


def _value(function: str, z: N, density: Callable[[N], N], upper_tail: Callable[[N], N]) -> N:
    match function:
        case "pdf":
            return density(z)
        case "sf":
            return upper_tail(z)
        case "cdf":
            return upper_tail(-z)
        case "from_zero":
            return upper_tail(-z) - Fraction(1, 2)
    raise ValueError(f"unknown function {function!r}")


def _quantity(rows: Rows, function: str) -> Quantity:
    def precise(row: int) -> Number:
        from spcfactors.numerics.distributions.precise_special import normal_density, normal_upper_tail
        from spcfactors.numerics.tools.precise_number import Precise

        return _value(function, Precise.of(rows.decimal("z", row)), normal_density, normal_upper_tail)

    fast = _value(function, rows.approx("z"), normal.density, normal.upper_tail)
    return Quantity(fast, common.precisely(precise), 0.0001)


def blueprint(z: Sequence[Level], function: str) -> Blueprint:
    fields = {name: Field(name, tex, y_axis=f"{_TITLES[name]} {tex}") for name, tex in _SYMBOLS.items()}
    return Blueprint(
        Wording(
            f"{_TITLES[function]} of the standard normal, {_SYMBOLS[function]}",
            "$Z$ is normal with mean 0 and standard deviation 1.",
        ),
        (Axis("z", "$z$", "Standard normal deviate", z, domains.deviate),),
        (fields.pop(function),),
        Computation(lambda rows, wanted: [_quantity(rows, field.name) for field in wanted]),
        Curves(x_axes=("z",)),
        WideLayout(folded=True),
        checking=Checking(also=tuple(fields.values())),
    )

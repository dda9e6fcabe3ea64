"""`normal-cdf`: the standard normal table."""

from collections.abc import Sequence

from spcfactors.builders import common
from spcfactors.inputs import domains
from spcfactors.inputs.domains import Level
from spcfactors.numerics.distributions import normal
from spcfactors.numerics.tools.number import Number
from spcfactors.tabulating.plan import (
    Axis,
    Checking,
    Computation,
    Curves,
    Field,
    Plan,
    Quantity,
    Rows,
    WideLayout,
    Wording,
)

_TITLES = {"cdf": "Cumulative distribution", "sf": "Upper tail", "pdf": "Density"}
_SYMBOLS = {"cdf": r"$P(Z \leq z)$", "sf": "$P(Z > z)$", "pdf": r"$\phi(z)$"}


def _quantity(rows: Rows, function: str) -> Quantity:
    sign = -1 if function == "cdf" else 1

    def precise(row: int) -> Number:
        from spcfactors.numerics.distributions import precise_special
        from spcfactors.numerics.tools.precise_number import Precise

        formula = precise_special.normal_density if function == "pdf" else precise_special.normal_upper_tail
        return formula(Precise.of(rows.decimal("z", row)) * sign)

    fast = normal.density if function == "pdf" else normal.upper_tail
    return Quantity(fast(rows.approx("z") * sign), common.precisely(precise), 0.0001)


def plan(z: Sequence[Level], function: str) -> Plan:
    fields = {name: Field(name, tex, y_axis=f"{_TITLES[name]} {tex}") for name, tex in _SYMBOLS.items()}
    return Plan(
        Wording(
            f"{_TITLES[function]} of the standard normal, {_SYMBOLS[function]}", "$Z$ is normal with mean 0 and sd 1."
        ),
        (Axis("z", "$z$", "Standard normal deviate", z, domains.deviate),),
        (fields.pop(function),),
        Computation(lambda rows, wanted: [_quantity(rows, field.name) for field in wanted]),
        Curves(x_axes=("z",)),
        WideLayout(folded=True),
        checking=Checking(also=tuple(fields.values())),
    )

"""`power`: the z test and the t test for a mean."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from spcfactors.builders import common
from spcfactors.inputs.domains import Level
from spcfactors.numerics.inference.power import t_power, z_power
from spcfactors.tabulating.blueprint import Blueprint, Computation, Curves, Field, Quantity, Rows, WideLayout, Wording


def blueprint(n: Sequence[Level], shift: Sequence[Level], alpha: Decimal, sides: int) -> Blueprint:
    common.limit_tail([alpha], "--alpha")

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        return [
            Quantity(
                (z_power if field.name == "z" else t_power)(rows.ints("n"), rows.approx("shift"), alpha, sides),
                exact=lambda row: None if rows.at("shift", row) else Fraction(alpha),
            )
            for field in fields
        ]

    direction = "" if sides == 2 else " The one-sided tests look for a rise."
    return Blueprint(
        Wording(
            "Power of the $z$ test and the $t$ test for a mean",
            rf"The probability of rejecting the null mean when the true one is $\delta\,\sigma$ above it.{direction}",
            {"alpha": alpha, "sides": sides},
        ),
        (common.size_axis(n), common.shift_axis(shift)),
        (Field("z", "$z$ test", y_axis="Power"), Field("t", "$t$ test", y_axis="Power")),
        Computation(compute, cost=lambda rows, fields: 2e-5),
        Curves(x_axes=("shift", "n"), series="n"),
        WideLayout(across="n"),
    )

"""`tolerance`: normal tolerance factors."""

from collections.abc import Sequence

from spcfactors.builders import common
from spcfactors.inputs import domains
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError
from spcfactors.numerics.inference import tolerance
from spcfactors.tabulating.blueprint import (
    Axis,
    Blueprint,
    Computation,
    Curves,
    Field,
    Quantity,
    Rows,
    WideLayout,
    Wording,
)
from spcfactors.tabulating.shortcut import Reason, Smooth

# Beyond this, SciPy's incomplete gamma function loses digits in its tails.
MAX_TOLERANCE_N = 100_000


def blueprint(
    n: Sequence[Level], coverage: Sequence[Level], confidence: Sequence[Level], sides: int, method: str, round_up: bool
) -> Blueprint:
    if method != "exact" and sides == 1:
        raise InputError(f"--method {method} approximates the two-sided factor, so it cannot be used with --sides 1")
    exact = tolerance.two_sided if sides == 2 else tolerance.one_sided
    factor = exact if method == "exact" else tolerance.wald_wolfowitz

    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        common.limit_size(rows, MAX_TOLERANCE_N, "tolerance factors")
        for name in ("coverage", "confidence"):
            common.limit_tail(rows.decimals(name), f"--{name}")

    def cost(rows: Rows, fields: Sequence[Field]) -> float:
        return 1.5e-4 if method == "exact" else 5e-6

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        levels = common.probabilities(rows, "coverage"), common.probabilities(rows, "confidence")
        return [Quantity(factor(rows.ints("n"), *levels))]

    interval = r"$\bar{x} \pm k\,s$ holds" if sides == 2 else r"$\bar{x} + k\,s$ exceeds"
    return Blueprint(
        Wording(
            f"{'Two' if sides == 2 else 'One'}-sided normal tolerance factors",
            f"With the given confidence, {interval} at least that proportion of the population; "
            "$s$ is the standard deviation of $n$ observations, with divisor $n - 1$.",
            {"sides": sides, "method": method, "round": "up" if round_up else "nearest"},
        ),
        (
            common.size_axis(n),
            Axis("coverage", "Coverage", "", coverage, domains.probability, aliases=("proportion", "p")),
            Axis(
                "confidence",
                "Confidence",
                "",
                confidence,
                domains.probability,
                aliases=("confidence level", "gamma", "1-alpha"),
            ),
        ),
        (Field("k", "$k$", y_axis="Tolerance factor $k$", log_scale=sides == 2, round_up=round_up),),
        Computation(compute, validate=validate, cost=cost, smooth={"k": Smooth(Reason.POINT, ("n",))}),
        Curves(x_axes=("n", "coverage", "confidence"), series="coverage"),
        WideLayout(across="coverage", panels=("confidence",)),
    )

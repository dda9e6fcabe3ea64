"""The discrete populations of --dist."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from spcfactors.catalogue import engine
from spcfactors.catalogue.registry import Entry, Registry
from spcfactors.inputs.domains import Real, Whole, probability

if TYPE_CHECKING:
    from spcfactors.numerics.discrete.population import Population

# The time to find the range's distribution grows as the square of the number of values.
MAX_SUPPORT = 10_000
# Most values of a long tail are never the least of a sample, so they cost less.
MAX_TAILED_SUPPORT = 70_000


@dataclass(frozen=True, eq=False)
class DiscreteEntry(Entry):
    # From its parameters, and then a Room, to a Population.
    make: "Callable[..., Population]"
    most_values: int = MAX_SUPPORT


_END = Whole("an end", -(10**15), 10**15)

DISCRETE = Registry(
    "distribution",
    DiscreteEntry("uniform", "Uniform on {0} to {1}", engine.families.uniform, parameters={"A": _END, "B": _END}),
    DiscreteEntry(
        "binomial",
        "Binomial, {0} trials of probability {1}",
        engine.families.binomial,
        parameters={"N": Whole("N", 1, 10**15), "P": probability},
    ),
    DiscreteEntry(
        "poisson",
        "Poisson of mean {0}",
        engine.families.poisson,
        parameters={"MEAN": Real("the mean", "1e-30", "1e15")},
    ),
    DiscreteEntry(
        "geometric",
        "Geometric of probability {0}",
        engine.families.geometric,
        MAX_TAILED_SUPPORT,
        parameters={"P": probability},
    ),
    DiscreteEntry(
        "negative-binomial",
        "Negative binomial, {0} successes of probability {1}",
        engine.families.negative_binomial,
        MAX_TAILED_SUPPORT,
        parameters={"R": Real("R", "1e-30", "1e15"), "P": probability},
    ),
    DiscreteEntry(
        "hypergeometric",
        "Hypergeometric, {2} drawn from {0} with {1} marked",
        engine.families.hypergeometric,
        parameters={
            "POPULATION": Whole("POPULATION", 1, 10**15),
            "MARKED": Whole("MARKED", 0, 10**15),
            "DRAWS": Whole("DRAWS", 0, 10**15),
        },
    ),
    DiscreteEntry("normal", "Normal", engine.families.gauged_normal),
)

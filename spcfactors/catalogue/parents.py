"""The continuous populations of --parent."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, TypeAlias

from spcfactors.catalogue import engine
from spcfactors.catalogue.registry import Chosen, Entry, Registry
from spcfactors.inputs.domains import MAX_N, Real
from spcfactors.messages.errors import InputError

if TYPE_CHECKING:
    from spcfactors.numerics.distributions.continuous_parents import Parent


@dataclass(frozen=True, eq=False)
class ParentEntry(Entry):
    # From its parameters to a Parent.
    make: "Callable[..., Parent]"


ChosenParent: TypeAlias = Chosen[ParentEntry]


def _t_df(df: Decimal) -> Decimal:
    if not 2 < df <= MAX_N:
        raise InputError(f"t:DF needs DF above 2, to have a standard deviation to scale by, and at most {MAX_N:,}")
    return df


PARENTS = Registry(
    "parent",
    ParentEntry("normal", "Normal", engine.continuous_parents.Normal),
    ParentEntry("logistic", "Logistic", engine.continuous_parents.Logistic),
    ParentEntry("laplace", "Laplace", engine.continuous_parents.Laplace),
    ParentEntry("uniform", "Uniform", engine.continuous_parents.Uniform),
    ParentEntry("cosine", "Cosine", engine.continuous_parents.Cosine),
    ParentEntry("t", "t with {0} df", engine.continuous_parents.StudentT, parameters={"DF": _t_df}),
    ParentEntry("exponential", "Exponential", engine.skewed_parents.Exponential),
    ParentEntry(
        "gamma",
        "Gamma of shape {0}",
        engine.skewed_parents.Gamma,
        parameters={"SHAPE": Real("the shape", "0.1", "1000")},
    ),
    ParentEntry(
        "weibull",
        "Weibull of shape {0}",
        engine.skewed_parents.Weibull,
        parameters={"SHAPE": Real("the shape", "0.2", "100")},
    ),
    ParentEntry(
        "lognormal",
        "Lognormal of sigma {0}",
        engine.skewed_parents.Lognormal,
        parameters={"SIGMA": Real("SIGMA", "0.01", "3")},
    ),
    ParentEntry("half-normal", "Half-normal", engine.skewed_parents.HalfNormal),
    ParentEntry("rayleigh", "Rayleigh", engine.skewed_parents.Rayleigh),
)
NORMAL = PARENTS.read("normal")


def distribution_of(parent: ChosenParent) -> "Parent":
    return parent.entry.make(*parent.parameters)

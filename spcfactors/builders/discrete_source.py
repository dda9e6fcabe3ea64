"""The population of `discrete-range`: from a name, and within the limits on its size."""

from decimal import Decimal

from spcfactors.catalogue.discrete import MAX_SUPPORT, DiscreteEntry
from spcfactors.catalogue.registry import Chosen
from spcfactors.messages.errors import InputError, blaming
from spcfactors.numerics.discrete.families import Room
from spcfactors.numerics.discrete.population import Population, TooLongError

# A distribution may start with this many points if --resolution then merges them.
MAX_UNMERGED = 1_000_000


def _too_many(count: str, most: int) -> InputError:
    return InputError(
        f"the population has {count} distinct values, and the limit is {most:,}; "
        "read it more coarsely with --resolution STEP"
    )


def named(family: Chosen[DiscreteEntry], resolution: Decimal | None) -> Population:
    """Build the population that --dist names, rounded to the resolution."""
    most = family.entry.most_values
    room = Room(most if resolution is None else MAX_UNMERGED, most, resolution)
    try:
        with blaming("--dist"):
            population = family.entry.make(*family.parameters, room)
    except TooLongError:
        if resolution is None:
            raise _too_many(f"over {most:,}", most) from None
        raise InputError(f"--dist: {family} has over {MAX_UNMERGED:,} values, too many even for --resolution") from None
    return gauged(population, resolution, most)


def gauged(population: Population, resolution: Decimal | None, most: int = MAX_SUPPORT) -> Population:
    """Round a population's values to the resolution, and refuse it if more than `most` remain."""
    if resolution is not None:
        population = population.read_to(resolution)
    if len(population.values) > most:
        raise _too_many(f"{len(population.values):,}", most)
    return population

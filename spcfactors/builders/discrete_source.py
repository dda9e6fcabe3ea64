"""The population of `discrete-range`: from a name, and within the limits on its size."""

from decimal import Decimal

from spcfactors.domains import Family
from spcfactors.errors import InputError
from spcfactors.numerics.discrete import families
from spcfactors.numerics.discrete.population import Population, TooLongError

MAX_SUPPORT = 10_000
# A distribution may start with this many points if --resolution then merges them.
MAX_UNMERGED = 1_000_000
_MAX_BINOMIAL_BITS = 400_000


def too_many_points(count: str) -> InputError:
    return InputError(
        f"the population has {count} distinct values, and the limit is {MAX_SUPPORT:,}; "
        "read it more coarsely with --resolution STEP"
    )


def _binomial(trials: int, p: Decimal) -> Population:
    # Its exact weights are whole numbers whose length grows with N and with the digits of P.
    if trials > 2 * MAX_SUPPORT or trials * p.as_integer_ratio()[1].bit_length() > _MAX_BINOMIAL_BITS:
        raise InputError(
            f"--dist: a binomial's limit is N = {2 * MAX_SUPPORT:,}, or less if P has over six decimals; "
            "for a larger one use poisson, or normal with --resolution"
        )
    return families.binomial(trials, p)


def named(family: Family, resolution: Decimal | None) -> Population:
    most = MAX_SUPPORT if resolution is None else MAX_UNMERGED
    first, second, *_ = (*map(Decimal, family.parameters), Decimal(0), Decimal(0))
    try:
        match family.name:
            case "uniform":
                if second < first:
                    raise InputError("--dist: uniform:A,B needs A to be at most B")
                if second - first >= most:
                    raise TooLongError
                return families.uniform(int(first), int(second))
            case "binomial":
                return _binomial(int(first), second)
            case "poisson":
                return families.poisson(first, most)
            case "geometric":
                return families.geometric(first, most)
            case "negative-binomial":
                return families.negative_binomial(first, second, most)
        if resolution is None:
            raise InputError("--dist normal needs --resolution STEP, the gauge's step in units of sigma")
        return families.gauged_normal(resolution, MAX_SUPPORT)
    except TooLongError:
        if most == MAX_UNMERGED and family.name != "normal":
            raise InputError(f"--dist: {family} has over {most:,} values, too many even for --resolution") from None
        raise too_many_points(f"over {MAX_SUPPORT:,}") from None


def gauged(population: Population, resolution: Decimal | None) -> Population:
    population = population if resolution is None else population.read_to(resolution)
    if len(population.values) > MAX_SUPPORT:
        raise too_many_points(f"{len(population.values):,}")
    return population

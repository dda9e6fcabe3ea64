"""The one place where a library's inverse functions are called. Their answers are treated as guesses.

SciPy's inverses have been plainly wrong at single arguments. So each answer is put back into the forward function, and
its error comes from that residual. A wrong one is only a poor start for our own bracketed solver.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from spcfactors.numerics.distributions import fisher_tail, normal
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Bools, Floats, Ints
from spcfactors.numerics.tools.roots import Tail, invert

# The relative errors of SciPy's forward functions, beyond what rounding their argument causes. The incomplete gamma was
# measured at up to 140 units, and the incomplete beta with a shape of 1/2 at up to 40.
GAMMA_NOISE, _T_NOISE = 160 * EPS, 64 * EPS


def _checked(guess: Callable[[Ints], Floats], tail: Tail, target: Floats, upper: Bools) -> Approx:
    """Solve for the x > 0 at which each cell's tail equals its target, starting from the library's `guess`."""
    found, cells = Approx.zeros(target.size), np.flatnonzero(target > 0)
    found.value[(target == 0) & upper] = np.inf
    start = guess(cells)
    # The root may really be too small for a double. If the forward function agrees, there is nothing to solve.
    if (tiny := np.flatnonzero(~(start > UNDERFLOW) & ~upper[cells])).size:
        below = tiny[tail(cells[tiny], np.full(tiny.size, UNDERFLOW))[0].value >= target[cells[tiny]]]
        found.error[cells[below]] = UNDERFLOW
        cells, start = np.delete(cells, below), np.delete(start, below)
    if cells.size:
        found[cells] = invert(lambda some, x: tail(cells[some], x), target[cells], upper[cells], start)
    return found


def _either(
    upper: Bools, if_upper: Callable[..., Floats], if_lower: Callable[..., Floats], *arguments: Floats
) -> Floats:
    """Apply one of two functions to each cell, without the cost of calling both."""
    result = np.empty(upper.size)
    result[upper] = if_upper(*(argument[upper] for argument in arguments))
    result[~upper] = if_lower(*(argument[~upper] for argument in arguments))
    return result


def normal_size(tail: Floats, inner: Floats) -> Approx:
    """The z >= 0 that a standard normal exceeds with probability `tail`.

    `inner` is 1 - 2 tail, which keeps the digits of a z near 0.
    """
    from statistics import NormalDist

    is_far = inner.ravel() >= 0.5
    target = np.where(is_far, tail.ravel(), inner.ravel())

    def guess(cells: Ints) -> Floats:
        return np.fmax(-normal.elementwise(NormalDist().inv_cdf, tail.ravel()[cells]), inner.ravel()[cells])

    def forward(cells: Ints, z: Floats) -> tuple[Approx, Floats]:
        far, height = is_far[cells], normal.pdf(z)
        found = _either(far, normal.sf, normal.central, z)
        return Approx.within(found, relative=4 * EPS, absolute=EPS * z * height), np.where(far, height, 2 * height)

    return _checked(guess, forward, target, is_far).reshaped(tail.shape)


def normal_of_log_tail(depth: Floats) -> Approx:
    """The z that a standard normal exceeds with probability exp(-depth)."""
    target = depth.ravel()

    # The solver wants a positive unknown, so it is given exp(z).
    def forward(_: Ints, x: Floats) -> tuple[Approx, Floats]:
        z = np.log(x)
        log_tail = special.log_ndtr(-z)
        hazard = np.exp(-z * z / 2 - log_tail) / normal.SQRT_2PI
        return Approx.within(-log_tail, relative=4 * EPS, absolute=EPS * np.abs(z) * hazard), hazard / x

    x = _checked(lambda cells: np.exp(-special.ndtri_exp(-target[cells])), forward, target, np.full(target.size, False))
    return Approx.within(np.log(x.value), relative=EPS, absolute=x.error / x.value).reshaped(depth.shape)


def gamma_point(shape: float, tail: Floats, upper: bool) -> Approx:
    """The point of a gamma variable that has this tail above it, if `upper`, or else below it."""
    target = tail.ravel()
    inverse, function = (special.gammainccinv, special.gammaincc) if upper else (special.gammaincinv, special.gammainc)

    def forward(_: Ints, x: Floats) -> tuple[Approx, Floats]:
        found, slope = function(shape, x), np.exp(shape * np.log(x) - x - math.lgamma(shape))
        # Away from the mode, SciPy takes the exponential of a difference of terms of this size.
        exponent = np.where(np.abs(x - shape) > 0.4 * shape, shape * np.abs(np.log(x)) + x, 0)
        return Approx.within(found, relative=GAMMA_NOISE + 3 * EPS * exponent), slope / x

    found = _checked(lambda cells: inverse(shape, target[cells]), forward, target, np.full(target.size, upper))
    return found.reshaped(tail.shape)


def _guess_at_odds(a: Floats, b: Floats, tail: Floats, upper: Bools) -> Floats:
    x = _either(upper, special.betainccinv, special.betaincinv, a, b, tail)
    # Past the middle it is 1 - x that has the digits, and that is a beta(b, a) variable.
    rest, high = 1 - x, x > 0.5
    rest[high] = _either(upper[high], special.betaincinv, special.betainccinv, b[high], a[high], tail[high])
    return x / rest


def beta_odds(a: ArrayLike, b: ArrayLike, tail: ArrayLike, upper: ArrayLike) -> Approx:
    """The odds x/(1 - x) at the point x of a beta(a, b) variable that has this tail. They keep the digits of both."""
    arrays = np.broadcast_arrays(a, b, tail, upper)
    first, second, target, above = (array.ravel() for array in arrays)
    # The odds are a/b times an F variable. Its tail needs the smaller shape first, and swapping them inverts it.
    swapped = first > second
    p, q, side = np.minimum(first, second) * 1.0, np.maximum(first, second) * 1.0, above != swapped
    f = _checked(
        lambda cells: _guess_at_odds(p[cells], q[cells], target[cells], side[cells]) * q[cells] / p[cells],
        lambda cells, f: fisher_tail.tail_and_density(p[cells], q[cells], f, side[cells]),
        target,
        side,
    )
    odds = f * Approx.within(p) / Approx.within(q)
    return (1 / odds).where(swapped, odds).reshaped(arrays[0].shape)


def t_size(df: Floats, tail: Floats, inner: Floats) -> Approx:
    """The t >= 0 that Student's t exceeds with probability `tail`. `inner` is 1 - 2 tail.

    It uses the incomplete beta, since SciPy's stdtrit is poor near the median and infinite far out.
    """
    # t^2/df is the odds of a beta(1/2, df/2) variable.
    a, b, is_far = np.full(df.size, 0.5), df / 2, inner >= 0.5
    target, log_beta = np.where(is_far, 2 * tail, inner), special.betaln(a, b)

    def forward(cells: Ints, odds: Floats) -> tuple[Approx, Floats]:
        high, x = odds > 1, np.minimum(odds, 1) / (1 + odds)
        p, q = np.where(high, b[cells], 0.5), np.where(high, 0.5, b[cells])
        found = _either(is_far[cells] != high, special.betaincc, special.betainc, p, q, x)
        slope = np.exp(p * np.log(x) + q * np.log1p(-x) - log_beta[cells])
        noise = _T_NOISE - 4 * EPS * np.log(found + UNDERFLOW)
        return Approx.within(found, relative=noise, absolute=4 * EPS * slope), slope / odds

    odds = _checked(
        lambda cells: _guess_at_odds(a[cells], b[cells], target[cells], is_far[cells]), forward, target, is_far
    )
    return (odds * Approx.within(df, relative=EPS / 2)).sqrt()


def normal_start(below: Floats | float) -> Floats:
    """The library's unchecked normal point. It may only start a solver that no start can mislead."""
    return np.asarray(special.ndtri(below))


def gamma_start(shape: Floats, below: Floats) -> Floats:
    """The library's unchecked gamma point. It may only start a solver that no start can mislead."""
    return np.asarray(special.gammaincinv(shape, below))

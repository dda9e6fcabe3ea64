"""Future points on a X-bar chart whose limits are the grand mean of m subgroups +- k mean ranges / (d2 sqrt n).

In standard deviations of a point, the process mean lies a ~ N(shift, 1/m) from the centre line, and the limits lie c =
k W from it, where W is the mean range, or for n = 1 the mean moving range, over d2. Given these, a point signals with
probability p = Q(c - a) + Q(c + a). For normal observations the mean is independent of all their differences.
"""

import math
from functools import lru_cache

import numpy as np

from spcfactors.numerics.distributions import inverses, normal
from spcfactors.numerics.estimates.estimate_distributions import EstimateDistributions
from spcfactors.numerics.estimates.subgroup_estimates import charts, from_ranges
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Bools, Floats, Ints
from spcfactors.numerics.tools.interpolation import Interpolant
from spcfactors.numerics.tools.quadrature import integrate
from spcfactors.numerics.tools.roots import invert

# How far above its mean the mean range is followed, in sigmas. That is enough wherever the result fits a double.
_REACH, _PROBES = 512.0, 48
_LARGEST_LOG, _NEGLIGIBLE_LOG = 660.0, 45.0
_SDS = np.array([-9.5, -4, 0, 4, 9.5])
# The percentiles are sought between these odds against a signal.
_LEAST_ODDS, _MOST_ODDS = 1e-14, 1e250
# Newton's method squares the error, so after a step as small as this it is within rounding.
_LAST_STEP = 1e-9
# An integral that is needed only roughly is scaled by this, to below the floor at which panels are split.
_ROUGHLY = 1e-9
# The tolerance of the fit to log E[1/p]. The bound on the rounding in its values is about half of this.
_FIT_TOLERANCE = 8 * EPS


def _unknown(size: int) -> Approx:
    return Approx.within(np.zeros(size), absolute=np.inf)


def no_signal(m: Ints, n: Ints, k: float, shift: Floats) -> Approx:
    """The probability 1 - E[p] that a future point is within the limits.

    The point minus the grand mean is normal, with variance 1 + 1/m.
    """
    sd = np.sqrt(1 + 1 / m)

    def inside(cells: Ints, ratio: Floats) -> Floats:
        return (normal.sf((shift[cells] - k * ratio) / sd[cells]) - normal.sf((shift[cells] + k * ratio) / sd[cells]))[
            None
        ]

    turns = (shift[:, None] + sd[:, None] * _SDS) / k
    found = EstimateDistributions(from_ranges, m, n).average(inside, np.arange(m.size), turns, steepness=k)[0]
    return Approx(np.clip(found.value, 0, 1), found.error + EPS * k)


def _log_signal(a: Floats, c: Floats) -> Floats:
    """log p. It is twice as quick where p itself does not underflow."""
    signal = special.ndtr(a - c) + special.ndtr(-a - c)
    if signal.min() > UNDERFLOW:
        return np.asarray(np.log(signal))
    return np.asarray(np.logaddexp(special.log_ndtr(a - c), special.log_ndtr(-a - c)))


def _with_the_mirror_image(m: Ints | int, shift: Floats | float, x: Floats) -> Floats:
    """The density of a = shift + x and of -a, over the first. Since p is even in a, only a > 0 is integrated."""
    return np.asarray(1 + np.exp(-2 * m * shift * (shift + x)))


def _peak_over_centres(m: int, shift: float, c: Floats) -> tuple[Floats, Floats, Floats]:
    """The x = a - shift at which exp(-m x^2 / 2) / p is about highest, its logarithm there, and its relative noise."""
    x = np.clip((shift - c) / (m - 1), -shift, 0)
    return x, -m * x * x / 2 - _log_signal(shift + x, c), EPS * (16 + 4 * c * c + 4 * m * x * x)


def _log_mean_over_centres(m: int, shift: float, c: Floats) -> tuple[Floats, Floats]:
    """log E[1/p] for each half-width, and its error. 1/p has a ridge of width 1/c at a = 0."""
    peak, top, noise = _peak_over_centres(m, shift, c)

    def integrand(cells: Ints, x: Floats) -> Floats:
        logs = -m * x * x / 2 - _log_signal(shift + x, c[cells])
        return (np.exp(logs - top[cells]) * _with_the_mirror_image(m, shift, x))[None]

    window = np.maximum(peak[:, None] + 1.1 * _SDS / math.sqrt(m - 1), -shift)
    ridge = np.clip(np.array([2, 12]) / (1 + c[:, None]) - shift, window[:, :1], window[:, -1:])
    found = integrate(integrand, np.hstack([window, ridge]), noise=noise)[0]
    return top + np.log(found.value * math.sqrt(m / math.tau)), found.error / found.value


def _growth(c: Floats) -> Floats:
    """How log E[1/p], and the rounding in it, grow with the half-width."""
    return 4 + c * c


@lru_cache(maxsize=256)
def _fit_over_centres(m: int, shift: float, doublings: int) -> tuple[Interpolant, float]:
    """log E[1/p] over its growth, for c up to 2^doublings, and its error. Charts of any n can share it."""
    errors = []

    def scaled(c: Floats) -> Floats:
        logs, error = _log_mean_over_centres(m, shift, c)
        errors.append(float((error / _growth(c)).max()))
        return logs / _growth(c)

    fit = Interpolant(scaled, np.r_[0, 2.0 ** np.arange(doublings + 1)], _FIT_TOLERANCE)
    return fit, max(errors) + 2 * _FIT_TOLERANCE


def _mean_run_length(m: int, n: int, k: float, shift: float) -> Approx:
    distribution = from_ranges(m, n)
    # Rough values at a few widths show where the integral lies.
    probes = np.r_[0, np.geomspace(distribution.sd, _REACH / distribution.mean, _PROBES)]
    rough_density, (_, rough_mean, noise) = (
        distribution.rough_log_density(probes),
        _peak_over_centres(m, shift, k * (1 + probes)),
    )
    logs = rough_density + rough_mean
    top = float(logs.max())
    # A shift delays the rise of 1/p, so a low end counts only if the rise without a shift is also spent by then.
    ceiling = rough_density[-2:] - _log_signal(np.zeros(2), k * (1 + probes[-2:]))
    if top > _LARGEST_LOG or not ceiling[1] < min(ceiling[0], top - _NEGLIGIBLE_LOG):
        return _unknown(1)[0]

    last = min(int(np.flatnonzero(logs > top - _NEGLIGIBLE_LOG)[-1]) + 1, _PROBES)
    fit, error_of_fit = _fit_over_centres(m, shift, max(0, math.ceil(math.log2(k * (1 + probes[last])))))

    def doubt(log_density: Floats, error_of_mean: Floats) -> Floats:
        return error_of_mean + distribution.log_error * (1 + np.abs(log_density) / 4)

    def integrand(_: Ints, excess: Floats) -> Floats:
        log_density = distribution.log_density(excess.ravel())
        c = k * np.maximum(1 + excess.ravel(), 0)
        log_mean, error = fit(c) * _growth(c), error_of_fit * _growth(c)
        values = np.exp(log_density + log_mean - top)
        return np.array([values, _ROUGHLY * values * doubt(log_density, error)]).reshape(2, *excess.shape)

    edges = np.r_[distribution.edges[distribution.edges < 0], probes[:last:4], probes[last]]
    worst = float((doubt(rough_density, noise) * np.exp((logs - top) / 8)).max())
    found = integrate(integrand, edges[None], noise=worst, floor=1e-15 * distribution.sd)[:, 0]
    error = (found.error[0] + found.value[1] / _ROUGHLY) / found.value[0]
    return Approx.within(found.value[0] * math.exp(top), relative=error + EPS * abs(top))


def mean_run_length(m: Ints, n: Ints, k: float, shift: Floats) -> Approx:
    """The mean run length E[1/p], which may be infinite.

    1/p grows like exp(k^2 W^2 / 2), and the density of W falls like exp(-tail_rate W^2 / 2).
    """
    found = Approx(np.full(shift.size, np.inf), np.zeros(shift.size))
    for count, size, cells in charts(m, n):
        balance = from_ranges(count, size).tail_rate / (k * k)
        if abs(balance - 1) < 1e-12:
            found[cells] = _unknown(cells.size)
        elif balance > 1:
            found[cells] = Approx.joined([_mean_run_length(count, size, k, each) for each in shift[cells].tolist()])
    return found


def _half_width_for_rare_signals(a: Floats, odds: Floats) -> Floats:
    """Solve for c as `_half_width` does, for odds above 1. log p is concave in c, so Newton needs no bracket."""
    p = 1 / (1 + odds)
    c = np.maximum(a - inverses.normal_start(p), -inverses.normal_start(p / 2))
    c = np.fmin(np.fmax(c, a), a + np.sqrt(-2 * np.log(p)))  # c lies between these, whatever the library says
    while True:
        found = special.ndtr(a - c) + special.ndtr(-a - c)
        step = np.log(found / p) * found / (np.exp(-((c - a) ** 2) / 2) + np.exp(-((c + a) ** 2) / 2))
        c += math.sqrt(math.tau) * step
        if not np.abs(step).max(initial=0) > _LAST_STEP:
            return np.asarray(c)


def _half_width(a: Floats, odds: Floats) -> Floats:
    """The c at which (1 - p)/p has these odds, when the process mean is at a."""
    is_rare, c = odds > 1, np.empty_like(a)
    c[is_rare] = _half_width_for_rare_signals(a[is_rare], odds[is_rare])
    if is_rare.all():
        return c
    centres, odds = a[~is_rare], odds[~is_rare]
    target = odds / (1 + odds)

    def inside(cells: Ints, c: Floats) -> tuple[Approx, Floats]:
        centre = centres[cells]
        found = Approx.within(np.exp(normal.log_interval(centre, c)), relative=EPS * (8 + c * (1 + np.abs(c - centre))))
        return found, normal.pdf(c - centre) + normal.pdf(c + centre)

    start = np.maximum(centres + inverses.normal_start(target), -inverses.normal_start(0.5 / (1 + odds)) + 1e-15)
    c[~is_rare] = invert(inside, target, np.full(target.size, False), start).value
    return c


def _share_below(
    distributions: EstimateDistributions, cells: Ints, m: Ints, k: Floats, shift: Floats, odds: Floats
) -> tuple[Approx, Floats, Floats]:
    """The probability of limits whose run length is at most 1 + odds, and its slopes against the odds and k.

    The arrays have an entry to each of these cells of the distributions.
    """
    root = np.sqrt(m)

    def integrand(rows: Ints, x: Floats) -> Floats:
        a, each = np.abs(shift[rows] + x), np.broadcast_to(odds[rows], x.shape)
        c = _half_width(a.ravel(), each.ravel()).reshape(x.shape)
        weight = normal.pdf(x * root[rows]) * root[rows] * _with_the_mirror_image(m[rows], shift[rows], x)
        excess = c / k[rows] - 1
        steepness = _ROUGHLY * weight * distributions.density(cells[rows], excess) / k[rows]
        widening = each / (1 + each) / ((1 + each) * (normal.pdf(c - a) + normal.pdf(c + a)))
        return np.array([weight * distributions.cdf(cells[rows], excess), steepness * widening, steepness * c])

    noise = 160 * EPS / (distributions.edges[cells, -1] - distributions.edges[cells, 0])
    found = integrate(integrand, np.maximum(_SDS / root[:, None], -shift[:, None]), noise=noise, floor=4e-15)
    return (
        found[0].widened(distributions.error[cells]),
        found.value[1] / (_ROUGHLY * odds),
        found.value[2] / (_ROUGHLY * k),
    )


def run_length_point(m: Ints, n: Ints, k: float, shift: Floats, share: float) -> Approx:
    """The quantile of the ARL over all estimated limits: this fraction of them have a shorter ARL."""
    distributions = EstimateDistributions(from_ranges, m, n)
    # Further out than this, no limits that may be drawn hold a point.
    shift = np.minimum(shift, k * (1 + distributions.edges[:, -1]) + 30)

    def share_below(cells: Ints, odds: Floats) -> tuple[Approx, Floats]:
        return _share_below(distributions, cells, m[cells], np.full(cells.size, k), shift[cells], odds)[:2]

    def at_the_end(odds: float, is_near: Bools, otherwise: float) -> Floats:
        below = np.full(shift.size, otherwise)
        if (cells := np.flatnonzero(is_near)).size:
            below[cells] = share_below(cells, np.full(cells.size, odds))[0].value
        return below

    # An end of the search can matter only if very narrow or very wide limits have a share of over 1e-4.
    everywhere, narrow = np.arange(m.size), np.maximum(shift + 4 / np.sqrt(m) - 6, 1e-3)
    least = at_the_end(_LEAST_ODDS, distributions.cdf(everywhere, narrow / k - 1) > 1e-4, 0.0)
    most = at_the_end(_MOST_ODDS, distributions.cdf(everywhere, np.full(m.size, 30 / k - 1)) < 1 - 1e-4, 1.0)
    found = Approx.within(np.zeros(shift.size), absolute=np.where(least >= share, 2 * _LEAST_ODDS, np.inf))
    if (sought := np.flatnonzero((least < share) & (share < most))).size:
        guess = k * np.exp(distributions.sd * inverses.normal_start(share))
        start = np.clip(np.expm1(-_log_signal(np.hypot(shift, m**-0.5), guess)), 10 * _LEAST_ODDS, _MOST_ODDS / 10)
        found[sought] = invert(
            lambda some, odds: share_below(sought[some], odds),
            np.full(sought.size, share),
            np.full(sought.size, False),
            start[sought],
        )
    return 1 + found


def guarded_multiple(m: Ints, n: Ints, odds: Floats, risk: Floats) -> Approx:
    """Find the k for which the in-control ARL is below 1 + odds with probability `risk`."""
    distributions, still = EstimateDistributions(from_ranges, m, n), np.zeros(odds.size)

    def tail(cells: Ints, k: Floats) -> tuple[Approx, Floats]:
        share, _, slope = _share_below(distributions, cells, m[cells], k, still[cells], odds[cells])
        return share, slope

    return invert(tail, risk, np.full(odds.size, True), _half_width(still, odds))

"""The defining formulas, each as a ball that is proved to contain the true value.

`acb.integral` encloses the integral of an analytic function over a finite interval. Where an integral is infinite,
a bound on the omitted tails is added here. Each function works at the precision `ctx.prec`.
Throughout, phi and Phi are the standard normal density and cdf, Q = 1 - Phi, and W is the range of n observations.
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction

from flint import acb, arb, ctx, fmpq

# The integrals aim at this many bits less than the working precision. That affects their width, never their truth.
GUARD_BITS = 24
# With 40, the bounds at n = 1,000 are so wide that E[W^2] takes minutes. With 300 it takes two seconds.
ROUGH_EVALUATIONS = 300


def ball(x: Fraction) -> arb:
    return arb(fmpq(x.numerator, x.denominator))


def phi(x: arb | acb) -> arb | acb:
    return (-x * x / 2).exp() / (2 * arb.pi()).sqrt()


def Phi(x: arb | acb) -> arb | acb:
    return (-x / arb(2).sqrt()).erfc() / 2


def _tolerance() -> arb:
    return arb(2) ** (GUARD_BITS - ctx.prec)


def _integral(f: Callable[[acb], acb], a: arb | acb | int, b: arb | acb | int, is_rough: bool = False) -> acb:
    """Enclose the integral of an entire function. A rough enclosure is quick and wide, and just as true."""
    if is_rough:
        return acb.integral(
            lambda x, _: f(x), a, b, rel_tol=0.25, abs_tol=0.25, eval_limit=ROUGH_EVALUATIONS, use_heap=True
        )
    return acb.integral(lambda x, _: f(x), a, b, rel_tol=_tolerance(), abs_tol=_tolerance(), eval_limit=10**7)


def _nested(f: Callable[[acb, bool], acb], a: arb | int, b: arb | int) -> arb:
    """Enclose the integral of an entire function that is itself an integral. Over a wide ball a bound is enough."""
    return _integral(lambda y: f(y, y.rad() > 2**-16), a, b).real


def _cut_off(n: int) -> int:
    """Return an L at which n phi(L) is below the tolerance. Any positive L gives a true enclosure."""
    return math.ceil(math.sqrt(2 * (math.log(n) + (ctx.prec - GUARD_BITS) * math.log(2))))


def _up_to(bound: arb) -> arb:
    return arb(0).union(bound)


def range_cdf(n: int, w: Fraction, cut_off: int | None = None) -> arb:
    """P(W <= w) = n * integral of phi(x) (Phi(x + w) - Phi(x))^(n - 1), for w > 0."""
    L, width = arb(cut_off or _cut_off(n)), ball(w)
    body = _integral(lambda x: n * phi(x) * (Phi(x + width) - Phi(x)) ** (n - 1), -L, L).real
    # The power lies in [0, 1], so beyond -L and L the integrand is at most n phi(x).
    return body + _up_to(2 * n * Phi(-L))


def range_mean(n: int, cut_off: int | None = None) -> arb:
    """E[W] = 2 * integral over x > 0 of P(min < x < max), which is 1 - Phi(x)^n - Q(x)^n."""
    L = arb(cut_off or _cut_off(n))
    body = _integral(lambda x: 1 - Phi(x) ** n - Phi(-x) ** n, 0, L).real
    # The integrand is at most P(max > x) <= n Q(x), and Q integrates beyond L to phi(L) - L Q(L) <= phi(L).
    return 2 * (body + _up_to(n * phi(L)))


def range_mean_square(n: int, cut_off: int | None = None) -> arb:
    """E[W^2] = 2 * integral over x < y of P(min < x, max > y) = 1 - Phi(y)^n - Q(x)^n + (Phi(y) - Phi(x))^n."""
    L = arb(cut_off or _cut_off(n))

    # Reflecting (x, y) to (-y, -x) changes nothing, so we take the half where |x| < y, and put x = t y.
    def across(y: acb, is_rough: bool) -> acb:
        below = Phi(y)
        some_above = 1 - below**n

        def straddled(t: acb) -> acb:
            at_x = Phi(t * y)
            return some_above - (1 - at_x) ** n + (below - at_x) ** n

        return y * _integral(straddled, -1, 1, is_rough)

    # The integral over -L < x < y < L is E[V^2], where V <= 2 L is the range of the sample clipped to [-L, L].
    # With e = max(|X| - L, 0) for each observation, W = V + D, where 0 <= D <= sum(e) and D^2 <= 2 sum(e^2),
    # because at most two observations add to D. Also E[e] <= 2 phi(L) and E[e^2] <= 2 Q(L).
    # So the rest, E[2 V D + D^2], is at most n (8 L phi(L) + 4 Q(L)).
    return 4 * _nested(across, 0, L) + _up_to(n * (8 * L * phi(L) + 4 * Phi(-L)))


def c4(n: int) -> arb:
    """E[s] = sqrt(2 / (n - 1)) Gamma(n / 2) / Gamma((n - 1) / 2)."""
    return (arb(2) / (n - 1)).sqrt() * (arb(n) / 2).gamma() / (arb(n - 1) / 2).gamma()


def t_cdf(df: Fraction, t: Fraction) -> arb:
    """P(T <= t). With T = sqrt(df) tan(a), the density of the angle a is a constant times cos(a)^(df - 1)."""
    nu = ball(df)
    constant = ((nu + 1) / 2).gamma() / ((nu / 2).gamma() * arb.pi().sqrt())
    # The power is not entire. With `analytic` it is not finite on its branch cut, which the integrator then avoids.
    area = acb.integral(
        lambda a, analytic: a.cos().pow(nu - 1, analytic=analytic), 0, (ball(t) / nu.sqrt()).atan(), eval_limit=10**7
    )
    return 0.5 + constant * area.real


def king_beta0(m: int, n: int, theta: Fraction) -> arb:
    """The probability that m = 2, 3 or 4 means lie within their own 3-sigma limits, when sigma is known.

    The equations are King's (1952). Their intervals are finite, and his F2 is erf.
    """
    k, pi = 3 / (1 + n * ball(theta) ** 2).sqrt(), arb.pi()

    def F3(t: acb, is_rough: bool) -> acb:
        area = t * _integral(lambda u: (-3 * (t * u) ** 2 / 4).exp() * (3 * t * u / 2).erf(), 0, 1, is_rough)
        return 3 * arb(3).sqrt() / (2 * pi.sqrt()) * area

    if m == 2:  # (5.1)
        return Phi(arb(2).sqrt() * k) - Phi(-arb(2).sqrt() * k)
    if m == 3:  # (5.4)
        return 6 * (3 / pi).sqrt() * _integral(lambda t: (-3 * t * t).exp() * t.erf(), 0, k / 2).real
    area = _nested(lambda t, is_rough: (-3 * t * t / 2).exp() * F3(t, is_rough), 0, 2 * k / 3)  # (5.7)
    return 12 * (arb(4) / 3).sqrt() / (2 * pi).sqrt() * area


def discrete_range_cdf(weights: Mapping[Fraction, Fraction], n: int, r: Fraction, is_strict: bool) -> Fraction:
    """P(R <= r), or P(R < r) if strict, in exact fractions: the sum over each value that may be the smallest."""
    total = Fraction(0)
    for low in weights:
        near = sum(its for x, its in weights.items() if 0 <= x - low < r or (x - low == r and not is_strict))
        if near:
            total += near**n - (near - weights[low]) ** n
    return total / sum(weights.values()) ** n

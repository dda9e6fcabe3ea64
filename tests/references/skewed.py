"""The mean of readings from other parents, and its charts: power series, closed forms and characteristic functions."""

from functools import cache
from itertools import product

import mpmath as mp
import numpy as np
from flint import arb, arb_series, ctx
from mpmath import mpf

from tests.references import extended
from tests.references.extended import Long, cell, long

_TERMS = 1200


class Parent:
    """A parent in its usual scale: its mean and sd, its density and cdf, and the cdf of a sum of n."""

    def __init__(self, name):
        self.name, (self.kind, _, shape) = name, name.partition(":")
        self.a = a = mpf(shape or {"rayleigh": 2}.get(self.kind, 1))
        self.kind = {"rayleigh": "weibull", "exponential": "gamma"}.get(self.kind, self.kind)
        self.low, self.mean, variance, self.pdf, self.cdf = {
            "gamma": lambda: (0, a, a, lambda x: x ** (a - 1) * mp.exp(-x) / mp.gamma(a),
                              lambda x: mp.gammainc(a, 0, x, regularized=True)),
            "weibull": lambda: (0, mp.gamma(1 + 1 / a), mp.gamma(1 + 2 / a) - mp.gamma(1 + 1 / a) ** 2,
                                lambda x: a * x ** (a - 1) * mp.exp(-(x**a)), lambda x: -mp.expm1(-(x**a))),
            "half-normal": lambda: (0, mp.sqrt(2 / mp.pi), 1 - 2 / mp.pi, lambda x: 2 * mp.npdf(x),
                                    lambda x: mp.erf(x / mp.sqrt(2))),
            "lognormal": lambda: (0, mp.exp(a * a / 2), mp.exp(a * a) * mp.expm1(a * a),
                                  lambda x: mp.npdf(mp.log(x) / a) / (a * x), lambda x: mp.ncdf(mp.log(x) / a)),
            "uniform": lambda: (0, mpf(1) / 2, mpf(1) / 12, None, lambda x: min(x, 1)),
            "laplace": lambda: (-mp.inf, 0, 2, None, lambda x: mp.exp(x) / 2 if x < 0 else 1 - mp.exp(-x) / 2),
            "logistic": lambda: (-mp.inf, 0, mp.pi**2 / 3, None, lambda x: 1 / (1 + mp.exp(-x))),
            "t": lambda: (-mp.inf, 0, a / (a - 2), lambda x: (1 + x * x / a) ** (-(a + 1) / 2) / mp.beta(a / 2, 0.5)
                          / mp.sqrt(a), self._t_cdf),
        }[self.kind]()  # fmt: skip
        self.sd = mp.sqrt(variance)

    def _t_cdf(self, x):
        tail = mp.betainc(self.a / 2, 0.5, 0, self.a / (self.a + x * x), regularized=True) / 2
        return tail if x < 0 else 1 - tail

    @cache  # noqa: B019
    def _series(self, n):
        """The density is a series in a power of x. So is its Laplace transform, whose nth power is inverted."""
        ctx.prec, ctx.cap = 6000, _TERMS
        a = arb(mp.nstr(self.a, 10))
        if self.kind == "weibull":
            first, step, terms = a, a, [a * (a * (k + 1)).gamma() / arb.fac_ui(k) for k in range(_TERMS)]
        else:
            scale = (2 / arb.pi()).sqrt()
            first, step, terms = (
                arb(1),
                arb(2),
                [scale * arb.fac_ui(2 * k) / arb.fac_ui(k) / 2**k for k in range(_TERMS)],
            )
        powered = (arb_series([(-1) ** k * term for k, term in enumerate(terms)]) ** n).coeffs()
        return n * first, step, [term / (n * first + k * step + 1).gamma() for k, term in enumerate(powered)]

    def _by_series(self, n, x):
        first, step, terms = self._series(n)
        at, total = arb(mp.nstr(x, 45)), arb(0)
        power = at**step
        for term in reversed(terms):
            total = total * power + term
        assert abs(terms[-1] * power ** (_TERMS - 1) * at**first) < 1e-45 and (total * at**first).rad() < 1e-45
        return mpf((total * at**first).mid().str(50, radius=False))

    @cache  # noqa: B019
    def _lattice(self, n):
        """A narrow lognormal is so flat at zero that the trapezoid rule converges faster than any power."""
        step = Long(1) / 400
        x, a = np.arange(1, 14_000) * step, long(self.a)
        one = np.r_[0, extended.pdf(np.log(x) / a) / (a * x) * step]
        return np.r_[0, x], one if n == 1 else np.convolve(self._lattice(n - 1)[1], one)[: one.size]

    def sum_cdf(self, n, x):
        if x <= self.low:
            return mpf(0)
        if n == 1:
            return self.cdf(x)
        if self.kind == "gamma":
            return mp.gammainc(n * self.a, 0, x, regularized=True)
        if self.kind in ("weibull", "half-normal"):
            return self._by_series(n, x)
        if self.kind == "uniform":
            with mp.workdps(40 + n):
                terms = ((-1) ** k * mp.binomial(n, k) * (x - k) ** n for k in range(min(n, int(x)) + 1))
                return mp.fsum(terms) / mp.factorial(n)
        if self.kind == "laplace":  # the difference of two gammas
            terms = (
                mp.binomial(n - 1 + j, j) / 2 ** (n + j) * mp.gammainc(n - j, abs(x), regularized=True)
                for j in range(n)
            )
            return mp.fsum(terms) if x < 0 else 1 - mp.fsum(terms)
        if self.kind == "lognormal" and n > 2:
            at, masses = self._lattice(n - 1)
            assert x < 35
            kept = at < long(x)
            return mpf(str(masses[kept] @ extended.tail(-np.log(long(x) - at[kept]) / long(self.a))))
        if self.kind == "lognormal":
            edges = [mp.log(x / 2) - self.a * k for k in (24, 12, 8, 4, 2, 1, 0.3, 0)]
            smaller = mp.quad(lambda y: mp.npdf(y / self.a) / self.a * self.cdf(x - mp.exp(y)), edges)
            return 2 * smaller - self.cdf(x / 2) ** 2
        if self.kind == "t" and n == 2:
            edges = sorted({-mp.inf, *(c + s * 10**k for c in (0, x) for s in (-1, 1) for k in range(5)), 0, x, mp.inf})
            return mp.quad(lambda u: self.pdf(u) * self.cdf(x - u), edges)
        root = mp.sqrt(3)
        wave = (
            (lambda t: (1 + root * t) * mp.exp(-root * t))
            if self.name == "t:3"
            else (lambda t: mp.pi * t / mp.sinh(mp.pi * t))
        )
        end = 60 / n + 12 / mp.sqrt(n)
        return (
            0.5
            + mp.quad(lambda t: mp.sin(t * x) / t * wave(t) ** n, mp.linspace(0, end, 12 + int(end * abs(x) / 6)))
            / mp.pi
        )

    def below(self, n, z):
        return self.sum_cdf(n, n * (self.mean + self.sd * z))

    def point(self, n, p):
        """By bisection from the middle outwards, and then secants, in log x if the parent starts at zero."""
        if self.kind == "uniform" and p > 0.5:  # the search would pass the end of its support
            return -self.point(n, 1 - p)
        to_x = (lambda y: n * self.mean * mp.exp(y)) if self.low == 0 else (lambda y: mp.sqrt(n) * mp.sinh(y))

        def excess(y):
            return self.sum_cdf(n, to_x(y)) - p

        way, near, far = (1 if excess(0) < 0 else -1), mpf(0), min(self.sd, 1) / (8 * mp.sqrt(n))
        while way * excess(way * far) < 0:
            near, far = far, far * 1.25
        for _ in range(8):
            middle = (near + far) / 2
            near, far = (middle, far) if way * excess(way * middle) < 0 else (near, middle)
        y = mp.findroot(
            lambda y: excess(y) / min(p, 1 - p), (way * near, way * far), solver="anderson", tol=1e-30, verify=False
        )
        return (to_x(y) / n - self.mean) / self.sd

    def _over_x(self, function):
        edges = [-400, -100, -30, -10, -4, -2, -1, 0, 0.5, 1, 1.5, 2, 3, 4, 6, 9]
        return mp.quad(lambda y: function(mp.exp(y)) * mp.exp(y), edges)

    @cache  # noqa: B019
    def mean_range(self, n):
        return self._over_x(lambda x: 1 - self.cdf(x) ** n - (1 - self.cdf(x)) ** n) / self.sd

    def range_below(self, n, w):
        return self._over_x(lambda x: n * self.pdf(x) * (self.cdf(x + w * self.sd) - self.cdf(x)) ** (n - 1))


def points(name, sizes, levels):
    mp.mp.dps = 40
    parent = Parent(name)
    for n, p in product(sizes, levels):
        yield cell(
            "mean", f"percentiles --statistic mean --parent {name} -n {n} -p {p}", "value", parent.point(n, mpf(p))
        )


def _normal_constants(n):
    """d2 and d3, from the mean and the mean square of the range."""
    x = np.arange(-11 * 32, 11 * 32)[:, None] / Long(32)
    w, weights = extended.gauss(np.arange(0, 17))
    inside = n * (extended.pdf(x) * (extended.tail(x) - extended.tail(x + w)) ** (n - 1)).sum(0) / 32
    first, second = (mpf(str(weights @ ((1 - inside) * factor))) for factor in (1, 2 * w))
    return first, mp.sqrt(second - first**2)


def charts(name):
    mp.mp.dps = 40
    parent, tail = Parent(name), mpf("0.00135")
    for n in (2, 3, 4, 5, 7):
        d2, (usual_d2, usual_d3) = parent.mean_range(n), _normal_constants(n)
        command = f"factors --parent {name} -n {n} -c "
        for size, factor in ((n, "A2"), (1, "E2")):
            yield cell("asymmetric", command + "asymmetric", f"{factor}_below", -parent.point(size, tail) / d2)
            yield cell("asymmetric", command + "asymmetric", f"{factor}_above", parent.point(size, 1 - tail) / d2)
            reach = 3 * d2 / (usual_d2 * mp.sqrt(size))
            outside = 1 - parent.below(size, reach) + parent.below(size, -reach)
            yield cell("usual-limits", command + "usual-limits", f"alpha_{factor}", outside)
        above = 1 - parent.range_below(n, (1 + 3 * usual_d3 / usual_d2) * d2)
        yield cell("usual-limits", command + "usual-limits", "alpha_D4", above)
        for size, shift in product((n - 1,), ("-0.75", "0.5")):
            low, high = (parent.below(size, way * 3 / mp.sqrt(size) - mpf(shift)) for way in (-1, 1))
            yield cell("skewed-shift", f"oc --parent {name} -n {size} --shift {shift}", "arl", 1 / (1 - high + low))
            low, high = (parent.below(size, parent.point(size, p) - mpf(shift)) for p in (tail, 1 - tail))
            yield cell(
                "skewed-shift", f"oc --parent {name} -n {size} --shift {shift} --alpha 0.0027", "beta", high - low
            )


def ratios():
    """The range of n exponential readings is the largest of n - 1, so all has a closed form."""
    mp.mp.dps = 40
    for n, ratio in product((2, 3, 5, 8, 13, 25, 100, 1000, 10**6), ("0.2", "0.5", "1", "1.5", "3", "10")):
        d2, d3 = mp.harmonic(n - 1), mp.sqrt(mp.zeta(2) - mp.zeta(2, n))
        low, high = ((-mp.expm1(-max(0, d2 + way * 3 * d3) / mpf(ratio))) ** (n - 1) for way in (-1, 1))
        command = f"oc --parent exponential -n {n} --ratio {ratio}"
        yield cell("skewed-ratio", command, "beta", high - low)
        yield cell("skewed-ratio", command, "arl", 1 / (1 - high + low))


_FAR, _NEAR = ("1e-15", "0.00135", "0.4", "0.99865", "0.999999999999999"), ("1e-9", "0.00135", "0.6", "0.999")
JOBS = [
    *((points, name, (1, 2, 7, 1000), _FAR) for name in ("gamma:0.1", "gamma:0.5", "exponential", "gamma:30")),
    *((points, name, (2, 3, 24, 101), _FAR) for name in ("uniform", "laplace")),
    *((points, name, (2, 5, 12), _FAR) for name in ("weibull:0.2", "weibull:0.5", "weibull:1")),
    *((points, name, (2, 5, 12), _NEAR) for name in ("half-normal", "rayleigh", "logistic")),
    *((points, name, (1, 2), _FAR) for name in ("lognormal:0.01", "lognormal:1", "lognormal:3")),
    *((points, name, (2,), _NEAR[1:]) for name in ("t:2.001", "t:2.5", "t:8")),
    (points, "t:3", (3, 10, 1000, 10**6), _NEAR[1:]),
    (points, "lognormal:0.4", (3, 6), _NEAR),
    *(
        (charts, name)
        for name in ("exponential", "gamma:0.5", "gamma:4", "weibull:0.7", "weibull:1.5", "rayleigh", "half-normal")
    ),
    (ratios,),
]

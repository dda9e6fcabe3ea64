"""A few cells of the run lengths, tests and intervals, to many digits, in mpmath."""

import mpmath as mp
from mpmath import mpf, ncdf, npdf

from tests.references.precise_core import panels


def root(function, start):
    return mp.findroot(function, (mpf(start), mpf(start) * (1 + mpf("1e-4"))), solver="secant", tol=1e-36, verify=False)


def nystrom(low, high, centre, shift, atom, degree=5):
    """A plain solution of the integral equation, in so many digits that its conditioning does not matter."""
    rule = mp.calculus.quadrature.GaussLegendre(mp.mp).calc_nodes(degree, 160)
    x, w = [(low + high + (high - low) * t) / 2 for t, _ in rule], [(high - low) * v / 2 for _, v in rule]
    system = mp.eye(len(x) + 1)
    for i, state in enumerate([0, *x]):
        system[i, 0] -= mp.ncdf(-centre(state) - shift) if atom else 0
        for j, node in enumerate(x):
            system[i, j + 1] -= w[j] * mp.npdf(node - centre(state) - shift)
    return mp.lu_solve(system, mp.ones(len(x) + 1, 1))[0]


def run_lengths():
    mp.mp.dps = 45
    for command, arguments in {
        "cusum -k 0.5 -H 4 --sides 1 --shift 1": (0, 4, lambda s: s - 0.5, 1, True),
        "cusum -k 1 -H 6 --sides 1 --shift 0": (0, 6, lambda s: s - 1, 0, True),
        "cusum -k 1 -H 8 --sides 1 --shift -1": (0, 8, lambda s: s - 1, -1, True),
        "ewma --lambda 0.4 -k 2.4 --shift 1": (-3, 3, lambda s: s * 3 / 5, 1, False),
        "ewma --lambda 0.4 -k 4.8 --shift 0": (-6, 6, lambda s: s * 3 / 5, 0, False),
        "ewma --lambda 0.4 -k 6.4 --shift 0.5": (-8, 8, lambda s: s * 3 / 5, 0.5, False),
    }.items():
        yield "run lengths", command, 0, "arl", nystrom(*arguments), 16
    # Two in a row beyond 2 sigma: the last point was inside, above or below.
    for shift in (0, 1):
        inside, above, below = (ncdf(b - shift) - ncdf(a - shift) for a, b in ((-2, 2), (2, 3), (-3, -2)))
        moves = mp.matrix([[inside, above, below], [inside, 0, below], [inside, above, 0]])
        arl = mp.lu_solve(mp.eye(3) - moves, mp.ones(3, 1))[0]
        yield "run lengths", f"runs-rules --rules 2of2@2 --shift {shift}", 0, "arl", arl, 16


def dixon(n, j, i, start):
    """From the joint density of three order statistics, with the top j integrated in closed form."""
    mp.mp.dps = 22
    count = mp.factorial(n) / (mp.factorial(i) * mp.factorial(n - j - i - 2) * mp.factorial(j))
    edges = [-8, -5, -3, -1.5, 0, 1.5, 3, 5, 8]
    nodes = [(x, gap, weight * more) for x, weight in panels(edges) for gap, more in panels([0, 0.5, 1.5, 3, 5, 8, 12])]
    fixed = [
        (
            x,
            gap,
            ncdf(x),
            weight * npdf(x) * npdf(x - gap) * ncdf(x - gap) ** i * (ncdf(x) - ncdf(x - gap)) ** (n - j - i - 2),
        )
        for x, gap, weight in nodes
    ]

    def tail(r):
        return count * mp.fsum(
            w * ((1 - cdf) ** j - (ncdf(x + gap * r / (1 - r)) - cdf) ** j) for x, gap, cdf, w in fixed
        )

    value = root(lambda r: tail(r) - mpf("0.05"), start)
    yield "critical values", f"critical-values --test dixon:r{j}{i} -n {n} --alpha 0.1", 0, "value", value, 15


def beyond(n, squares, limit):
    share = limit**2 * n / ((n - 1) * squares)
    return mp.betainc(mpf(n) / 2 - 1, 0.5, 0, 1 - share, regularized=True) / 2 if share < 1 else 0


def pair(n, c, sign):
    top = (n - 1) / mp.sqrt(n)
    last = (-sign * c + mp.sqrt(n * (n - 2) * max(0, (n - 1) ** 2 / mpf(n) - c * c))) / (n - 1)
    density = lambda u: (1 - (u / top) ** 2) ** (mpf(n) / 2 - 2) / (top * mp.beta(0.5, mpf(n) / 2 - 1))  # noqa: E731
    second = lambda u: beyond(n - 1, n - 1 - u * u * n / (n - 1), c + sign * u / (n - 1))  # noqa: E731
    return mp.quad(lambda u: density(u) * second(u), [c, last]) if last > c else 0


def grubbs_tail(n, c, sides):
    """Where at most two values can pass the limit: given the first, the rest lie on a smaller sphere."""
    opposite = pair(n, c, -1) if sides == 2 else 0
    return sides * (n * beyond(n, n - 1, c) - mp.binomial(n, 2) * (pair(n, c, 1) + opposite))


def grubbs():
    mp.mp.dps = 25
    for n, alpha, sides, start in (
        (10, "0.4", 2, 1.8),
        (20, "0.05", 1, 2.55),
        (20, "0.1", 2, 2.55),
        (6, "0.5", 2, 1.4),
    ):
        value = root(lambda c: grubbs_tail(n, c, sides) - mpf(alpha), start)
        command = f"critical-values --test grubbs -n {n} --alpha {alpha} --sides {sides}"
        yield "critical values", command, 0, "value", value, 16


def above(a, b, x):
    return mp.betainc(b, a, 0, 1 - x, regularized=True)


def outside_hexagon(h, df=10):
    """Three means: the squared radius over 2 is F on 2 and df degrees of freedom."""
    return mp.quad(lambda angle: (1 + (h / mp.cos(angle)) ** 2 / df) ** (-mpf(df) / 2), [0, mp.pi / 6]) * 6 / mp.pi


def other_tests():
    mp.mp.dps = 40

    def row(options, value):
        return "critical values", f"critical-values --test {options}", 0, "value", value, 16

    for m, alpha, start in ((5, "0.5", 0.44), (40, "0.05", 0.157), (100, "0.5", 0.05)):  # Fisher's series, for n = 3

        def tail(c, m=m):
            return mp.fsum(
                (-1) ** (r - 1) * mp.binomial(m, r) * (1 - r * c) ** (m - 1) for r in range(1, int(1 / c) + 1)
            )

        yield row(f"cochran -m {m} -n 3 --alpha {alpha}", root(lambda c, t=tail, a=alpha: t(c) - mpf(a), start))
    mp.mp.dps = 25

    for m, n, alpha, start in ((6, 4, "0.3", 0.39), (10, 2, "0.3", 0.42)):  # two can pass, and three cannot

        def tail(c, m=m, n=n):
            a = mpf(n - 1) / 2
            density = lambda x: x ** (a - 1) * (1 - x) ** ((m - 1) * a - 1) / mp.beta(a, (m - 1) * a)  # noqa: E731
            both = mp.quad(lambda x: density(x) * above(a, (m - 2) * a, c / (1 - x)), [c, 1 - c])
            return m * above(a, (m - 1) * a, c) - mp.binomial(m, 2) * both

        yield row(f"cochran -m {m} -n {n} --alpha {alpha}", root(lambda c, t=tail, a=alpha: t(c) - mpf(a), start))
    yield row("mandel-h -m 8 --alpha 0.01", root(lambda h: above(0.5, 3, 8 * h * h / 49) - mpf("0.01"), 2))
    yield row("mandel-k -m 8 -n 4 --alpha 0.01", root(lambda k: above(1.5, 10.5, k * k / 8) - mpf("0.01"), 1.8))

    yield row("anom -m 3 --df 10 --alpha 0.05", root(lambda h: outside_hexagon(h) - mpf("0.05"), 2.7))


def intervals():
    """The noncentral t by integrating the chi tail over the normal variable."""
    mp.mp.dps = 25

    def exceeds(df, centre, t):
        chi = lambda z: mp.gammainc(df / 2, 0, df / 2 * ((z + centre) / t) ** 2, regularized=True)  # noqa: E731
        return mp.quad(lambda z: npdf(z) * chi(z), mp.linspace(max(-centre, -10), 10, 6))

    for name, level, cv, cpk in (("lower", mpf("0.025"), 0.14, 0.7), ("upper", mpf("0.975"), 0.37, 1.9)):
        df, scale = mpf(9), mp.sqrt(10)
        value = root(lambda c: exceeds(df, scale / c, scale * 5) - 1 + level, cv)
        yield "intervals", "intervals --of cv -n 10 --estimate 0.2", 0, name, value, 16
        value = root(lambda c: exceeds(df, 3 * scale * c, 3 * scale * mpf("1.33")) - level, cpk)
        yield "intervals", "intervals --of cpk -n 10 --estimate 1.33", 0, name, value, 16


def new_factors():
    mp.mp.dps = 25
    for n in (2, 3, 10, 60):
        weights = [2 * mp.sin(j * mp.pi / (2 * n)) ** 2 / (n - 1) for j in range(1, n)]

        # E sqrt(X) is the integral of E[X exp(-s^2 X)], times 2/sqrt(pi).
        def tilted(s, weights=weights):
            factors = [1 + 2 * s * s * weight for weight in weights]
            return mp.fsum(weight / factor for weight, factor in zip(weights, factors, strict=True)) / mp.sqrt(
                mp.fprod(factors)
            )

        value = 2 * mp.quad(tilted, [0, 1, 3, 10, mp.inf]) / mp.sqrt(mp.pi)
        yield "short-run", f"factors -n {n} -c c4_mssd", 0, "c4_mssd", value, 16

    # Two ranges of two: their sum is 2 max(|U|, |V|), for standard normal U and V.
    def averaged(function):
        return mp.quad(lambda x: function(x) * 4 * npdf(x) * mp.erf(x / mp.sqrt(2)), [0, 0.1, 0.5, 2, 5, 10])

    tail, command = mpf("0.025"), "factors -n 2 -m 2 -c short-run --alpha 0.05"
    yield (
        "short-run",
        command,
        0,
        "A2_short",
        root(lambda a: averaged(lambda x: ncdf(-a * x / mp.sqrt(0.75))) - tail, 3),
        16,
    )
    yield "short-run", command, 0, "D3_short", root(lambda d: averaged(lambda x: mp.erf(d * x / 2)) - tail, 0.04), 16
    yield "short-run", command, 0, "D4_short", root(lambda d: averaged(lambda x: mp.erfc(d * x / 2)) - tail, 7), 16


JOBS = [
    *((dixon, *case) for case in ((5, 1, 0, 0.64), (9, 1, 1, 0.51), (12, 2, 1, 0.54), (20, 2, 2, 0.45))),
    *((job,) for job in (run_lengths, grubbs, other_tests, intervals, new_factors)),
]

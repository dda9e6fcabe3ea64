"""A few cells of the charts and the range, to many digits, in mpmath and Arb."""

from functools import cache
from itertools import pairwise

import mpmath as mp
from flint import arb, arb_series, ctx
from mpmath import mpf, ncdf, npdf
from mpmath.calculus.quadrature import GaussLegendre

HALF = mpf(1) / 2


def panels(edges, degree=4):
    """Gauss-Legendre nodes and weights: 24 to a panel at degree 4, and 48 at degree 5."""
    rule = GaussLegendre(mp.mp).calc_nodes(degree, mp.mp.prec)
    return [(a + (b - a) * (1 + x) / 2, w * (b - a) / 2) for a, b in pairwise(map(mpf, edges)) for x, w in rule]


def triangle(edges, degree):
    """For each panel of y, the pairs (x, y, weight) with x < y."""
    for k, (a, b) in enumerate(pairwise(edges)):
        left = panels(edges[: k + 1], degree)
        for y, wy in panels([a, b], degree):
            yield y, wy, left + panels([a, y], degree)


Phi = cache(ncdf)


# --- The normal range: Hartley's form of the cdf, and Tippett's of the moments -------------------------


def range_cdf(n, w):
    u = mpf(w) / 2
    rest = mp.quad(lambda x: (ncdf(x + u) - ncdf(x - u)) ** (n - 1) * npdf(x + u), mp.linspace(0, 14, 29))
    return (2 * ncdf(u) - 1) ** n + 2 * n * rest


def normal_range():
    mp.mp.dps = 60
    for n, w in [(3, "0.5"), (7, "2.5"), (8, "9"), (31, "3"), (32, "4.25"), (344, "6"), (5000, "7"), (200000, "9.5")]:
        cdf = range_cdf(n, w)
        yield "range", f"range-cdf -n {n} -w {w}", 0, "cdf", cdf, 30
        yield "range", f"range-cdf -n {n} -w {w} --function sf", 0, "sf", 1 - cdf, 30
        step = mpf(10) ** -18
        slope = (range_cdf(n, mpf(w) + step) - range_cdf(n, mpf(w) - step)) / (2 * step)
        yield "range", f"range-cdf -n {n} -w {w} --function pdf", 0, "pdf", slope, 30
    mp.mp.dps = 45
    for n, p, start in [(6, "0.025", 1.07), (101, "0.5", 4.975), (30, "0.999", 6.65)]:
        w = mp.findroot(lambda w, n=n, p=p: range_cdf(n, w) - mpf(p), (start, start + 0.01), tol=1e-70, verify=False)
        yield "range", f"percentiles -n {n} -p {p}", 0, "value", w, 30


def tippett(n):
    """E[W^k] = k (k - 1) times the integral over x < y of (y - x)^(k-2) P(min < x, max > y)."""
    mp.mp.dps = 45
    edges = [mpf(x) for x in (-14, -10, -7, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 7, 10, 14)]
    above = cache(lambda x: (1 - Phi(x)) ** n)
    m1, m2, m3, m4 = mp.fsum(w * (1 - Phi(x) ** n - above(x)) for x, w in panels(edges, 5)), 0, 0, 0
    for y, wy, xs in triangle(edges, 5):
        some_above = 1 - Phi(y) ** n
        for x, wx in xs:
            term = wy * wx * (some_above - above(x) + (Phi(y) - Phi(x)) ** n)
            m2, m3, m4 = m2 + 2 * term, m3 + 6 * term * (y - x), m4 + 12 * term * (y - x) ** 2
    d2, d3 = m1, mp.sqrt(m2 - m1**2)
    c4 = mp.sqrt(mpf(2) / (n - 1)) * mp.gamma(mpf(n) / 2) / mp.gamma(mpf(n - 1) / 2)
    c5, k, root = mp.sqrt(1 - c4**2), mpf("2.5"), mp.sqrt(n)
    c2, s_sd = c4 * mp.sqrt(mpf(n - 1) / n), mp.sqrt(mpf(n - 1) / n) * c5
    values = {
        "A": k / root,
        "A1": k / (c2 * root),
        "A2": k / (d2 * root),
        "A3": k / (c4 * root),
        "c4": c4,
        "1/c4": 1 / c4,
        "c2": c2,
        "1/c2": 1 / c2,
        "c5": c5,
        "d2": d2,
        "1/d2": 1 / d2,
        "d3": d3,
        "B1": c2 - k * s_sd,
        "B2": c2 + k * s_sd,
        "B3": 1 - k * c5 / c4,
        "B4": 1 + k * c5 / c4,
        "B5": c4 - k * c5,
        "B6": c4 + k * c5,
        "D1": d2 - k * d3,
        "D2": d2 + k * d3,
        "D3": 1 - k * d3 / d2,
        "D4": 1 + k * d3 / d2,
        "E1": k / c2,
        "E2": k / d2,
        "E3": k / c4,
        "range_variance": d3**2,
        "range_skewness": (m3 - 3 * m1 * m2 + 2 * m1**3) / d3**3,
        "range_kurtosis": (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / d3**4,
        "alpha_R": range_cdf(n, d2 - k * d3) + 1 - range_cdf(n, d2 + k * d3),
        "alpha_S": 1 - chi_cdf(n - 1, c4 + k * c5) + chi_cdf(n - 1, c4 - k * c5),
    }
    for name, value in values.items():
        yield "factors", f"factors -n {n} -k 2.5 -c classic,legacy,individuals,moments,false-alarm", 0, name, value, 30
    star = mp.sqrt(d2**2 + d3**2 / 7)
    yield "factors", f"factors -n {n} -m 7 -c d2star", 0, "d2star", star, 30
    df = mp.findroot(
        lambda v: mp.sqrt(2 / v) * mp.gamma((v + 1) / 2) / mp.gamma(v / 2) - d2 / star, 3.5 * (d2 / d3) ** 2
    )
    yield "d2star_df", f"factors -n {n} -m 7 -c d2star_df", 0, "d2star_df", df, 20


def chi_cdf(df, s):
    return mp.gammainc(mpf(df) / 2, 0, df * s * s / 2, regularized=True)


def chi_pdf(df, s):
    a = mpf(df) / 2
    return 2 * mp.exp(a * mp.log(a * s * s) - a * s * s - mp.loggamma(a)) / s


def t_sf(df, t):
    return mp.betainc(mpf(df) / 2, HALF, 0, df / (df + t * t), regularized=True) / 2


def solve(function, target, low, high):
    return mp.findroot(lambda x: function(x) - mpf(target), (mpf(low), mpf(high)), solver="anderson", verify=False)


# --- Other parents: Cadwell's (2) in the parent's own coordinates --------------------------------------


def parent(name):
    """The density, the cdf, the sd and the points at which to split an integral."""
    kind, _, text = name.partition(":")
    a, wide = mpf(text or 1), [-mp.inf, -30, -8, -3, -1, 0, 1, 3, 8, 30, mp.inf]
    if kind == "normal":
        return npdf, ncdf, 1, wide
    if kind == "logistic":
        return lambda x: mp.sech(x / 2) ** 2 / 4, lambda x: (1 + mp.tanh(x / 2)) / 2, mp.pi / mp.sqrt(3), wide
    if kind == "laplace":
        return lambda x: mp.exp(-abs(x)) / 2, lambda x: HALF - mp.sign(x) * mp.expm1(-abs(x)) / 2, mp.sqrt(2), wide
    if kind == "cosine":
        cdf = lambda x: 1 if x > mp.pi else HALF + (x + mp.sin(x)) / (2 * mp.pi)  # noqa: E731
        return lambda x: (1 + mp.cos(x)) / (2 * mp.pi), cdf, mp.sqrt(mp.pi**2 / 3 - 2), [-mp.pi, -2, 0, mp.pi]
    if kind == "t":
        pdf = lambda x: (1 + x * x / a) ** (-(a + 1) / 2) / (mp.sqrt(a) * mp.beta(a / 2, HALF))  # noqa: E731
        return pdf, lambda x: t_sf(a, x) if x < 0 else 1 - t_sf(a, x), mp.sqrt(a / (a - 2)), wide
    pdf = lambda x: x ** (a - 1) * mp.exp(-x) / mp.gamma(a)  # noqa: E731
    return (
        pdf,
        lambda x: mp.gammainc(a, 0, x, regularized=True),
        mp.sqrt(a),
        [0, a / 100, a / 2, a, 2 * a + 5, 4 * a + 90],
    )


def parent_range_cdf(name, n, w, j=1):
    pdf, cdf, sd, splits = parent(name)
    w = mpf(w) * sd

    def given_low(x):
        below, top = cdf(x), cdf(x + w)
        ways = sum(mp.binomial(n - j, k) * (1 - top) ** k * (top - below) ** (n - j - k) for k in range(j))
        return j * mp.binomial(n, j) * below ** (j - 1) * pdf(x) * ways

    return mp.quad(given_low, sorted({*splits, *(x for x in (-w, mp.pi - w) if splits[0] < x < splits[-1])}))


def parents(name):
    mp.mp.dps = 40 if name == "gamma:0.5" else 25
    _, cdf, sd, splits = parent(name)
    for n, w, j in [(2, "0.25", 1), (5, "2", 1), (25, "4.5", 1), (10, "1.5", 2), (30, "2", 4)]:
        value = parent_range_cdf(name, n, w, j)
        if name != "normal" or j > 1:
            yield "parents", f"range-cdf --parent {name} --quasi {j} -n {n} -w {w}", 0, "cdf", value, 18
    if name == "normal":
        return
    w = solve(lambda w: parent_range_cdf(name, 5, w), "0.9", 2.5, 5)
    yield "parents", f"percentiles --parent {name} -n 5 -p 0.9", 0, "value", w, 18
    mean = mpf(name.partition(":")[2]) if name.startswith("gamma") else 0
    z = solve(lambda z: cdf(mean + z * sd), "0.95", 1.2, 2.2)
    yield "parent points", f"percentiles --statistic z --parent {name} -p 0.95", 0, "value", z, 18
    if name.startswith("t:"):
        # Its tails are too long for 1 - cdf, so use their symmetry.
        mean_range = lambda n: 2 * mp.quad(lambda x: -mp.expm1(n * mp.log1p(-cdf(x))) - cdf(x) ** n, splits[:6])  # noqa: E731
    else:
        mean_range = lambda n: mp.quad(lambda x: 1 - cdf(x) ** n - (1 - cdf(x)) ** n, splits)  # noqa: E731
    for n in (2, 5, 25):
        yield "parent moments", f"factors --parent {name} -n {n} -c d2", 0, "d2", mean_range(n) / sd, 18
    # For n = 2 the mean square of the range is twice the variance.
    d3 = mp.sqrt(2 - (mean_range(2) / sd) ** 2)
    yield "parent moments", f"factors --parent {name} -n 2 -c d3", 0, "d3", d3, 18


def studentized():
    mp.mp.dps = 22
    xs = panels([-9, -5, -2.5, 0, 2.5, 6])

    def cdf(n, w):
        return n * mp.fsum(weight * npdf(x) * (ncdf(x + w) - Phi(x)) ** (n - 1) for x, weight in xs)

    for n, df, q in [(3, 1, "10"), (5, 4, "5"), (10, 20, "3"), (20, 120, "5.5")]:
        edges = [0, 0.2, 0.4, 0.6, 0.8, 1, 1.25, 1.6, 2.5, 5, 10]
        value = mp.fsum(weight * chi_pdf(df, s) * cdf(n, mpf(q) * s) for s, weight in panels(edges))
        yield "studentized", f"range-cdf -n {n} --df {df} -w {q}", 0, "cdf", value, 16
    for df in (1, 34, 1000):
        t = solve(lambda t, df=df: t_sf(df, t), "0.025", 1.9, 13 if df == 1 else 2.1)
        yield "studentized", f"percentiles -n 2 --df {df} -p 0.95", 0, "value", t * mp.sqrt(2), 16


def cadwell_value(n, w, terms):
    u = mpf(w) / 2
    big, small = ncdf(u) - HALF, npdf(u)
    k = 1 / mp.sqrt(1 + (n - 1) * u * small / big)
    x = u * k
    p = u**2 / 8 * (small / big) ** 2 + (u**3 - 3 * u) / 24 * small / big
    q = (x**4 + 6 * x**2 + 3) * ncdf(-x) - (x**3 + 5 * x) * npdf(x)
    last = ncdf(-x) - (terms - 1) * (n - 1) * k**4 * p * q
    return (2 * big) ** n + 2 * n * k * (2 * big) ** (n - 1) * mp.exp(-(u**2) * (1 - k**2) / 2) * last


def cadwell():
    mp.mp.dps = 30
    for n, w in [(2, "1"), (20, "4"), (100, "6"), (10000, "8")]:
        for terms in (1, 2):
            value = cadwell_value(n, w, terms)
            yield "cadwell", f"range-cdf -n {n} -w {w} --method cadwell{terms}", 0, "cdf", value, 20


# --- Deviations from the mean: Taylor series, summed with thousands of bits to spare --------------------

TERMS = 4000


def series(coefficients):
    ctx.prec, ctx.cap = 5000, TERMS
    return arb_series(coefficients, prec=TERMS)


def gaussian(a, b=0):
    """exp(b t - a t^2), whose coefficients obey (k + 1) c[k+1] = b c[k] - 2 a c[k-1]."""
    ctx.prec = 5000
    c = [arb(1), arb(b)]
    for k in range(1, TERMS - 1):
        c.append((b * c[k] - 2 * a * c[k - 1]) / (k + 1))
    return c


def at(coefficients, x):
    total, x = arb(0), arb(mp.nstr(x, 40))
    for c in reversed(coefficients):
        total = total * x + c
    return mpf(total.mid().str(40, radius=False))


def godwin():
    """H_0 = 1 and H_r = the integral of exp(-t^2 / (2 r (r + 1))) H_(r-1)."""
    mp.mp.dps = 30
    h = [series([1])]
    for r in range(1, 10):
        h.append((series(gaussian(arb(1) / (2 * r * (r + 1)))) * h[-1]).integral())
    for n in (3, 6, 10):
        extreme = h[n - 1].coeffs()
        # Godwin's density of the mean deviation, in t = n m / 2.
        density = sum(
            series(gaussian(arb(n) / (2 * k * (n - k)))) * h[k - 1] * h[n - k - 1] * arb.bin_uiui(n, k)
            for k in range(1, n)
        )
        scale = mpf(n) ** 1.5 / (2 ** (mpf(n + 1) / 2) * mp.pi ** (mpf(n - 1) / 2)) * 2 / n
        mean_deviation = density.integral().coeffs()

        def grubbs(u, n=n, extreme=extreme):
            return mp.sqrt(n) * (2 * mp.pi) ** (-mpf(n - 1) / 2) * at(extreme, n * u)

        for p, low, high in (("0.05", 0.1, 1.1), ("0.95", 1.1, 2.7)):
            command = f"percentiles -n {n} -p {p} --statistic"
            yield "deviates", f"{command} extreme-deviate", 0, "value", solve(grubbs, p, low, high), 20
            m = solve(lambda m, n=n, c=mean_deviation, s=scale: s * at(c, n * m / 2), p, low * 0.8, high * 0.55)
            yield "deviates", f"{command} mean-deviation", 0, "value", m, 20
        yield "king", f"oc -m {n} -n 3 --theta 1 --bounds", 0, "beta0_upper", grubbs(mpf(3) / 2), 20
        if n == 6:
            coefficients = density.coeffs()
            nodes = [
                (m, w * at(coefficients, 3 * m)) for m, w in panels([0, 1e-4, 0.003, 0.03, 0.2, 0.6, 1.2, 2, 3, 4.5])
            ]
            yield from chi_fit("md", 6, nodes)


def chi_fit(statistic, n, nodes):
    def moments(power):
        mass, m1, m2, m3 = (mp.fsum(w * t ** (k * power) for t, w in nodes) for k in range(4))
        m1, m2, m3 = m1 / mass, m2 / mass, m3 / mass
        return m1, m2 - m1**2, m3 - 3 * m1 * m2 + 2 * m1**3

    # c chi^2 has mean c nu, variance 2 c^2 nu and third moment 8 c^3 nu.
    power = mp.findroot(lambda x: (m := moments(x))[2] * m[0] / (2 * m[1] ** 2) - 1, 1.6)
    mean, variance, _ = moments(power)
    fit = {"nu": 2 * mean**2 / variance, "lambda": power, "log10c": mp.log10(variance / (2 * mean))}
    for name, value in fit.items():
        yield "chi-fit", f"factors -n {n} -c chi-fit", 0, f"{statistic}_{name}", value, 16


def range_chi_fit():
    mp.mp.dps = 25
    xs = panels([-9, -6, -4, -2, 0, 2, 5])
    for n in (10, 20):
        nodes = [
            (w, dw * mp.fsum(dx * npdf(x) * npdf(x + w) * (ncdf(x + w) - Phi(x)) ** (n - 2) for x, dx in xs))
            for w, dw in panels([0, 0.1, 1, 2.5, 4, 6, 9, 15])
        ]
        yield from chi_fit("range", n, nodes)


def all_within(m, c):
    """G_m(c). The cut normal is one half-line's density minus another's; convolving multiplies Laplace series."""
    ctx.prec = 5000
    edge = arb(mp.nstr(c, 40))
    factorials = [arb.fac_ui(k) for k in range(TERMS + m)]
    low, high = (
        series([a * f for a, f in zip(gaussian(arb(0.5), b), factorials, strict=False)]) for b in (edge, -edge)
    )
    total = 0
    for j in range((m + 1) // 2):
        product = (low ** (m - j) * high**j).coeffs()
        taylor = [0] * (m - 1) + [a / f for a, f in zip(product, factorials[m - 1 :], strict=False)]
        total += (-1) ** j * mp.binomial(m, j) * at(taylor, (m - 2 * j) * c)
    return total * npdf(c) ** m * mp.sqrt(2 * mp.pi * m)


def king():
    mp.mp.dps = 40
    for m, k in [(3, "3"), (4, "1.5"), (5, "3"), (7, "2"), (11, "2.5"), (12, "2"), (16, "2")]:
        yield "king", f"oc -m {m} -n 2 --theta 0 -k {k}", 0, "beta0", all_within(m, mpf(k)), 20
    mp.mp.dps = 22
    # Two subgroups: G_2 is erf, and the range has a closed density for n = 2 and n = 3.
    densities = {
        2: lambda w: mp.exp(-w * w / 4) / mp.sqrt(mp.pi),
        3: lambda w: 6 / mp.sqrt(mp.pi) * mp.exp(-w * w / 4) * (ncdf(w / mp.sqrt(6)) - HALF),
    }
    for n, theta in [(2, "0"), (2, "1.5"), (3, "0.5")]:
        nodes = [(w, dw * densities[n](w)) for w, dw in panels([0, 1.5, 4, 8, 14])]
        c = 3 / mp.sqrt(1 + n * mpf(theta) ** 2) / (n / mp.sqrt(mp.pi))
        beta = mp.fsum(a * b * mp.erf(c * (x + y) / 2) for x, a in nodes for y, b in nodes)
        yield "king", f"oc -m 2 -n {n} --theta {theta}", 0, "beta", beta, 16
    # Three subgroups of two: King's closed density for the sum of two ranges, and his (5.4).
    pair = lambda s: mp.sqrt(2 / mp.pi) * mp.exp(-s * s / 8) * mp.erf(s / mp.sqrt(8))  # noqa: E731
    c, beta = 3 / mp.sqrt(3) / (2 / mp.sqrt(mp.pi)), 0
    for total, weight in panels([0, 2, 5, 10, 16, 24]):
        density = mp.fsum(ds * pair(s) * densities[2](total - s) for s, ds in panels(mp.linspace(0, total, 4)))
        control = mp.quad(lambda t: mp.exp(-3 * t * t) * mp.erf(t), mp.linspace(0, c * total / 6, 3))
        beta += weight * density * 6 * mp.sqrt(3 / mp.pi) * control
    yield "king", "oc -m 3 -n 2 --theta 1", 0, "beta", beta, 16


# --- Power and tolerance: the double integrals in the other order --------------------------------------


def noncentral_sf(df, centre, t):
    edges = sorted({-centre, *(x for x in (-8, -4, -2, 0, 2, 4, 8) if x > -centre), max(-centre, 0) + 12})
    return mp.quad(lambda z: npdf(z) * chi_cdf(df, (z + centre) / t), edges)


def power_and_tolerance():
    mp.mp.dps = 25
    for n, shift, alpha in [(2, "3", "0.1"), (5, "1", "0.05"), (10, "-0.5", "0.01"), (60, "0.4", "0.05")]:
        t = solve(lambda t, n=n: t_sf(n - 1, t), mpf(alpha) / 2, 1.9, 6.4 if n == 2 else 3.3)
        centre = mpf(shift) * mp.sqrt(n)
        power = noncentral_sf(n - 1, centre, t) + noncentral_sf(n - 1, -centre, t)
        yield "power", f"power -n {n} --shift {shift} --alpha {alpha}", 0, "t", power, 18
    for n, coverage, confidence, one, two in [
        (2, "0.9", "0.9", 10.25, 15.5),
        (10, "0.99", "0.95", 3.98, 4.44),
        (200, "0.95", "0.95", 1.84, 2.14),
    ]:
        command = f"tolerance -n {n} --coverage {coverage} --confidence {confidence}"
        p, miss = mpf(coverage), 1 - mpf(confidence)
        centre = mp.sqrt(2 * n) * mp.erfinv(2 * p - 1)
        k = solve(lambda k, n=n, c=centre: noncentral_sf(n - 1, c, k * mp.sqrt(n)), miss, one - 0.02, one + 0.02)
        yield "tolerance", f"{command} --sides 1", 0, "k", k, 18
        # Given the half-width r = k s, the mean may stray as far as z(r); put r = least + v^2.
        least, nodes = mp.sqrt(2) * mp.erfinv(p), []
        for v, dv in panels([0, 0.1, 0.3, 0.6, 1, 1.6, 2.8]):
            r = least + v * v
            z = mp.findroot(
                lambda z, r=r, p=p: ncdf(z + r) - ncdf(z - r) - p, (0, r), solver="bisect", maxsteps=90, verify=False
            )
            nodes.append((r, 2 * v * dv * 2 * ncdf(-z * mp.sqrt(n))))

        def missed(k, n=n, least=least, nodes=nodes):
            return chi_cdf(n - 1, least / k) + mp.fsum(w * chi_pdf(n - 1, r / k) / k for r, w in nodes)

        yield "tolerance", command, 0, "k", solve(missed, miss, two - 0.05, two + 0.05), 16


# --- Order statistics: their densities as JKB gives them -----------------------------------------------


def order_mean(n, i, power=1):
    def term(x):
        return x**power * i * mp.binomial(n, i) * ncdf(x) ** (i - 1) * ncdf(-x) ** (n - i) * npdf(x)

    return mp.quad(term, mp.linspace(-10, 10, 81), method="gauss-legendre")


def product_moment(n, i, j):
    total = 0
    for y, wy, xs in triangle([mpf(x) for x in (-9.5, -5, -3, -2, -1, 0, 1, 2, 3, 5, 9.5)], 4):
        inner = mp.fsum(wx * x * density(x) * Phi(x) ** (i - 1) * (Phi(y) - Phi(x)) ** (j - i - 1) for x, wx in xs)
        total += wy * y * density(y) * (1 - Phi(y)) ** (n - j) * inner
    return total * mp.factorial(n) / (mp.factorial(i - 1) * mp.factorial(j - i - 1) * mp.factorial(n - j))


density = cache(npdf)


def order_statistics():
    mp.mp.dps = 25
    for n, i in [(7, 2), (50, 50), (1000, 1), (1000, 400)]:
        mean = order_mean(n, i)
        yield "order", f"order-stats -n {n}", i - 1, "mean", mean, 18
        yield "order", f"order-stats -n {n}", i - 1, "sd", mp.sqrt(order_mean(n, i, 2) - mean**2), 18
    for n, i, j in [(10, 1, 10), (20, 3, 7), (50, 1, 2), (50, 25, 26)]:
        row = (i - 1) * n - (i - 1) * (i - 2) // 2 + j - i
        covariance = product_moment(n, i, j) - order_mean(n, i) * order_mean(n, j)
        yield "order", f"order-stats -n {n} --covariance", row, "cov", covariance, 16
    for n in (6, 7, 50, 1001):
        middle = order_mean(n, (n + 1) // 2, 2)
        variance = middle if n % 2 else (middle + product_moment(n, n // 2, n // 2 + 1)) / 2
        yield "order", f"factors -n {n} -c sd_median", 0, "sd_median", mp.sqrt(variance), 16
    for i in (2, 10, 100):
        m1, m2 = (
            mp.quad(lambda x, i=i, k=k: x**k * (-mp.log(ncdf(-x))) ** (i - 1) * npdf(x), mp.linspace(-9, 25, 35))
            / mp.factorial(i - 1)
            for k in (1, 2)
        )
        yield "order", f"order-stats -n {i} --records", i - 1, "mean", m1, 18
        yield "order", f"order-stats -n {i} --records", i - 1, "sd", mp.sqrt(m2 - m1**2), 18


def estimators():
    mp.mp.dps = 25
    n = 6
    means, matrix = mp.matrix([order_mean(n, i + 1) for i in range(n)]), mp.zeros(n)
    for i in range(n // 2):
        for j in range(i, n - i):
            value = (order_mean(n, i + 1, 2) if i == j else product_moment(n, i + 1, j + 1)) - means[i] * means[j]
            matrix[i, j] = matrix[j, i] = matrix[n - 1 - i, n - 1 - j] = matrix[n - 1 - j, n - 1 - i] = value
    sd_variance = (n - 1) * (mp.gamma(mpf(n - 1) / 2) / mp.gamma(mpf(n) / 2)) ** 2 / 2 - 1
    of_sigma = {
        "blue": mp.lu_solve(matrix, means),
        "gupta": means,
        "gini": [-5, -3, -1, 1, 3, 5],
        "quasi:2": [0, -1, 0, 0, 1, 0],
        "thickened:2": [-1, -1, 0, 0, 1, 1],
        "mead:2": [-1, -1, -1, 1, 1, 1],
    }
    for name, weights in (of_sigma | {"trimmed:1": [0, 1, 1, 1, 1, 0], "winsorized:1": [0, 2, 1, 1, 2, 0]}).items():
        weights = mp.matrix(weights)
        weights /= (weights.T * means)[0] if name in of_sigma else sum(weights)
        variance = (weights.T * matrix * weights)[0]
        command = f"estimators -n {n} --estimator {name}"
        yield "estimators", command, 0, "variance", variance, 16
        yield "estimators", command, 0, "efficiency", (sd_variance if name in of_sigma else mpf(1) / n) / variance, 16
        yield "estimators", f"{command} --coefficients", 4, "coefficient", weights[4], 16


def infinite_populations():
    """Burr's (3) as written, with the support cut far beyond where the product cuts it."""
    mp.mp.dps = 60
    populations = {
        "poisson:3.5": [mp.exp(-3.5) * mpf(3.5) ** k / mp.factorial(k) for k in range(80)],
        "geometric:0.3": [mpf("0.3") * mpf("0.7") ** k for k in range(300)],
        "negative-binomial:2.5,0.4": [
            mp.binomial(k + 1.5, k) * mpf("0.4") ** 2.5 * mpf("0.6") ** k for k in range(260)
        ],
        "normal --resolution 0.5": [ncdf(k / 2 + 0.25) - ncdf(k / 2 - 0.25) for k in range(-30, 31)],
    }
    for name, p in populations.items():
        for n, r in [(2, 2), (5, 3), (25, 9)]:
            powers = lambda i, j, p=p, n=n: mp.fsum(p[i : j + 1]) ** n  # noqa: E731
            terms = (
                powers(i, i + r) - powers(i, i + r - 1) - powers(i + 1, i + r) + powers(i + 1, i + r - 1)
                for i in range(len(p) - r)
            )
            yield "infinite", f"discrete-range --dist {name} -n {n}", r, "pmf", mp.fsum(terms), 20


JOBS = [
    *((tippett, n) for n in (7, 32, 344)),
    *((parents, name) for name in ("normal", "logistic", "laplace", "cosine", "t:3", "t:7.5", "gamma:0.5", "gamma:4")),
    *((job,) for job in (normal_range, studentized, cadwell, godwin, range_chi_fit, king, power_and_tolerance)),
    *((job,) for job in (order_statistics, estimators, infinite_populations)),
]

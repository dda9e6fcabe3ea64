"""The box of inputs that each quantity allows, with ends taken from the catalogue and the domains."""

import math
import random
import re
from itertools import product
from typing import NamedTuple

from spcfactors.builders.order_stats import MAX_MEANS_N
from spcfactors.builders.tolerance import MAX_TOLERANCE_N
from spcfactors.catalogue.estimators import ESTIMATORS, MAX_COVARIANCE_N
from spcfactors.catalogue.factors import FACTORS, Trait
from spcfactors.catalogue.intervals import INTERVALS, SUBGROUP_ESTIMATORS, SUBGROUPS, FromEstimate
from spcfactors.catalogue.parents import PARENTS, distribution_of
from spcfactors.catalogue.rules import MOVING_RANGE_WIDTH
from spcfactors.catalogue.significance_tests import TESTS
from spcfactors.catalogue.statistics import STATISTICS, RowKeys
from spcfactors.inputs import domains
from spcfactors.inputs.domains import MAX_N, Real, Whole


class Side(NamedTuple):
    """The two ends of one input, and the stretch between them where the table is neither 0 nor 1."""

    ends: tuple[str, str]
    lively: tuple[float, float]
    is_whole: bool = False

    def between(self, draw):
        low, high = self.lively
        if low > 0:
            value = math.exp(draw.uniform(math.log(low), math.log(high)))
            return str(round(value)) if self.is_whole else f"{value:.4g}"
        return f"{draw.uniform(low, high):.3f}"


def whole(least, most):
    return Side((str(least), str(most)), (least or 1, most), is_whole=True)


def side(domain, *lively):
    if isinstance(domain, Whole):
        return whole(domain.least, domain.most)
    if isinstance(domain, Real):
        return Side((domain.least, domain.most), lively or (float(domain.least), float(domain.most)))
    return whole(1, MAX_N)  # degrees of freedom


def tails(power):
    return Side((f"1e-{power}", "0." + "9" * power), (1e-4, 0.999))


N, M, DF, P = side(domains.sample_size), side(domains.subgroups), whole(1, MAX_N), tails(15)
K, SHIFT, ARL0 = side(domains.sigmas, 1, 5), Side(("0", "1e6"), (0.001, 3)), side(domains.arl0, 2, 1e5)
WIDTH, ALPHA = Side(("1e-9", "1e6"), (0.5, 12)), Side(("1e-9", "0.99"), (1e-4, 0.9))


def _with_parameters(entry):
    """The entry's name with each parameter at each of its ends."""
    sides = [("2.001", str(MAX_N)) if entry.name == "t" else side(domain).ends for domain in entry.parameters.values()]
    return [":".join([entry.name, ",".join(ends)]).rstrip(":") for ends in product(*sides)]


def _of_the_range():
    for parent in (name for entry in PARENTS for name in _with_parameters(entry)):
        yield f"percentiles --statistic z --parent {parent} -p {{}}", P
        yield f"factors --parent {parent} -c moments,false-alarm,d4 -n {{}}", N
        yield f"range-cdf --parent {parent} --method cadwell1 -n {{}} -w {{}}", N, WIDTH
        for rank in (1, domains.quasi_rank.most):
            sizes = whole(2 * rank, MAX_N)
            yield f"percentiles --parent {parent} --quasi {rank} -n {{}} -p {{}}", sizes, P
            for function in ("cdf", "sf", "pdf"):
                yield f"range-cdf --parent {parent} --quasi {rank} --function {function} -n {{}} -w {{}}", sizes, WIDTH
    for function in ("cdf", "sf", "pdf"):
        yield f"range-cdf --function {function} -n {{}} --df {{}} -w {{}}", N, DF, WIDTH
    yield "percentiles -n {} --df {} -p {}", N, DF, P
    yield "percentiles --method cadwell2 -n {} -p {}", N, P
    yield "percentiles --correction -n {} -p {}", N, P
    yield "range-cdf --largest-error -n {}", N


def _from_the_catalogue():
    for name, factor in FACTORS.items():
        if Trait.ALPHA_ONLY | Trait.NEEDS_M in factor.traits:
            yield f"factors -c {name} -n {{}} -m {{}} --alpha {{}}", N, whole(1, domains.MAX_SUBGROUPS), tails(9)
        elif factor.cost is None and Trait.NEEDS_M in factor.traits:
            yield f"factors -c {name} -n {{}} -m {{}}", N, side(domains.subgroups_averaged)
        elif factor.cost is None and Trait.FROM_ZERO not in factor.traits:
            yield f"factors -c {name} -n {{}}", whole(2, factor.most_n)
    for statistic in STATISTICS:
        if statistic.rows is RowKeys.SIZES and not statistic.precise:
            yield f"percentiles --statistic {statistic} -n {{}} -p {{}}", whole(2, statistic.most_n), P
    for test in TESTS:
        sizes = " ".join(f"{'-' * min(len(name), 2)}{name} {{}}" for name in test.sizes)
        sides = [*(side(size.domain) for size in test.sizes.values()), ALPHA]
        for count in (1,) if test.splits is None else (1, 2):
            yield f"critical-values --test {test} --sides {count} {sizes} --alpha {{}}", *sides
    for interval in INTERVALS:
        if isinstance(interval.method, FromEstimate) and not interval.twin:
            estimate = side(interval.method.domain, 0.05, 3)
            yield f"intervals --of {interval} --sides 1 -n {{}} --estimate {{}} --confidence {{}}", N, estimate, P
        for estimator in SUBGROUP_ESTIMATORS if interval.within_subgroups else ():
            command = f"intervals --of {interval} --estimator {estimator} --sides 1 -m {{}} --confidence {{}}"
            yield f"{command} -n {{}}", side(SUBGROUPS), tails(6), N
            if estimator.least_n == 1:
                yield f"{command} -n 1", M, tails(6)
    for entry in ESTIMATORS:
        name = re.sub(r":\w+", ":2", entry.form)
        yield f"estimators --estimator {name} -n {{}}", whole(6, MAX_N if entry.closed_form else entry.most_n)


def _of_charts():
    yield "oc --bounds -m {} -n {} -k {} --theta {}", M, N, K, side(domains.theta, 0.001, 1)
    yield "oc -m {} -n {} --alpha {}", M, N, tails(9)
    yield "oc --spread -m {} -n {} -k {} --shift {}", M, N, K, SHIFT
    yield "oc -m {} -n {} --arl0 {} --confidence {}", M, N, ARL0, tails(6)
    yield "oc --spread -m {} -n 1 -k {} --shift {}", M, K, SHIFT
    yield "oc -m {} -n 1 --arl0 {} --confidence {}", M, ARL0, tails(6)
    yield "runs-rules --rules mr@{} --spread -k {} --shift {}", side(MOVING_RANGE_WIDTH, 1, 6), K, SHIFT
    for rules in (
        "mr",
        "7run+7trend+mr",
        "none",
        "western-electric",
        "50within+50run",
        "2trend",
        "50trend",
        "50alternating",
        "7run+7trend",
    ):
        yield f"runs-rules --rules {rules} --spread -k {{}} --shift {{}}", K, SHIFT
        yield f"runs-rules --rules {rules} --arl0 {{}}", ARL0
    k, h, start = side(domains.reference, 0.1, 2), side(domains.interval, 0.5, 20), side(domains.head_start)
    for more in ("--sides 1 --spread", "--sides 2"):
        yield f"cusum {more} -k {{}} -H {{}} --head-start {{}} --shift {{}}", k, h, start, SHIFT
    yield "cusum -k {} --arl0 {}", k, ARL0
    weight, limit = side(domains.smoothing, 0.02, 1), side(domains.ewma_sigmas, 1, 4)
    for more in ("--spread", "--start conditional", "--start cyclical", "--limits varying"):
        yield f"ewma {more} --lambda {{}} -k {{}} --shift {{}}", weight, limit, SHIFT
    yield "ewma --lambda {} --arl0 {}", weight, ARL0


def _of_samples():
    for sides in (1, 2):
        yield f"power --sides {sides} -n {{}} --shift {{}} --alpha {{}}", N, SHIFT, P
        yield f"tolerance --sides {sides} -n {{}} --coverage {{}} --confidence {{}}", whole(2, MAX_TOLERANCE_N), P, P
    for of in ("cp", "cpk"):
        estimate = side(INTERVALS[of].method.domain, 0.05, 3)
        yield f"intervals --of {of} --sides 1 -m {{}} -n {{}} --estimate {{}}", M, whole(1, 25), estimate
    for more in ("", "--records"):
        yield f"order-stats {more} -n {{}}", whole(1, MAX_MEANS_N)
        yield f"order-stats {more} --covariance -n {{}}", whole(1, MAX_COVARIANCE_N)
    yield "intervals --of sigma --estimator mean-deviation --sides 1 -n {} --confidence {}", whole(2, 1000), P
    yield "intervals --of mean --estimator mean-deviation --sides 1 -n {} --confidence {}", whole(2, 1000), P
    yield "intervals --of mean --estimator range --sides 1 -n {} --confidence {}", N, P
    yield "estimators -n inf --estimator mead:{}", whole(2, 1000)
    yield "discrete-range --summary --dist poisson:{} -n {}", Side(("1e-30", "1000"), (0.1, 100)), N
    yield "discrete-range --summary --dist poisson:3 -n {} --alpha {}", N, tails(9)
    yield "discrete-range --summary --dist geometric:{} -n {}", Side(("0.01", "0.999999"), (0.02, 0.9)), N
    yield "discrete-range --summary --dist normal --resolution {} -n {}", Side(("0.02", "10"), (0.05, 3)), N


def _of_other_paths():
    """The quantities that Arb can refine, and the quick methods. Doubles settle nearly all their cells."""
    yield "factors -c classic,legacy,individuals,moments,false-alarm,median -n {} -k {}", N, K
    yield "factors -c classic -n {} --alpha {}", N, P
    yield "factors -c gauge,pooled -n {} -m {}", N, side(domains.subgroups_averaged)
    for function in ("cdf", "pdf"):
        yield f"range-cdf --function {function} -n {{}} -w {{}}", N, WIDTH
    for statistic in (statistic for statistic in STATISTICS if statistic.precise):
        keys = {RowKeys.DEGREES: ["--df"], RowKeys.TWO_DEGREES: ["--df1", "--df"]}.get(statistic.rows, ["-n"])
        sizes = [N if key == "-n" else DF for key in keys]
        yield f"percentiles --statistic {statistic} {' '.join(key + ' {}' for key in keys)} -p {{}}", *sizes, P
    for of in ("sigma", "mean", "next"):
        yield f"intervals --of {of} -n {{}} --confidence {{}}", N, P
    for test in (test for test in TESTS if test.bonferroni):
        keys = " ".join(f"-{name} {{}}" for name in test.sizes)
        sizes = [side(test.domain(name, "bonferroni")) for name in test.sizes]
        yield f"critical-values --test {test} --method bonferroni {keys} --alpha {{}}", *sizes, ALPHA
    yield "tolerance --method wald-wolfowitz -n {} --coverage {} --confidence {}", whole(2, MAX_TOLERANCE_N), P, P
    yield "oc -n {} -k {} --shift {}", N, K, SHIFT
    for chart in ("r", "s"):
        yield f"oc --chart {chart} -n {{}} -k {{}} --ratio {{}}", N, K, side(domains.ratio, 0.7, 1.5)


def _of_skewed_readings():
    sizes = whole(1, MAX_N)
    for parent in (name for entry in PARENTS for name in _with_parameters(entry)):
        yield f"percentiles --statistic mean --parent {parent} -n {{}} -p {{}}", sizes, P
        yield f"factors --parent {parent} -c asymmetric,usual-limits -n {{}} --alpha {{}}", N, P
        if not distribution_of(PARENTS.read(parent)).symmetric:
            yield f"factors --parent {parent} -c skewed -n {{}} --alpha {{}}", N, P
        if parent != "normal":
            yield f"oc --parent {parent} -n {{}} -k {{}} --shift {{}}", sizes, K, Side(("-1e6", "0"), (-0.1, 0.1))
            yield f"oc --parent {parent} -n {{}} -k {{}} --ratio {{}}", N, K, side(domains.ratio, 0.7, 1.5)


def _of_pass_or_fail():
    sizes, count, rate = whole(100, MAX_N), whole(0, 99), side(domains.fraction, 1e-4, 0.5)
    yield "oc -n {} --accept {} --rate {}", sizes, count, rate
    yield "oc -n {} --accept {} --rate {} --lot 1000000", sizes, count, rate
    yield "oc -n {} --accept {} --p-accept {}", sizes, count, P
    yield "oc -n 5000 --accept {} --p-accept {}", whole(0, 4999), P
    yield (
        "oc --aql {} --rql {} --alpha {} --beta {}",
        Side(("0", "0.01"), (1e-4, 0.01)),
        Side(("0.02", "1"), (0.02, 0.5)),
        P,
        P,
    )
    yield "intervals --of proportion -n {} --failures {} --confidence {}", sizes, count, P
    free = "tolerance --method distribution-free --coverage {} --confidence {}"
    yield free + " --failures {}", tails(5), P, side(domains.count)
    yield free + " -n {}", P, P, whole(1, MAX_N)
    for sides in (1, 2):
        yield f"normal-cdf --sides {sides} --ppm {{}} --shift {{}}", side(domains.ppm, 1e-3, 1e5), SHIFT
        yield f"normal-cdf --sides {sides} --cpk {{}}", Side(("0", "100"), (0.1, 3))


def _of_shapes():
    """The options that change the shape of a column, at values between their ends."""
    rank, sizes = side(domains.quasi_rank), whole(2 * domains.quasi_rank.most, MAX_N)
    for options in ("--function cdf", "--function sf", "--function pdf"):
        yield f"range-cdf {options} --quasi {{}} -n {{}} -w {{}}", rank, sizes, WIDTH
        yield f"range-cdf {options} --quasi {{}} -n {{}} --df {{}} -w {{}}", rank, sizes, DF, WIDTH
    yield "percentiles --quasi {} -n {} -p {}", rank, sizes, P
    yield "percentiles --quasi {} -n {} --df {} -p {}", rank, sizes, DF, P
    for entry in (entry for entry in PARENTS if entry.parameters):
        (domain,) = entry.parameters.values()
        shape = Side(("2.001", str(MAX_N)), (2.1, 200)) if entry.name == "t" else side(domain)
        yield f"percentiles --parent {entry.name}:{{}} -n {{}} -p {{}}", shape, N, P
        yield f"range-cdf --parent {entry.name}:{{}} -n {{}} -w {{}}", shape, N, WIDTH
        yield f"percentiles --statistic mean --parent {entry.name}:{{}} -n {{}} -p {{}}", shape, whole(1, MAX_N), P
    yield "oc -m {} -n {} -k {} --theta {}", M, N, K, side(domains.theta, 0.001, 1)
    yield "oc -m {} -n {} --alpha {} --theta {}", M, N, tails(9), side(domains.theta, 0.001, 1)


def boxes():
    """Each box: a command with a {} for each input, and then the side of each."""
    kinds = _of_the_range, _from_the_catalogue, _of_charts, _of_samples, _of_other_paths, _of_shapes, _of_pass_or_fail
    return [box for kind in (*kinds, _of_skewed_readings) for box in kind()]


def commands(points_between=6):
    """A command for each corner of each box, and for so many seeded points inside it."""
    for template, *sides in boxes():
        draw = random.Random(template)
        yield from (template.format(*corner) for corner in product(*(side.ends for side in sides)))
        yield from (template.format(*(side.between(draw) for side in sides)) for _ in range(points_between))


class Line(NamedTuple):
    """A box with one whole input left free, and the others set."""

    template: str
    flag: str
    least: int
    most: int

    def command(self, sizes):
        return self.template.format(sizes)


def lines(settings, share_at_ends=0.0):
    """Each whole input of each box, at so many seeded settings of the others, which are at an end this often."""
    for template, *sides in boxes():
        draw, flags = random.Random(template), re.findall(r"(\S+) \S*\{\}", template)
        for free, _ in product((k for k, side in enumerate(sides) if side.is_whole), range(settings)):
            values = [draw.choice(side.ends) if draw.random() < share_at_ends else side.between(draw) for side in sides]
            values[free] = "{}"
            yield Line(template.format(*values), flags[free], *map(int, sides[free].ends))

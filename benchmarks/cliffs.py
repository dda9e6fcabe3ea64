"""Times the ordinary requests of every table and every named entry, to find those that are far slower than the rest.

OPENBLAS_NUM_THREADS=1 python -m benchmarks.cliffs [WORD]...

An ordinary request has up to 1,000 sizes, or 50 by 25, at the usual levels and with up to 8 decimals. It should take at
most 80 floors, and two more decimals should cost at most three times as long.
"""

import re
import shlex
import sys
import time
from contextlib import suppress
from itertools import pairwise
from multiprocessing import Pool, TimeoutError

import numpy as np
import scipy.special  # noqa: F401  # The command line takes a short way to it, so its import is not counted here.

from benchmarks.timing import FLOOR, process
from spcfactors.catalogue.count_charts import COUNT_CHARTS
from spcfactors.catalogue.estimators import ESTIMATORS
from spcfactors.catalogue.factors import SETS, Trait
from spcfactors.catalogue.intervals import INTERVALS, SUBGROUP_ESTIMATORS
from spcfactors.catalogue.parents import PARENTS
from spcfactors.catalogue.significance_tests import TESTS
from spcfactors.catalogue.statistics import STATISTICS, RowKeys
from spcfactors.commands.request import Request
from spcfactors.messages.errors import InputError
from spcfactors.tabulating.rounding import Precision, Precisions
from spcfactors.tabulating.settling import round_table

DECIMALS = (4, 6, 8)
MOST_FLOORS, STEEPEST_STEP = 80, 3
# Starting the program, and reading its options.
_START_UP_FLOORS = 1.5
_GIVE_UP_FLOORS, _SHOWN = 150, 10
_LONG, _GRID = "2:1000", "-m 2:50 -n 2:25"


def _with_a_parameter(entry):
    return re.sub(r":SIGMA", ":0.5", entry.form) if entry.name == "lognormal" else re.sub(r":\w+", ":5", entry.form)


def _of_the_range():
    for name, members in SETS.items():
        if any(Trait.NEEDS_M in factor.traits for factor in members.values()):
            yield from (f"factors -c {name} {sizes}" for sizes in (_GRID, f"-m 5 -n {_LONG}", f"-m {_LONG} -n 5"))
        else:
            yield f"factors -c {name} -n {_LONG}"
    yield f"factors --alpha 0.002 -n {_LONG}"
    for option in (*(f"--parent {_with_a_parameter(parent)}" for parent in PARENTS), "--quasi 2", "--df 10"):
        yield from (f"{command} {option} -n 4:1000" for command in ("range-cdf", "percentiles"))
        if "--parent" in option:
            yield from (f"factors {option} {columns} -n {_LONG}" for columns in ("", "-c asymmetric"))
    yield "percentiles --df 1:50 -n 2:25 -p 0.95,0.99"
    for statistic in STATISTICS:
        if statistic.rows in (RowKeys.SIZES, RowKeys.DEGREES, RowKeys.TWO_DEGREES):
            yield f"percentiles --statistic {statistic} {'-n' if statistic.rows is RowKeys.SIZES else '--df'} {_LONG}"
    yield f"discrete-range --dist poisson:10 --summary -n {_LONG}"


def _of_charts():
    for table in ("--theta 0", "--alpha 0.05", "--shift 0", "--shift 0 --spread", "--arl0 370"):
        yield from (f"oc {table} {sizes}" for sizes in (_GRID, f"-m {_LONG} -n 5", f"-m 25 -n {_LONG}"))
    yield from (f"oc --chart i {table} -m {_LONG}" for table in ("", "--arl0 370"))
    yield from (f"oc {table} -n {_LONG}" for table in ("--shift 0:3:0.5", "--chart r", "--chart s"))
    yield from (f"oc --chart {chart} {'--rate' if chart.name == 'c' else '-n'} {_LONG}" for chart in COUNT_CHARTS)
    yield from (f"runs-rules --rules {rules} --shift 0:5:0.1" for rules in ("western-electric", "nelson", "mr"))
    yield from ("cusum -k 0.1:2.5:0.1 --arl0 100:5000:100", "ewma --lambda 0.04:1:0.04 --arl0 100:5000:100")


def _of_samples():
    for test in TESTS:
        for name, size in test.sizes.items():
            least = getattr(size.domain, "least", 1)
            others = " ".join(f"{'-' * min(len(key), 2)}{key} 5" for key in test.sizes if key != name)
            if name != "variables":
                yield f"critical-values --test {test} {others} {'-' * len(name)}{name} {max(least, 7)}:1000"
    yield from (f"critical-values --test cochran {_GRID}", "critical-values --test anom -m 2:25 --df 1:50")
    for interval in (interval for interval in INTERVALS if not interval.twin):
        yield f"intervals --of {interval} -n {_LONG}"
        for estimator in SUBGROUP_ESTIMATORS if interval.within_subgroups else ():
            command = f"intervals --of {interval} --estimator {estimator}"
            yield from (f"{command} {_GRID}", f"{command} -m {_LONG} -n {estimator.least_n}")
    for entry in ESTIMATORS:
        yield f"estimators --estimator {_with_a_parameter(entry)} -n 2:{1000 if entry.closed_form else entry.most_n}"
    yield from (f"{table} -n {_LONG}" for table in ("power", "tolerance", "tolerance --sides 1"))
    yield from ("order-stats -n 2:100", "order-stats --covariance -n 2:50")


@np.errstate(all="ignore")
def timed(command):
    """The seconds of processor time to each number of decimals. The digits of one are a step towards the next."""
    start, seconds = time.process_time(), []
    table = Request.of(*shlex.split(command)).blueprints()[0].table()
    for decimals in DECIMALS:
        with suppress(InputError):  # so many digits are not known
            round_table(table, Precisions(Precision(decimals)))
        seconds.append(time.process_time() - start)
    return seconds


def _in_floors(command, floor):
    with Pool(1) as pool:
        try:
            seconds = pool.apply_async(timed, [command]).get(_GIVE_UP_FLOORS * floor)
        except TimeoutError:
            return [np.inf] * len(DECIMALS)
    return [_START_UP_FLOORS + each / floor for each in seconds]


def main(*words):
    floor, floors = min(process(FLOOR)[0] for _ in range(10)), {}
    for command in (*_of_the_range(), *_of_charts(), *_of_samples()):
        if not words or any(word in command for word in words):
            floors[command] = _in_floors(command, floor)
            print(*(f"{each:4.0f}" for each in floors[command]), command, file=sys.stderr, flush=True)
    slowest = sorted(((times[-1], command) for command, times in floors.items()), reverse=True)
    finished = {command: times for command, times in floors.items() if np.isfinite(times[-1])}
    steps = sorted(((max(b / a for a, b in pairwise(times)), name) for name, times in finished.items()), reverse=True)
    print(f"The floor was {floor:.3f} s. A request is stopped at {_GIVE_UP_FLOORS} floors, and shown as inf.")
    for title, ranked, most in (("Floors", slowest, MOST_FLOORS), ("Steepest step", steps, STEEPEST_STEP)):
        over = sum(figure > most for figure, _ in ranked)
        print(f"\n{over} of {len(ranked)} are over {most}.\n\n| Request | {title} |\n|---|--:|")
        print(*(f"| `{command}` | {figure:.1f} |" for figure, command in ranked[: max(over, _SHOWN)]), sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])

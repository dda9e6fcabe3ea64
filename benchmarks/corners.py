"""Each list of each command at ten times its size and at the ends of its domain, beside the estimate of its time.

OPENBLAS_NUM_THREADS=1 python -m benchmarks.corners [WORD]

The command line runs on one thread too; a second would count as processor time.
"""

import shlex
import sys
import time
from multiprocessing import Pool, TimeoutError

import numpy as np

from spcfactors.commands.request import Request
from spcfactors.messages.errors import InputError
from spcfactors.producing.product import Product
from spcfactors.tabulating import blueprint, settling

_LONG = "-n 2:241", "-n 999990:1000000"
_SHIFTS = "--shift 0:3:0.02", "--shift -1e6,50,1e-9"
_TAILS = "-p 0.01:0.99:0.01", "-p 1e-15,0.999999999999999"
_DF = "--df 1:300", "--df 1,1000000,inf"
_ARL0 = "--arl0 100:1000:100", "--arl0 1.5,1e12"
_LEVELS = "--alpha 0.005:0.2:0.005", "--alpha 1e-9,0.99"
_CONFIDENCES = "--confidence 0.7:0.99:0.01", "--confidence 0.00001,0.99999"
CORNERS = {
    "factors": (*_LONG, "--alpha 1e-200", "-d 40"),
    "factors -c median,chi-fit,moving": ("-n 2:241", "-n 990:1000"),
    "factors -c moments,false-alarm --parent gamma:0.5": _LONG,
    "factors -c gauge": ("-m 1:150", "-m 1000000 -n 1000000"),
    "factors -c short-run": ("-m 1:50", "-m 5 -n 2:241", "-m 10000", "-m 1,5 -n 1000000", "-m 1 --alpha 1e-9"),
    "range-cdf": (*_LONG, "-w 0:8:0.005", "-w 1e-100,1e6"),
    "range-cdf --parent t:5": (*_LONG, "-w 0:8:0.025", "-w 1e-9,1e6"),
    "range-cdf --quasi 3": ("-n 6:241", "-n 1000000"),
    "range-cdf --largest-error": _LONG,
    "percentiles": (*_LONG, *_TAILS),
    "percentiles --parent gamma:0.5": (*_LONG, *_TAILS),
    "percentiles --quasi 2": ("-n 4:241", *_TAILS),
    "percentiles --df 10": (*_LONG, *_TAILS, "--df 20:40", "--df 1,1000000"),
    "percentiles --statistic mean-deviation": ("-n 2:100", "-n 1000", *_TAILS),
    "percentiles --statistic extreme-deviate": ("-n 2:241", "-n 10000", *_TAILS),
    **{f"percentiles --statistic {name}": (*_DF, *_TAILS) for name in ("t", "chi2", "f")},
    "oc": ("-m 2:21", "-m 10000", "-n 2:31", "-n 1000000", "--theta 0:3:0.025", "--theta 1e100", "--bounds -m 2:21"),
    "oc --alpha 0.05": ("-m 2:21", "-m 10000", "-n 2:31"),
    "oc --chart r": ("-n 2:31", "-n 1000000", "--ratio 1:4:0.025", "--ratio 0.001,1e6", "--ratio 0.1,0.3"),
    "oc -m 25 --spread": (*_SHIFTS, "-m 2:50", "-m 10000 --shift 0,1", "-n 2:30", "-n 1000000", "-k 0.001", "-k 1000"),
    "oc -m 2:50 -n 2:25": ("--shift 0", "--shift 0 --spread", "--arl0 370"),
    "oc --chart i": ("-m 2:300", "-m 10000", "-m 25 --shift 0:3:0.01", "-m 2:300 --arl0 370"),
    "intervals --of cpk -m": ("2:50 -n 2:25", "25 -n 2:1000", "2:300 -n 1", "2:50 -n 2:25 --estimator pooled"),
    "oc --arl0 370": ("-m 2:50", "-m 10000", "-n 2:30", "-n 1000000", *_ARL0, *_CONFIDENCES),
    "oc --chart p": ("-n 1:300", "-n 1000000", "--rate 1e-12,0.999", "--ratio 0.01:3:0.01", "--alpha 1e-200"),
    "oc --chart c": ("--rate 1:300", "--rate 1e-12,3e6", "--ratio 0.001,1e5"),
    "discrete-range --dist": (
        "poisson:1000000", "poisson:3 -n 2:241", "binomial:10000,0.5", "uniform:1,10000", "geometric:0.001 --summary",
        "negative-binomial:2,0.005", "normal --resolution 0.003", "uniform:1,6 -n 1000000", "uniform:1,300 -n 2:100",
    ),
    "runs-rules": (*_SHIFTS, *_ARL0[:1], "-k 0.001", "-k 1000", "--spread --shift 0:3:0.02", "--rules 6of12@1"),
    "runs-rules --rules": (
        "nelson --shift 0:3:0.02", "nelson --arl0 20:70:10", "nelson --arl0 100", "nelson -k 1000", "nelson --spread",
        "50trend+50alternating -k 9", "50within+50run+9trend -k 6",
    ),
    "cusum": (*_SHIFTS, "-k 0:2:0.2", "-H 1:20", "-H 200", "-k 0 -H 200 --sides 1 --spread", *_ARL0, "--head-start 1"),
    "ewma": (*_SHIFTS, "--lambda 0.02:1:0.02", "--lambda 0.001", "--lambda 0.001 -k 10", *_ARL0, "--spread"),
    "ewma --limits varying": (*_SHIFTS, "--lambda 0.01", "--lambda 0.001", "--arl0 370", "--lambda .003 --arl0 99"),
    "power": ("-n 2:100", "-n 1000000", *_SHIFTS),
    "order-stats": ("-n 2:100", "-n 1000", "--covariance -n 2:40", "--covariance -n 100"),
    "estimators": ("-n 2:100", "-n 100"),
    "tolerance": (*_LONG, *_CONFIDENCES, "--coverage 0.7:0.99:0.01", "--coverage 0.00001,0.99999"),
    "tolerance --sides 1": (*_LONG, *_CONFIDENCES),
    **{f"intervals --of {name}": (*_LONG, *_CONFIDENCES) for name in ("sigma", "cv", "cpk")},
    **{f"critical-values --test {name}": ("-n 3:300", "-n 1000", *_LEVELS) for name in ("grubbs", "dixon")},
    "critical-values --test cochran": ("-m 2:240", "-m 1000", "-n 2:50", "-n 1000", *_LEVELS),
    "critical-values --test anom": ("-m 2:90", "-m 1000", *_DF, *_LEVELS),
    "normal-cdf": ("-z 0:3.49:0.001", "-z -1e6,1e6"),
}  # fmt: skip
_MOST_SECONDS, _WORTH_SHOWING, _MOST_OFF = 60, 1.5, 3


@np.errstate(all="ignore")
def timed(command):
    """The seconds of processor time, and those estimated for computing the same rows."""
    estimates = []
    blueprint.limit_time = settling.limit_time = lambda seconds, *_: estimates.append(seconds)
    settling.MOST_SECONDS = 0  # so that it always states its estimate
    start = time.process_time()
    try:
        request = Request.of(*shlex.split(command))
        Product(request, request.built())
    except (InputError, ArithmeticError) as error:
        return time.process_time() - start, sum(estimates), f"refused: {str(error)[:70]}"
    return time.process_time() - start, sum(estimates), ""


def _is_misjudged(seconds, estimate):
    """Whether a slow request was estimated badly. One without an estimate has a limit of another kind."""
    is_near = seconds / _MOST_OFF <= estimate <= seconds * _MOST_OFF
    return estimate > 0 and max(seconds, estimate) > _WORTH_SHOWING and not is_near


def main(word=""):
    commands = [f"{start} {rest}" for start, rests in CORNERS.items() for rest in rests if word in f"{start} {rest}"]
    misjudged = []
    for command in commands:
        with Pool(1) as pool:
            try:
                seconds, estimate, remark = pool.apply_async(timed, [command]).get(_MOST_SECONDS)
            except TimeoutError:
                seconds, estimate, remark = _MOST_SECONDS, 0, "stopped"
        if max(seconds, estimate) > _WORTH_SHOWING or remark:
            print(f"| `{command}` | {seconds:.1f} | {estimate:.1f} | {remark} |", flush=True)
        if not remark and _is_misjudged(seconds, estimate):
            misjudged.append(command)
    print(f"\n{len(misjudged)} of {len(commands)} estimates are off by over {_MOST_OFF} times.", *misjudged, sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])

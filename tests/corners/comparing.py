"""Computes commands as released and on finer grids, and lists the cells that differ by more than they claim."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from functools import cache, reduce
from importlib import import_module
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[2]


def _split(edges, parts):
    """Each panel along the last axis in so many equal parts."""
    edges = np.sort(np.asarray(edges, dtype=float))
    inner = edges[..., :-1, None] + np.diff(edges)[..., None] * np.arange(parts) / parts
    return np.concatenate([inner.reshape(*edges.shape[:-1], -1), edges[..., -1:]], axis=-1)


def _more_nodes(composite):
    return lambda edges, order=None: composite(edges, (order := order or _module("quadrature").ORDER) + 4 + order // 3)


# Each refinement: a module of the engine, a command that it must change, and for each name how to refine its old value.
# fmt: off
REFINEMENTS = [
    ("quadrature", "order-stats -n 7 --covariance", {"composite": _more_nodes}),
    ("quadrature", "range-cdf --parent logistic -n 5 -w 1:4", {
        "integrate": lambda old: lambda integrand, edges, **more: old(integrand, _split(edges, 3), **more)}),
    ("interpolation", "percentiles -n 5 --df 10", {
        "Interpolant.__init__": lambda old: lambda self, f, edges, *a, **k: old(self, f, _split(edges, 2), *a, **k)}),
    ("roots", "percentiles --parent logistic -n 2:9", {"_CLOSE": lambda old: old / 1000}),
    ("range_grid", "factors -c d2,d3", {"DOUBLE_DEPTH": lambda old: old + 10}),
    ("moving_ranges", "runs-rules --rules mr", {"_MORE_NODES": lambda _: (10, 13)}),
    ("moving_ranges", "runs-rules --rules mr@4 -k 20", {"_PAST_THE_JUMP": lambda old: old + 2}),
    ("tilting", "oc -m 5,10 -n 2,5 --shift 0", {"_TILTS_APART": lambda _: 2.5}),
    ("tilting", "oc -m 5,10 -n 2,5 --shift 0", {"_PERIOD": lambda _: 16.0}),
    ("tilting", "oc -m 5,10 -n 1,2,5 --shift 0", {"TAPER_AT": lambda _: 25.0}),
    ("moving_range", "oc -m 3,5,8 -n 1 -k 1.5 --spread", {"_ZIGZAG_TILT": lambda _: 5.0}),
    ("mean_range", "oc -m 5,10 -n 2,5 --shift 0", {"_WIDEST_PANEL": lambda _: 4.0}),
    ("moving_range_transform", "oc -m 10,20 -n 1 --shift 0", {
        "_REACH": lambda _: 10, "_FINE_ORDER": lambda _: 48, "_TERMS": lambda _: 56}),
    ("sums", "oc -m 2,5,10 -n 2,5", {"_SERIES_TERMS": lambda _: (64,)}),
    ("sums", "oc -m 2,5,10 -n 2,5", {"MOST_TURN": lambda _: 16.0}),
    ("order_stats", "order-stats -n 26 --covariance", {"_INTEGRATED_EVERY": lambda _: 1}),
    ("order_stats", "order-stats -n 7 --covariance", {"_lattice": lambda old: lambda n: 1.05 * _split(old(n), 2)}),
    ("deviates", "percentiles --statistic mean-deviation -n 5", {
        "_STEP": lambda old: old / 2, "_NODES": lambda old: 2 * old + 10}),
    ("tolerance", "tolerance -n 2:9", {
        "_STEP": lambda old: old / 2, "_MEANS": lambda old: (np.arange(540) + 0.5) * old[0]}),
    ("successive_differences", "factors -c c4_mssd", {
        "_STEP": lambda _: 0.1, "_T": lambda _: np.exp(0.1 * np.arange(-900, 901))}),
    ("largest_share", "critical-values --test cochran -m 20,40", {
        "_parabola": lambda old: lambda width, decay, fine: old(2 * width + 20, 0.8 * decay, fine)}),
    ("parent_moments", "factors --parent logistic -c d2,d3", {
        "_tanh_sinh": lambda old: lambda step, least: old(0.7 * step, least)}),
    ("convolution", "percentiles --statistic mean --parent lognormal:1 -n 5", {
        "_ROUGH_COEFFICIENT": lambda old: old / 1000}),
    ("stepping", "runs-rules --rules 7run+7trend --spread", {"_WATCHED": lambda old: 2 * old}),
    ("trends", "runs-rules --rules 6trend", {"_MORE_DEGREES": lambda old: old + 6}),
]
# fmt: on


def _module(name):
    (path,) = ROOT.glob(f"spcfactors/numerics/*/{name}.py")
    return import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))


def use_finer_grids(refinements=None):
    """Refine the engine's rules: all, or those at these positions. A name that the engine lacks raises AttributeError.

    It must run in a fresh process, before other modules import the rules by name.
    """
    usual_rule = _module("quadrature").composite
    for position in range(len(REFINEMENTS)) if refinements is None else refinements:
        module, _, changes = REFINEMENTS[position]
        for path, refined in changes.items():
            *owners, name = path.split(".")
            owner = reduce(getattr, owners, _module(module))
            setattr(owner, name, refined(getattr(owner, name)))
    assert hasattr(_module("moving_range_transform"), "composite")
    _module("moving_range_transform").composite = usual_rule  # it shapes its arrays by the order


def _bits(command):
    """Every bit of a command's values and errors."""
    from tests.support import quantities

    return [np.array([c.approx.value, c.approx.error]).tobytes() for c in quantities(command).values()]


@cache
def _bits_in_a_fresh_process(command, refinements):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), use_finer_grids, (refinements,)) as pool:
        return pool.submit(_bits, command).result()


def takes_effect(position):
    """Whether one refinement, on its own, changes some bit of its command's table."""
    command = REFINEMENTS[position][1]
    return _bits_in_a_fresh_process(command, (position,)) != _bits_in_a_fresh_process(command, ())


def _cells(command):
    """Each column's values and errors, or the reason why the command is refused."""
    from spcfactors.messages.errors import InputError
    from tests.support import quantities

    try:
        columns = quantities(command).items()
    except (InputError, ArithmeticError) as error:
        return f"{type(error).__name__}: {error}"
    return {name: (c.approx.value, c.approx.error) for name, c in columns if not isinstance(c, list) and not c.refine}


def _computed(commands, initializer, workers):
    with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), initializer) as pool:
        return list(pool.map(_cells, commands))


@np.errstate(all="ignore")
def compared(commands, workers=2):
    """The number of cells compared, the commands that are refused, and a line for each column that differs."""
    count, refused, faults = 0, [], []
    usual, finer = _computed(commands, None, workers), _computed(commands, use_finer_grids, workers)
    for command, released, fine in zip(commands, usual, finer, strict=True):
        if isinstance(released, str):
            refused.append(f"{command}: {released}")
        elif isinstance(fine, str):
            faults.append(f"{command}: finer grids give {fine}")
        else:
            for name, (value, error) in released.items():
                share = np.abs(value - fine[name][0]) / (error + fine[name][1])
                count += int(np.isfinite(error).sum())
                if (share > 1).any():
                    row = int(np.nanargmax(share))
                    faults.append(
                        f"{command}: {name} is {value[row]:.17g} +- {error[row]:.1e}, "
                        f"and {fine[name][0][row]:.17g} on finer grids: {share[row]:.2g} times the estimates"
                    )
    return count, refused, faults

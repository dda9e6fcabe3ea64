"""Computes commands as released and on finer grids, and lists the cells that differ by more than they claim."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np


def _split(edges, parts):
    """Each panel along the last axis in so many equal parts."""
    edges = np.sort(np.asarray(edges, dtype=float))
    inner = edges[..., :-1, None] + np.diff(edges)[..., None] * np.arange(parts) / parts
    return np.concatenate([inner.reshape(*edges.shape[:-1], -1), edges[..., -1:]], axis=-1)


def _use_finer_grids():
    """Refine every rule of the engine. It must run in a fresh process, before the rules are imported by name."""
    from spcfactors.numerics.tools import interpolation, quadrature, roots

    composite, integrate, fit = quadrature.composite, quadrature.integrate, interpolation.Interpolant.__init__
    quadrature.composite = lambda edges, order=quadrature.ORDER: composite(edges, order + 4 + order // 3)
    quadrature.integrate = lambda integrand, edges, **more: integrate(integrand, _split(edges, 3), **more)
    interpolation.Interpolant.__init__ = lambda self, f, edges, *a, **k: fit(self, f, _split(edges, 2), *a, **k)
    roots._CLOSE /= 1000

    from spcfactors.numerics.ranges import range_grid

    range_grid.DOUBLE_DEPTH += 10

    from spcfactors.numerics.charts import successive_differences
    from spcfactors.numerics.inference import largest_share, tolerance
    from spcfactors.numerics.order_statistics import deviates, order_stats
    from spcfactors.numerics.ranges import (
        mean_range,
        moving_range,
        moving_range_transform,
        parent_moments,
        sums,
        tilting,
    )
    from spcfactors.numerics.run_lengths import moving_ranges, stepping, trends

    moving_ranges._MORE_NODES, moving_ranges._PAST_THE_JUMP = (10, 13), moving_ranges._PAST_THE_JUMP + 2
    tilting._TILTS_APART, tilting._PERIOD, tilting.TAPER_AT = 2.5, 16.0, 25.0
    moving_range._ZIGZAG_TILT, mean_range._WIDEST_PANEL = 5.0, 4.0
    moving_range_transform.composite = composite  # it shapes its arrays by the order
    moving_range_transform._REACH, moving_range_transform._FINE_ORDER, moving_range_transform._TERMS = 10, 48, 56
    sums._SERIES_TERMS, sums.MOST_TURN, order_stats._INTEGRATED_EVERY = (64,), 16.0, 1
    deviates._STEP, deviates._NODES = deviates._STEP / 2, deviates._NODES * 2 + 10
    tolerance._STEP, tolerance._MEANS = tolerance._STEP / 2, (np.arange(540) + 0.5) * tolerance._STEP / 2
    successive_differences._STEP, successive_differences._T = 0.1, np.exp(0.1 * np.arange(-900, 901))
    lattice, parabola, tanh_sinh = order_stats._lattice, largest_share._parabola, parent_moments._tanh_sinh
    order_stats._lattice = lambda n: 1.05 * _split(lattice(n), 2)
    largest_share._parabola = lambda width, decay, fine: parabola(2 * width + 20, 0.8 * decay, fine)
    parent_moments._tanh_sinh = lambda step, least: tanh_sinh(0.7 * step, least)
    stepping._WATCHED, trends._MORE_DEGREES = 2 * stepping._WATCHED, trends._MORE_DEGREES + 6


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
    usual, finer = _computed(commands, None, workers), _computed(commands, _use_finer_grids, workers)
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

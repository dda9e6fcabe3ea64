"""`order-stats`: moments of normal order statistics and record values."""

from collections.abc import Sequence

import numpy as np

from spcfactors.builders import common
from spcfactors.catalogue.estimators import MAX_COVARIANCE_N
from spcfactors.inputs import domains
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError
from spcfactors.numerics.order_statistics import order_stats
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Ints, groups
from spcfactors.tabulating.blueprint import (
    Axis,
    Blueprint,
    Computation,
    Curves,
    Field,
    Quantity,
    Rows,
    WideLayout,
    Wording,
    limit_cells,
)

MAX_MEANS_N = 10_000


def rank_axis(name: str) -> Axis:
    return Axis(name, f"${name}$", "Rank", (), domains.rank, aliases=("rank",) if name == "i" else ())


def checked_ranks(rows: Rows, name: str) -> Ints:
    """The rank in each row, counted from zero. Refuse one that is beyond its sample."""
    ranks, sizes = rows.ints(name), rows.ints("n")
    if (beyond := ranks > sizes).any():
        raise InputError(f"there is no rank {name}={ranks[beyond][0]} in a sample of n={sizes[beyond][0]}")
    return ranks - 1


def _rows(n: Sequence[Level], covariance: bool) -> Rows:
    sizes = [int(size) for size in n]
    limit_cells(sum(size * (size + 1) // 2 if covariance else 2 * size for size in sizes))
    ranks = [np.array(np.triu_indices(size) if covariance else [np.arange(size)]) for size in sizes]
    codes = {"n": np.repeat(np.arange(len(sizes)), [block.shape[1] for block in ranks])}
    codes |= dict(zip("ij", np.hstack(ranks), strict=False))
    return Rows({name: sizes if name == "n" else range(1, max(sizes) + 1) for name in codes}, codes)


def blueprint(n: Sequence[Level], covariance: bool, records: bool) -> Blueprint:
    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        if covariance:
            common.limit_size(rows, MAX_COVARIANCE_N, "covariances")
        else:
            common.limit_size(rows, MAX_MEANS_N, "order statistics")

    def cost(rows: Rows, fields: Sequence[Field]) -> float:
        # Records share all their work, so parts would only repeat it.
        return 0 if records else 2e-5 if covariance else 1.7e-5

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        sizes, i = rows.ints("n"), checked_ranks(rows, "i")
        j = checked_ranks(rows, "j") if covariance else i
        found = {name: Approx.zeros(len(rows)) for name in ("mean", "sd", "cov")}
        # The i-th record does not depend on how many follow it.
        for size, cells in groups(np.full_like(sizes, sizes.max()) if records else sizes):
            if covariance:
                matrix = order_stats.record_covariances if records else order_stats.covariances
                found["cov"][cells] = matrix(size)[i[cells], j[cells]]
            else:
                means, variances = (
                    order_stats.record_means_and_variances if records else order_stats.means_and_variances
                )(size)
                found["mean"][cells], found["sd"][cells] = means[i[cells]], variances[i[cells]].sqrt()
        return [Quantity(found[field.name]) for field in fields]

    subject = "normal upper record values" if records else "normal order statistics"
    meaning = (
        "Rank $i$ is the $i$th record high, of the first $n$, in a sequence of standard normal observations."
        if records
        else "Rank $i$ is the $i$th smallest of $n$ standard normal observations."
    )
    means = (Field("mean", "Mean", y_axis="Mean"), Field("sd", "Sd", y_axis="Standard deviation"))
    return Blueprint(
        Wording(f"{'Covariances' if covariance else 'Means and standard deviations'} of {subject}", meaning),
        (common.size_axis(n, domains.sample_size_from_one), *map(rank_axis, "ij" if covariance else "i")),
        (Field("cov", "Covariance", y_axis="Covariance", aliases=("covariance",)),) if covariance else means,
        Computation(compute, ragged=lambda: _rows(n, covariance), validate=validate, cost=cost),
        Curves(x_axes=("j",) if covariance else ("i",), series="i" if covariance else "n"),
        WideLayout(across="j" if covariance else "n", panels=("n",) if covariance else ()),
    )

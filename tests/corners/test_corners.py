import random
from decimal import Decimal

import numpy as np
import pytest

from spcfactors.builders import range_cdf
from spcfactors.numerics.distributions import inverses
from spcfactors.tabulating import shortcut
from spcfactors.tabulating.shortcut import Reason, Smooth
from tests.corners import differencing, interpolating
from tests.corners.boxes import commands
from tests.corners.comparing import REFINEMENTS, compared, takes_effect

PEAKED = "range-cdf --quasi 1000 -n 2000:14000:10 -w 0.6,1.3 --function pdf"


def test_a_seeded_slice_of_the_corners_holds_on_finer_grids():
    count, refused, faults = compared(random.Random(1).sample(list(commands()), 120), workers=1)
    assert faults == [] and count > 120 and len(refused) < 40


@pytest.mark.parametrize("position", range(len(REFINEMENTS)), ids=[f"{m}.{min(c)}" for m, _, c in REFINEMENTS])
def test_each_refinement_takes_effect(position):
    assert takes_effect(position)


def test_no_cell_of_a_seeded_slice_of_columns_breaks_from_its_neighbours():
    results = [differencing.faults_along(line, 60) for line in random.Random(1).sample(differencing.lines(), 20)]
    assert [fault for _, faults in results for fault in faults] == [] and sum(count for count, _ in results) > 1000


@pytest.mark.parametrize("size", [Decimal("2.5"), Decimal("1.0000000001")])
def test_differencing_finds_a_fault_at_one_size(size, monkeypatch):
    lines = [line for line in differencing.lines() if "cochran --method bonferroni" in line.template]
    line, right = next(line for line in lines if line.flag == "-n"), inverses.beta_odds
    assert differencing.faults_along(line) == (differencing.LAST_SIZE - 1, [])
    monkeypatch.setattr(
        inverses, "beta_odds", lambda a, *more: right(a, *more).where(a != 1000, right(a, *more) * size)
    )
    (fault,) = differencing.faults_along(line)[1]
    assert "-n 2001 " in fault


def test_a_seeded_slice_of_long_tables_agrees_with_their_cells():
    results = list(map(interpolating.faults_along, random.Random(1).sample(interpolating.lines(1), 16)))
    assert [fault for _, faults in results for fault in faults] == [] and sum(count for count, _ in results) > 500


def test_the_sweep_finds_a_false_claim_of_smoothness(monkeypatch):
    monkeypatch.setitem(range_cdf._SMOOTH, "pdf", Smooth(Reason.POINT, ("n",)))
    assert not interpolating.faults_in(PEAKED)[1]  # the nodes show that they do not resolve this one
    monkeypatch.setattr(shortcut, "_UNRESOLVED", 1e300)
    assert interpolating.faults_in(PEAKED)[1]


@np.errstate(all="ignore")
def test_a_tail_that_underflows_is_not_negative():
    command = "range-cdf --parent exponential --quasi 1000 --function sf -n 2000:2040 -w 0.7649"
    assert (differencing._columns(command)["sf"] >= 0).all()

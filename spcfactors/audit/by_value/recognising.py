"""Finding a text's runs: growing each seed, weighing the results, and giving each literal to the strongest."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from spcfactors.audit import thresholds
from spcfactors.audit.by_value import lower_limits
from spcfactors.audit.by_value.evidence import crosses_lists, is_plausible, weigh
from spcfactors.audit.by_value.following import readings
from spcfactors.audit.by_value.names import contradicts_the_sizes, fits, names_beside
from spcfactors.audit.by_value.obliging import named_maps
from spcfactors.audit.by_value.runs import Item, Match, Run
from spcfactors.audit.by_value.screening import promising_parts
from spcfactors.audit.by_value.seeding import seeds
from spcfactors.audit.by_value.siblings import siblings
from spcfactors.audit.index import Series
from spcfactors.reading.literals import Literals

_FAULTLESS = (Match.EXACT, Match.UNKNOWN)


def _weighed(literals: Literals, run: Run, decimals: int) -> Run:
    """Set a run's names and its evidence, and return it."""
    run.evidence = weigh(literals, run, decimals)
    # Looking for a name is slow, so only where it could matter.
    most_added = thresholds.CREDIT_FOR_A_NAME + thresholds.COST_OF_A_COMMON_SHAPE + thresholds.CREDIT_FOR_COMPANY
    if len(run.items) > 1 and run.evidence + most_added >= thresholds.TO_REPORT:
        run.names = names_beside(literals, run)
        run.evidence = weigh(literals, run, decimals) if run.names else run.evidence
        # Under its own name, such a column is shifted. Under another, it is some other quantity.
        if contradicts_the_sizes(literals, run) and not any(fits(name, run.series.column) for name in run.names):
            run.evidence = -math.inf
    if not is_plausible(run) or crosses_lists(literals, run):
        run.evidence = -math.inf
    return run


def candidates(literals: Literals, decimals: int) -> list[Run]:
    """The strongest run that grows from each seed, leaving out seeds that an earlier run already covers."""
    found = []
    followed: set[tuple[object, ...]] = set()
    # The literals of runs that are beyond doubt and have nothing wrong: no rival could improve on those.
    settled: set[int] = set()
    # The right literals of all runs that are beyond doubt. A seed from these to a settled one only crosses a table.
    right: set[int] = set()
    by_values = seeds(np.array(literals.values), np.array(literals.places, dtype=np.int64))
    for seed in (*by_values, *lower_limits.seeds(literals)):
        pair = {seed.at, seed.at + seed.stride}
        if (seed.series, seed.at, seed.size, seed.stride) in followed or (pair <= right and pair & settled):
            continue
        if runs := [_weighed(literals, run, decimals) for run in readings(literals, seed)]:
            found.append(best := max(runs, key=lambda run: run.evidence))
            followed.update((best.series, item.at, item.size, best.stride) for item in best.items)
            if not best.open_ends and best.evidence >= 2 * thresholds.TO_FIX:
                sound = [item.at for item in best.items if item.match in _FAULTLESS and not item.shift]
                right.update(sound)
                if len(sound) == len(best.items):
                    settled.update(sound)
    return _without_parts(found)


def _without_parts(runs: Sequence[Run]) -> list[Run]:
    """Drop each run that lies within another, such as its every second value, and add its evidence to the larger."""
    wholes: dict[tuple[Series, int, int], Run] = {}
    kept = []
    for run in sorted(runs, key=lambda run: -sum(item.is_evidence for item in run.items)):
        owners = {wholes.get((run.series, item.at, item.size)) for item in run.items if item.is_evidence}
        if len(owners) == 1 and (whole := owners.pop()) and whole.evidence > -math.inf:
            whole.evidence = max(whole.evidence, run.evidence)
        else:
            kept.append(run)
            for item in run.items:
                wholes.setdefault((run.series, item.at, item.size), run)
    return kept


def _shared_out(runs: Sequence[Run]) -> list[Run]:
    """Give each literal to the strongest run that has it, unless it is wrong there and right in another."""
    owners: dict[int, tuple[Run, Item]] = {}
    accepted = []
    for run in sorted(runs, key=lambda run: (-round(run.evidence, 6), run.series.rank)):
        telling = [item for item in run.items if item.is_evidence] or run.items
        is_new = 2 * sum(item.at in owners for item in telling) < len(telling)
        if is_new:
            accepted.append(run)
        for item in run.items:
            owner, own = owners.get(item.at, (run, item))
            is_a_twin = owner.evidence - run.evidence < thresholds.TO_FIX - thresholds.TO_REPORT
            is_better = (is_new and item.is_evidence and not own.agrees) or (is_a_twin and own.match is Match.CLOSE)
            if (is_new and owner is run) or (is_better and item.match is Match.EXACT):
                owners[item.at] = run, item
            elif is_a_twin and not own.agrees and abs(own.true - item.true) > own.last_place:
                owners[item.at] = owner, own._replace(doubt="it fits another table as well")
    for run in accepted:
        run.items = [owners[item.at][1] for item in run.items if owners[item.at][0] is run]
    return sorted((run for run in accepted if len(run.items) > 1), key=lambda run: run.items[0].at)


def _credit_company(runs: Sequence[Run]) -> None:
    """Add evidence to a run if the file holds a second, separate table that was recognised with strong evidence."""
    company: list[set[int]] = []
    for run in sorted(runs, key=lambda run: -run.evidence):
        places = {item.at for item in run.items}
        if len(company) < 2 and run.evidence >= thresholds.TO_REPORT and all(map(places.isdisjoint, company)):
            company.append(places)
    for run in runs:
        if any(places.isdisjoint(item.at for item in run.items) for places in company):
            run.evidence += thresholds.CREDIT_FOR_COMPANY


def _runs(literals: Literals, decimals: int) -> list[Run]:
    """Return the runs whose evidence is strong enough to report, with the other columns of their tables."""
    # A map under a factor's name is one list, however like the next it is.
    map_of = {at: k for k, (_, places, _) in enumerate(named_maps(literals)) for at in places}
    found = [run for run in candidates(literals, decimals) if len({map_of.get(i.at) for i in run.items} - {None}) < 2]
    _credit_company(found)
    if not (runs := _shared_out([run for run in found if run.evidence >= thresholds.TO_REPORT])):
        return []
    taken = {item.at for run in runs if run.evidence >= thresholds.TO_FIX for item in run.items}
    # One column of each table is enough to find the rest from.
    leaders = {(run.stride, run.items[0].at // run.stride): run for run in runs if run.evidence >= thresholds.TO_FIX}
    others = (run for leader in leaders.values() for run in siblings(literals, leader, taken))
    strong = (run for run in others if _weighed(literals, run, decimals).evidence >= thresholds.TO_REPORT)
    return _shared_out([*runs, *strong])


def find(text: str, file_name: str) -> Iterator[tuple[Literals, list[Run]]]:
    """Find the runs of a text, reading it with decimal points and then with decimal commas."""
    for mark in ".,":
        for start, stop in promising_parts(text, mark):
            literals = Literals(text, mark, file_name, start, stop)
            # The rest of the file was searched too, and is taken to be as full of numbers.
            decimals = sum(places > 0 for places in literals.places) * len(text) // (stop - start)
            if (runs := _runs(literals, decimals)) or named_maps(literals):
                yield literals, runs

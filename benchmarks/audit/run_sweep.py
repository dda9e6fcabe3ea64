"""Runs the sweep of slips, and lists what the last two releases found or mended and this one does not.

python -m benchmarks.audit.run_sweep [STEP] [STEP FOR RELEASES]

It takes every STEPth slip. It fails if a table with a slip is called right, or if a fix does harm.
"""

import sys
from collections import Counter, defaultdict

from benchmarks.audit.releases import FOUND, LAST_RELEASES, outcomes
from benchmarks.audit.sweep import slips

_SHOWN = 5


def _print_worst(what, keys, results):
    groups = defaultdict(list)
    for key, outcome in zip(keys, results, strict=True):
        groups[key].append(outcome in FOUND)
    shares = sorted((sum(found) / len(found), len(found), str(key)) for key, found in groups.items())
    print(f"  {sum(share < 0.98 for share, *_ in shares)} of {len(shares)} {what} are under 98%. The worst:")
    for share, size, key in shares[:_SHOWN]:
        print(f"    {share:.1%} of {size}: {key}")


def _print_losses(release, cases, ours):
    lost = Counter()
    for slip, theirs, outcome in zip(cases, outcomes(cases, release), ours, strict=True):
        if (theirs in FOUND and outcome not in FOUND) or (theirs, outcome) == ("mended", "found"):
            lost[f"{theirs} then, {outcome} now: {slip.column}; {slip.layout}"] += 1
    print(f"Release {release} did better on {lost.total()} of {len(cases):,} files.", *lost, sep="\n  ")


def main(step=1, step_for_releases=5):
    cases = list(slips())[::step]
    results = outcomes(cases)
    for is_labelled, title in ((True, "With a name or sizes"), (False, "Bare")):
        own = [(slip, outcome) for slip, outcome in zip(cases, results, strict=True) if slip.is_labelled == is_labelled]
        tally = Counter(outcome for _, outcome in own)
        print(f"{title}: {sum(tally[name] for name in FOUND) / len(own):.2%} of {len(own):,} found. {dict(tally)}")
        _print_worst("columns", [slip.column for slip, _ in own], [outcome for _, outcome in own])
        _print_worst("layouts", [slip.layout for slip, _ in own], [outcome for _, outcome in own])
    for release in LAST_RELEASES:
        _print_losses(release, cases[::step_for_releases], results[::step_for_releases])
    sys.exit(any(outcome in ("passed as right", "damaged") for outcome in results))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

"""Runs the sweep of typos, and lists what the last two releases found or fixed and this one does not.

python -m benchmarks.audit.run_sweep [STEP] [STEP FOR RELEASES]

It takes every STEPth typo. It fails if a fix does harm, or if a table with a typo is called right. The exception is a
list without sizes that skips, where a typo may be the right value for some other size.
"""

import sys
from collections import Counter, defaultdict

from benchmarks.audit.releases import FOUND, outcomes
from benchmarks.audit.sweep import slips_after_a_skip, typos
from benchmarks.checkouts import LAST_RELEASES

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
    for typo, theirs, outcome in zip(cases, outcomes(cases, release), ours, strict=True):
        if (theirs in FOUND and outcome not in FOUND) or (theirs, outcome) == ("fixed", "found"):
            lost[f"{theirs} then, {outcome} now: {typo.column}; {typo.layout}"] += 1
    print(f"Release {release} did better on {lost.total()} of {len(cases):,} files.", *lost, sep="\n  ")


def _print_tally(title, pairs):
    tally = Counter(outcome for _, outcome in pairs)
    print(f"{title}: {sum(tally[name] for name in FOUND) / len(pairs):.2%} of {len(pairs):,} found. {dict(tally)}")


def _is_a_failure(typo, outcome, skips):
    return outcome == "damaged" or (outcome == "passed as right" and (typo.has_sizes or not skips))


def main(step=1, step_for_releases=5):
    by_ones, skipping = (list(kind())[::step] for kind in (typos, slips_after_a_skip))
    cases = by_ones + skipping
    results = outcomes(cases)
    pairs = list(zip(cases, results, strict=True))
    for is_labelled, title in ((True, "With a name or sizes"), (False, "Bare")):
        own = [(typo, outcome) for typo, outcome in pairs[: len(by_ones)] if typo.is_labelled == is_labelled]
        _print_tally(title, own)
        _print_worst("columns", [typo.column for typo, _ in own], [outcome for _, outcome in own])
        _print_worst("layouts", [typo.layout for typo, _ in own], [outcome for _, outcome in own])
    for has_sizes, title in ((True, "After a skip, with sizes"), (False, "After a skip, without")):
        _print_tally(title, [pair for pair in pairs[len(by_ones) :] if pair[0].has_sizes == has_sizes])
    for release in LAST_RELEASES:
        _print_losses(release, cases[::step_for_releases], results[::step_for_releases])
    sys.exit(any(_is_a_failure(*pair, skips=k >= len(by_ones)) for k, pair in enumerate(pairs)))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

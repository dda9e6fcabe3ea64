"""Both halves of the audit's record: the false tables that it sees in noise, and the planted faults that it finds.

python -m benchmarks.audit.run [MEGABYTES] [FAULTS] [FIRST SEED]
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import count

import numpy as np

from benchmarks.audit.noise import noise
from benchmarks.audit.planted import planted
from spcfactors.audit.auditing import Standard, audit_text
from spcfactors.audit.fixing.replacing import fix_text

# A fifth of the noise is in files of each of these sizes.
FILE_SIZES = (2_000, 10_000, 50_000, 250_000, 2_000_000)


def false_tables(seed, size):
    name, text = noise(seed, size)
    with np.errstate(all="ignore"):
        claims = audit_text(text, name, Standard()).claims
    return len(text), [f"{name} of {size:,} bytes: {claim.subject}, evidence {claim.evidence:.1f}" for claim in claims]


def outcome(seed):
    """`found` means that there is one finding, with the right value, and none in the table as it was."""
    case = planted(seed)
    with np.errstate(all="ignore"):
        audited = audit_text(case.invalid, case.name, Standard())
        text = fix_text(case.invalid, case.name, audited, Standard()).text
        is_clean = not audit_text(case.right, case.name, Standard()).findings
    if text not in (case.invalid, case.right):
        return "damaged"
    if not is_clean:
        return "false finding"
    if [float(finding.correct) for finding in audited.findings] != [float(case.correct)]:
        return "misreported" if audited.findings else "missed"
    return "found and fixed" if text == case.right else "found"


def main(megabytes=500, faults=6000, seed=200_000):
    files = [(size, k) for size in FILE_SIZES for k in range(megabytes * 10**6 // len(FILE_SIZES) // size)]
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(false_tables, count(seed), [size for size, _ in files], chunksize=10))
        outcomes = list(pool.map(outcome, range(seed, seed + faults), chunksize=20))
    read, seen = sum(length for length, _ in results), [table for _, tables in results for table in tables]
    print(*seen, f"{len(seen)} false tables in {read / 1e6:,.0f} MB of noise, in {len(files):,} files.", sep="\n")
    for name, cases in Counter(outcomes).most_common():
        print(f"{name}: {cases:,} of {faults:,} planted faults, {cases / faults:.2%}")
    if damaged := [seed + k for k, name in enumerate(outcomes) if name == "damaged"]:
        sys.exit(f"A fix did harm at the seeds {damaged}.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

import os
import sys
from concurrent.futures import ProcessPoolExecutor

from tests.corners import boxes, comparing, differencing, interpolating


def _corners(words):
    chosen = [command for command in boxes.commands() if all(word in command for word in words)]
    count, refused, faults = comparing.compared(chosen)
    print(*(line for line in refused if "InputError" not in line), *faults, sep="\n")
    print(f"{len(chosen):,} requests, {len(refused):,} refused; {count:,} cells, and {len(faults):,} columns differ.")
    return len(faults)


def _along_lines(sweep, words):
    chosen = [line for line in sweep.lines() if all(word in line.template for word in words)]
    cells = empty = wrong = 0
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        for count, faults in pool.map(sweep.faults_along, chosen):
            cells, empty, wrong = cells + count, empty + (not count), wrong + len(faults)
            print(*(fault + "\n" for fault in faults), sep="", end="", flush=True)
    print(f"{len(chosen):,} lines, {empty:,} refused; {cells:,} cells, and {wrong:,} faults.")
    return wrong


if __name__ == "__main__":
    name, *words = sys.argv[1:]
    sweeps = {"differencing": differencing, "interpolating": interpolating}
    sys.exit(bool(_corners(words) if name == "comparing" else _along_lines(sweeps[name], words)))

import sys

from tests.corners.boxes import commands
from tests.corners.comparing import compared

if __name__ == "__main__":
    chosen = [command for command in commands() if all(word in command for word in sys.argv[1:])]
    count, refused, faults = compared(chosen)
    print(*(line for line in refused if "InputError" not in line), *faults, sep="\n")
    print(f"{len(chosen):,} requests, {len(refused):,} refused; {count:,} cells, and {len(faults):,} columns differ.")
    sys.exit(bool(faults))

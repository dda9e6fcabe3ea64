"""Runs each command of tables/tables.mk on this checkout and on the last release, in turn, for its bytes and its time.

python -m benchmarks.against_release [COMMIT]

It fails if a table differs. A command that the release did not have is left out, and counted.
"""

import os
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time

from benchmarks.checkouts import LAST_RELEASES, ROOT, release_folder

_REPEATS, _SHOWN = 3, 5


def _commands():
    text = (ROOT / "tables" / "tables.mk").read_text().replace("\\\n", " ")
    variables = dict(re.findall(r"^(\w+) :?= (.*)", text, re.MULTILINE))
    for command in re.findall(r"^table\.\S+ = (.*)", text, re.MULTILINE):
        yield re.sub(r"\$\((\w+)\)", lambda use: variables[use[1]], command).replace("$$", "$")


def _run(command, source):
    """The seconds, and the table, or None if the command is refused."""
    words = [sys.executable, "-m", "spcfactors", *shlex.split(command), "-f", "csv"]
    start = time.perf_counter()
    run = subprocess.run(
        words, cwd=tempfile.gettempdir(), env=os.environ | {"PYTHONPATH": str(source)}, capture_output=True
    )
    return time.perf_counter() - start, None if run.returncode else run.stdout


def main(commit=LAST_RELEASES[-1]):
    sources, commands = (ROOT, release_folder(commit)), list(_commands())
    subprocess.run([sys.executable, "-m", "compileall", "-q", *(each / "spcfactors" for each in sources)], check=True)
    ratios, changed = {}, []
    for command in commands:
        ours, theirs = zip(*([_run(command, source) for source in sources] for _ in range(_REPEATS)), strict=True)
        if theirs[0][1] is not None:
            ratios[command] = min(ours)[0] / min(theirs)[0]
            changed += [command] * (ours[0][1] != theirs[0][1])
    print(
        f"Release {commit} has {len(ratios)} of {len(commands)} tables, and {len(changed)} differ.", *changed, sep="\n"
    )
    print(f"Our time over the release's has a median of {statistics.median(ratios.values()):.2f}. The highest:")
    for command in sorted(ratios, key=ratios.get, reverse=True)[:_SHOWN]:
        print(f"  {ratios[command]:.2f} {command}")
    sys.exit(bool(changed))


if __name__ == "__main__":
    main(*sys.argv[1:])

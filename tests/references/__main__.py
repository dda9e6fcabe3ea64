import sys
from importlib import import_module

from tests.make_references import write

for name in sys.argv[1:] or ("run_lengths", "charts", "inference", "ranges", "samples", "deviations", "individuals"):
    write(f"independent/{name}.csv", import_module(f"tests.references.{name}").JOBS)

import subprocess
import sys

import pytest

from tests.support import ROOT, output

COMMAND = "percentiles --statistic t --df 5"
# SciPy's private module is out of reach only for our shortcut, as if it had moved, or lacks what we ask of it.
SCRIPT = """
import sys, types
from spcfactors.cli import main, startup
def import_module(name):
    {}
startup.import_module = import_module
main({!r}.split(), standalone_mode=False)
assert hasattr(sys.modules["scipy.special"], "logsumexp")
"""


@pytest.mark.parametrize("instead", ["raise ImportError(name)", "return types.ModuleType(name)"])
def test_scipy_is_imported_whole_if_its_private_module_has_moved(instead):
    script = [sys.executable, "-c", SCRIPT.format(instead, COMMAND)]
    done = subprocess.run(script, cwd=ROOT, capture_output=True, stdin=subprocess.DEVNULL, check=True)
    assert done.stdout.decode() == output(COMMAND)

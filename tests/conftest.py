import os

import numpy as np
import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")

collect_ignore = [] if os.name == "nt" else ["windows"]


@pytest.fixture(autouse=True)
def _no_screen_width(monkeypatch):
    monkeypatch.delenv("COLUMNS", raising=False)


@pytest.fixture
def quiet_floats():
    """For tests that call the engine directly; the command line and the API set this themselves."""
    with np.errstate(all="ignore"):
        yield


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """`.ci/run` installs every outside tool, so there a skip hides a test."""
    report = yield
    if report.skipped and os.environ.get("SPCFACTORS_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"No test may skip here. {report.longrepr[2]}"
    return report

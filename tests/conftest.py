import numpy as np
import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _no_screen_width(monkeypatch):
    monkeypatch.delenv("COLUMNS", raising=False)


@pytest.fixture
def quiet_floats():
    """For tests that call the engine directly; the command line and the API set this themselves."""
    with np.errstate(all="ignore"):
        yield

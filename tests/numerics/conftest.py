import pytest


@pytest.fixture(autouse=True)
def _engine(quiet_floats):
    pass

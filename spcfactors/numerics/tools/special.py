"""SciPy's special functions, imported at the first use of one: the import takes longer than most tables."""

from typing import Any


def __getattr__(name: str) -> Any:
    if name.startswith("__"):
        raise AttributeError(name)
    from scipy import special

    globals()[name] = found = getattr(special, name)
    return found

"""SciPy's special functions, imported at the first use of one: the import takes longer than most tables."""

from collections.abc import Callable
from typing import Any

# Quicker ways to a function, which the command line may offer. Each gives None for one that it lacks.
shortcuts: list[Callable[[str], Any]] = []


def __getattr__(name: str) -> Any:
    if name.startswith("__"):
        raise AttributeError(name)
    if (found := next(filter(None, (shortcut(name) for shortcut in shortcuts)), None)) is None:
        from scipy import special

        found = getattr(special, name)
    globals()[name] = found
    return found

"""Imports that the command line can do without."""

import sys
from importlib import util

import numpy as np

# SciPy touches every name of NumPy, which loads these. They are 40% of its import, and nothing here calls them.
_UNUSED = ("f2py", "testing", "ma", "polynomial", "fft", "ctypeslib")


def defer_unused_numpy() -> None:
    """Each then loads at its first real use."""
    for name in _UNUSED:
        if f"numpy.{name}" not in sys.modules and (spec := util.find_spec(f"numpy.{name}")) and spec.loader:
            spec.loader = util.LazyLoader(spec.loader)
            sys.modules[spec.name] = module = util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(np, name, module)

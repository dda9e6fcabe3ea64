"""Imports that the command line can do without."""

import sys
from functools import cache
from importlib import import_module, util
from types import ModuleType

import numpy as np

from spcfactors.numerics.tools import special

# SciPy touches every name of NumPy, which loads these. They are 40% of its import, and nothing here calls them.
_UNUSED = ("f2py", "testing", "ma", "polynomial", "fft", "ctypeslib")


@cache
def _compiled_functions() -> ModuleType | None:
    """SciPy's own, without the package's wrappers for other kinds of array, which take as long to load as NumPy.

    The module is private, so if it has moved, the package is imported as usual.
    """
    if "scipy.special" in sys.modules or not (spec := util.find_spec("scipy.special")):
        return None
    sys.modules[spec.name] = util.module_from_spec(spec)
    try:
        return import_module("scipy.special._ufuncs")
    except (ImportError, AttributeError):
        return None
    finally:
        del sys.modules[spec.name]


def trim_imports() -> None:
    """What is left out loads at its first real use."""
    special.shortcuts[:] = [lambda name: getattr(_compiled_functions(), name, None)]
    for name in _UNUSED:
        if f"numpy.{name}" not in sys.modules and (spec := util.find_spec(f"numpy.{name}")) and spec.loader:
            spec.loader = util.LazyLoader(spec.loader)
            sys.modules[spec.name] = module = util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(np, name, module)

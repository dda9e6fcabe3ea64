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
    """Import SciPy's compiled special functions without their package, whose wrappers take as long to load as NumPy.

    The module is private. If it has moved, return None, and the package is imported as usual.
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
    """Put off the parts of NumPy and SciPy that are seldom needed, until their first real use."""
    special.shortcuts[:] = [lambda name: getattr(_compiled_functions(), name, None)]
    for name in _UNUSED:
        if f"numpy.{name}" not in sys.modules and (spec := util.find_spec(f"numpy.{name}")) and spec.loader:
            spec.loader = util.LazyLoader(spec.loader)
            sys.modules[spec.name] = module = util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(np, name, module)

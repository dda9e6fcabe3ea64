"""Statistical process control constants for any sample size.

The names in ``__all__`` are the whole public Python API. They load on first use, so that the
command line starts without NumPy.
"""

from typing import TYPE_CHECKING

__version__ = "1.3.0"
__all__ = ["Table", "c4", "d2", "d3", "factor", "range_cdf", "range_pdf", "range_quantile", "range_sf", "table"]

if TYPE_CHECKING:
    from spcfactors._api.functions import c4, d2, d3, factor, range_cdf, range_pdf, range_quantile, range_sf
    from spcfactors._api.tables import Table, table
else:  # hidden from type checkers, which would otherwise accept any name

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}._api.{'tables' if name.lower() == 'table' else 'functions'}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

"""The table commands: their options, and the blueprints that those ask for.

Start with `declaring`, which makes a command of a function, and `request`. The command line, `spcfactors.table` and
`audit` all reach a table through these.
"""

from functools import cache
from importlib import import_module
from inspect import cleandoc
from typing import TYPE_CHECKING

from spcfactors.messages.errors import InputError, suggestion

if TYPE_CHECKING:
    from spcfactors.commands.declaring import TableCommand

# Each command is the function of its name in the module of its name. Its summary is here, so that --help imports none.
SECTIONS = {
    "Control charts": {
        "factors": "Control-chart constants: A2, d2, c4, D4 and the rest.",
        "range-cdf": "The distribution of the range: cdf, upper tail or density.",
        "percentiles": "Percentage points of the range and of other statistics.",
        "oc": "Operating characteristics of control charts and sampling plans.",
        "discrete-range": "The exact range distribution of a discrete population.",
    },
    "Run lengths": {
        "runs-rules": "Run lengths with Western Electric's, Nelson's and other rules.",
        "cusum": "Run lengths of the CUSUM, and h for a given one.",
        "ewma": "Run lengths of the EWMA, and L for a given one.",
    },
    "Supporting tables": {
        "power": "The power of the z test and the t test for a mean.",
        "order-stats": "Means, standard deviations and covariances of normal order statistics.",
        "estimators": "Estimators of sigma and the mean, and their efficiency.",
        "tolerance": "Normal tolerance factors k, one- and two-sided.",
        "intervals": "Confidence limits for sigma, the mean, the CV, Cp and Cpk.",
        "critical-values": "Grubbs, Dixon, Cochran, Hartley, Mandel, Hotelling and ANOM.",
        "normal-cdf": "The normal table, its approximations, and parts per million.",
    },
}
SUMMARIES = {name: summary for section in SECTIONS.values() for name, summary in section.items()}


@cache
def load(name: str) -> "TableCommand":
    """Import a table command by its name."""
    if name not in SUMMARIES:
        choices = suggestion(name, SUMMARIES) or f" The choices are {', '.join(SUMMARIES)}."
        raise InputError(f"there is no table command {name!r}.{choices}")
    identifier = name.replace("-", "_")
    command: TableCommand = getattr(import_module(f"{__name__}.{identifier}"), identifier)
    command.help = f"{SUMMARIES[name]}\n\n{cleandoc(command.help or '')}".strip()
    return command

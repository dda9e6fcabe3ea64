"""A table that spcfactors wrote states its command. Values that are right for that command are not findings.

Limits at 2.99998 sigmas, say, look like a table at 3 sigmas with its last digits wrong.
"""

import html
import math
import re
import shlex
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from spcfactors.audit.claims import Finding
from spcfactors.audit.thresholds import MOST_SECONDS
from spcfactors.commands.request import Request
from spcfactors.formats import FORMATS
from spcfactors.inputs.decimals import show
from spcfactors.messages import notes
from spcfactors.tabulating.blueprint import ComputedTable, Quantity

_COMMAND = re.compile(rf"spcfactors ([^\n]{{1,2000}}?) -f (?:{'|'.join(FORMATS)})\b")
_MOST_COMMANDS, _MOST_ROWS = 100, 50_000


def _table(words: str) -> ComputedTable | None:
    """Compute the table of a command that a file records, or return None if it is slow, invalid or reads a file."""
    try:
        with notes.collecting():
            request = Request.of(*shlex.split(html.unescape(words).replace('\\"', '"')))
            blueprint = next(iter([] if request.reads_files else request.blueprints()), None)
            if (
                blueprint is None
                or blueprint.computation.ragged
                or math.prod(len(a.levels) for a in blueprint.axes) > _MOST_ROWS
            ):
                return None
            is_quick = blueprint.computation.seconds(blueprint.checked_rows(), blueprint.fields) <= MOST_SECONDS
            return blueprint.table() if is_quick else None
    except (ValueError, ArithmeticError, TypeError):
        return None


def _values(text: str) -> dict[str, list[tuple[float, bool]]]:
    """The values of the tables that a text states, under each of their keys, and whether each is rounded up."""
    values = defaultdict(list)
    for table in filter(None, map(_table, list(dict.fromkeys(_COMMAND.findall(text)))[:_MOST_COMMANDS])):
        for name, levels in table.rows.levels.items():
            keys = [show(levels[code]).lstrip("-") for code in table.rows.codes[name].tolist()]
            for field, column in zip(table.fields, table.columns, strict=True):
                for key, value in zip(keys, column.approx.value, strict=True) if isinstance(column, Quantity) else ():
                    values[key].append((abs(value), field.round_up))
    return values


def unexplained(text: str, findings: Sequence[Finding]) -> list[Finding]:
    """Return the findings that remain after comparing with the spcfactors commands that the text records."""
    values = _values(text)

    def is_stated(number: Decimal, keys: Iterable[str]) -> bool:
        half = max(0.5 * 10.0 ** int(number.as_tuple().exponent), 1e-11 * float(number))
        return any(abs(float(number) - half * is_up - value) <= half for key in keys for value, is_up in values[key])

    def is_explained(finding: Finding) -> bool:
        if not isinstance(printed := finding.cell.value, Decimal) or not printed or finding.units is None:
            return False
        # If the stated tables lack what was expected at this size, then the size or the quantity was misread.
        return is_stated(printed, [finding.size] if is_stated(Decimal(finding.correct), [finding.size]) else values)

    return [finding for finding in findings if not is_explained(finding)]

"""The plans of the quantities that `audit` knows, each built when a file first needs it."""

from collections.abc import Sequence
from functools import cache

from spcfactors.catalogue.auditables import Auditable
from spcfactors.commands.request import Request
from spcfactors.messages import notes
from spcfactors.tabulating.plan import Plan


@cache
def plans_of(subject: Auditable, more: str = "") -> Sequence[Plan]:
    with notes.collecting():  # they would speak of default lists that nobody asked for
        return Request.of(*subject.command.split(), *more.split()).plans()

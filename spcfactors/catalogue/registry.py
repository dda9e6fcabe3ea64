"""Entries, and the parsing, help and "did you mean" that follow from a list of them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Generic, NamedTuple, TypeVar

from spcfactors.inputs import domains
from spcfactors.inputs.decimals import shortened, show
from spcfactors.inputs.domains import Domain
from spcfactors.messages.errors import InputError, suggestion


@dataclass(frozen=True, eq=False)
class Entry:
    """A named thing that an option can choose."""

    name: str
    # What people call it, with {0} and so on for its parameters.
    title: str
    parameters: Mapping[str, Domain] = field(default_factory=dict, kw_only=True)

    def __str__(self) -> str:
        return self.name

    @property
    def form(self) -> str:
        """The name with its parameters' names, as help shows it: gamma:SHAPE."""
        return f"{self.name}:{','.join(self.parameters)}" if self.parameters else self.name


E = TypeVar("E", bound=Entry, covariant=True)


class Chosen(NamedTuple, Generic[E]):
    """An entry with its parameters, such as gamma:2."""

    entry: E
    parameters: tuple[int | Decimal, ...] = ()

    def __str__(self) -> str:
        name = self.entry.name
        return f"{name}:{','.join(map(show, self.parameters))}" if self.parameters else name

    @property
    def title(self) -> str:
        return self.entry.title.format(*map(show, self.parameters))


class Registry(Generic[E]):
    """The entries of one kind, by name. An unknown name raises InputError, with a suggestion."""

    def __init__(self, what: str, *entries: E, hints: Mapping[str, str] | None = None) -> None:
        """List the entries. `hints` has a sentence for each name whose nearest spelling would mislead."""
        self._hints = hints or {}
        self.what, self._entries = what, {entry.name: entry for entry in entries}

    def __iter__(self) -> Iterator[E]:
        return iter(self._entries.values())

    def __getitem__(self, name: str) -> E:
        if name not in self._entries:
            # A suggestion shows its parameters, since the name alone would be refused in turn.
            near = suggestion(name, self._entries, shown=lambda known: self._entries[known].form)
            hint = f" {self._hints[name]}" if name in self._hints else near or f" The choices are {self.forms}."
            raise InputError(f"unknown {self.what} {shortened(name)}.{hint}")
        return self._entries[name]

    @property
    def forms(self) -> str:
        return ", ".join(entry.form for entry in self)

    def named(self, text: str) -> E:
        """Look up an entry that has no parameters, whatever the case of its name."""
        return self[text.strip().lower()]

    def title_of(self, text: str) -> str:
        return self.read(text).title

    def read_shown(self, text: str) -> str:
        """Read an entry's name, or the title that a table shows for it, and return the name."""
        for entry in self:
            if found := re.fullmatch(re.sub(r"\\\{\d\\\}", r"(\\S+)", re.escape(entry.title)), text, re.IGNORECASE):
                return str(self.read(f"{entry.name}:{','.join(found.groups())}"))
        return str(self.read(text))

    def read(self, text: str) -> Chosen[E]:
        """Read `name` or `name:A,B` as an entry with its parameters."""
        name, _, rest = text.partition(":")
        entry = self.named(name)
        parts = rest.split(",") if rest.strip() else []
        if len(parts) != len(entry.parameters):
            raise InputError(f"write this {self.what} as {entry.form}, not {shortened(text)}")
        pairs = zip(entry.parameters.values(), parts, strict=True)
        return Chosen(entry, tuple(domain(domains.parse(part, domain)) for domain, part in pairs))

"""Kinds of option, and the options that several commands share."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any

import click
from click.core import ParameterSource

from spcfactors.catalogue.parents import PARENTS
from spcfactors.catalogue.registry import Entry, Registry
from spcfactors.commands.paths import FilePath
from spcfactors.inputs import domains, lists
from spcfactors.inputs.domains import Domain
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError, blaming

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]
Numbers = Sequence[int | Decimal]

_TYPED = "spcfactors.typed"
# The type of every option that names a file to be read.
INPUT_FILE = FilePath()


def flag_of(parameter: click.Parameter) -> str:
    return max(parameter.opts, key=len)


def flag_for(key: str) -> str:
    return f"-{key}" if len(key) == 1 else f"--{key}"


def typed(ctx: click.Context, name: str) -> str | None:
    """Return an option's text exactly as the user typed it, before it was converted."""
    text: str | None = ctx.meta.get(_TYPED, {}).get(name)
    return text


def given(name: str) -> bool:
    """Whether the user gave this option, as opposed to leaving it at its default."""
    return click.get_current_context().get_parameter_source(name) is ParameterSource.COMMANDLINE


def given_flags() -> set[str]:
    parameters = click.get_current_context().command.params
    return {flag for parameter in parameters if given(parameter.name or "") for flag in parameter.opts}


def input_files() -> list[tuple[str, str]]:
    """List each file that the command reads, with its option."""
    ctx = click.get_current_context()
    found = []
    for parameter in ctx.command.params:
        if parameter.type is INPUT_FILE and (value := ctx.params[parameter.name or ""]):
            found += [(flag_of(parameter), path) for path in (value if parameter.multiple else [value])]
    return found


def refuse_with(reason: str, *names: str) -> None:
    """Refuse the first of these options that was given: each has no meaning under `reason`."""
    for parameter in click.get_current_context().command.params:
        if parameter.name in names and given(parameter.name):
            raise InputError(f"{flag_of(parameter)} has no meaning {reason}")


def read_option(
    *flags: str, read: Callable[[str], object], metavar: str, help: str, default: str | None = None, joins: bool = False
) -> Decorator:
    """An option whose text `read` converts. If it `joins`, repeating it extends its list."""

    def convert(ctx: click.Context, parameter: click.Parameter, texts: tuple[str, ...]) -> object:
        if not texts or ctx.resilient_parsing:
            return None
        with blaming(flag_of(parameter)):
            if len(texts) > 1 and not joins:
                raise InputError("give it only once")
            ctx.meta.setdefault(_TYPED, {})[parameter.name] = text = ",".join(texts)
            return read(text)

    shown = help if default is None else f"{help}  [default: {default}]"
    return click.option(
        *flags, multiple=True, default=[default] if default else [], callback=convert, metavar=metavar, help=shown
    )


def numbers(*flags: str, domain: Domain, help: str, default: str | None = None) -> Decorator:
    """An option that takes a list of numbers."""
    return read_option(
        *flags, read=lambda text: lists.parse(text, domain), metavar="LIST", help=help, default=default, joins=True
    )


def number(*flags: str, domain: Domain, metavar: str, help: str, default: str | None = None) -> Decorator:
    return read_option(
        *flags, read=lambda text: domain(domains.parse(text, domain)), metavar=metavar, help=help, default=default
    )


def names(*flags: str, read: Callable[[str], object], help: str, default: str | None = None) -> Decorator:
    """An option that takes a list of names, each of which `read` converts."""

    def split(text: str) -> list[object]:
        if not (words := text.replace(",", " ").split()):
            raise InputError("the list is empty")
        return list(dict.fromkeys(map(read, words)))

    return read_option(*flags, read=split, metavar="NAMES", help=help, default=default, joins=True)


def choice(*flags: str, choices: Sequence[str], help: str) -> Decorator:
    """An option that takes one of a few words. The first is the default."""
    return click.option(
        *flags, type=click.Choice(choices, case_sensitive=False), default=choices[0], show_default=True, help=help
    )


def named_choice(*flags: str, choices: Sequence[str], help: str) -> Decorator:
    """An option that takes one of many words, too many to list beside its flag. The first is the default."""
    kind = click.Choice(choices, case_sensitive=False)
    return click.option(*flags, type=kind, default=choices[0], metavar="NAME", show_default=True, help=help)


class _EntryChoice(click.Choice[str]):
    def __init__(self, registry: Registry[Entry]) -> None:
        super().__init__([entry.name for entry in registry], case_sensitive=False)
        self.registry = registry

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        with blaming(flag_of(param) if param else self.registry.what):
            return self.registry.named(value)


def entry(*flags: str, registry: Registry[Entry], help: str) -> Decorator:
    """An option that takes one entry of a registry, without parameters. The first is the default."""
    first = next(iter(registry)).name
    return click.option(
        *flags,
        type=_EntryChoice(registry),
        default=first,
        metavar="NAME",
        show_default=True,
        help=f"One of {registry.forms}. {help}",
    )


def sizes(default: str, domain: Domain = domains.sample_size) -> Decorator:
    return numbers("-n", domain=domain, default=default, help="Sample sizes.")


def sizes_for_quasi(n: Numbers, quasi: int) -> Numbers:
    """Return the sample sizes at which the quasi-range exists. The default sizes are raised to start there."""
    return sizes_from(2 * quasi, n, f"--quasi {quasi}") if given("n") else [size + 2 * (quasi - 1) for size in n]


def sizes_from(least: int, n: Numbers, what: str, key: str = "n") -> Numbers:
    """Return the sizes that are at least `least`. Note those that are dropped, and refuse if none is left."""
    kept, small = [size for size in n if size >= least], [size for size in n if size < least]
    if not kept:
        raise InputError(f"-{key}: {what} needs {key} of at least {least}, not {small[0]}")
    if small:
        notes.add(f"Note: {what} needs {key} of at least {least}, so {key} = {notes.listed(small)} is left out.")
    return kept


def sigmas_or_alpha(alpha: Decimal | None) -> None:
    if alpha is not None and given("sigmas"):
        raise InputError("--sigmas and --alpha both set the limits; give one of them")


sigmas = number("-k", "--sigmas", domain=domains.sigmas, metavar="K", default="3", help="Limits at K sigmas.")
parent = read_option(
    "--parent",
    read=PARENTS.read,
    metavar="NAME",
    default="normal",
    help=f"The distribution of the observations, scaled to a standard deviation of 1: {PARENTS.forms}.",
)
RANGE_METHODS = ("exact", "cadwell1", "cadwell2")

quasi = number(
    "--quasi",
    domain=domains.quasi_rank,
    metavar="J",
    default="1",
    help="Use the quasi-range, from the Jth smallest observation to the Jth largest.",
)


def sides(default: int = 2, help: str = "1 for one-sided, or 2 for two-sided.") -> Decorator:
    return number(
        "--sides", domain=domains.Whole("the number of sides", 1, 2), metavar="1|2", default=str(default), help=help
    )


def within(help: str) -> Decorator:
    return number("--within", domain=domains.Real("the tolerance", "0", "1e100"), metavar="U", default="0", help=help)


def questions(examples: Mapping[str, str], command: str) -> str:
    """Format the part of --help that lists questions with their options. The first question needs no option."""
    entries = (f"\b\n{question}\n  spcfactors {command} {example}" for question, example in examples.items())
    return "\n\n".join(["Find your question; with no options, it answers the first.", *entries])

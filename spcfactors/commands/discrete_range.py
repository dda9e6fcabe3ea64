"""The `discrete-range` command."""

from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from spcfactors.catalogue.discrete import DISCRETE, MAX_SUPPORT, DiscreteEntry
from spcfactors.catalogue.registry import Chosen
from spcfactors.commands import options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import decimals, domains, lists
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError, blaming
from spcfactors.messages.notes import one_line

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result
    from spcfactors.numerics.discrete.population import Population
    from spcfactors.reading.population.cells import Area
    from spcfactors.reading.population.questions import Choices
    from spcfactors.tabulating.blueprint import Blueprint


# A gauge this fine changes no factor in its second decimal, so such a step was more likely meant in millimetres.
_FINE_IN_SIGMAS = Decimal("0.1")
_IN_SIGMAS = (
    "Note: with --dist normal, --resolution is in sigmas. "
    "If your step is in millimetres or the like, divide it by the process's standard deviation first."
)


class _Source(NamedTuple):
    """A population, with its name under --compare and the parameters that its own table would state."""

    population: "Population"
    name: str
    parameters: dict[str, Level]


def _weights(text: str) -> list[Fraction]:
    def weight(part: str) -> Fraction:
        top, slash, bottom = part.partition("/")
        if not (divisor := domains.weight(decimals.parse(bottom)) if slash else 1):
            raise InputError(f"{decimals.shortened(part)} divides by zero")
        return Fraction(domains.weight(domains.parse(top, domains.weight))) / Fraction(divisor)

    return [weight(part) for part in text.split(",")]


def _values(text: str) -> list[Decimal]:
    """Read the list of --values. Unlike other lists it keeps its repeats, since each has a weight."""
    return [Decimal(value) for item in text.split(",") for value in lists.parse(item, domains.value)]


def _cells(text: str) -> list["Area"]:
    from spcfactors.reading.population import cells

    return cells.parse(text)


def _from_weights(weights: list[Fraction], values: list[Decimal] | None) -> "Population":
    from spcfactors.numerics.discrete.population import Population
    from spcfactors.reading.population.converting import note_normalising

    values = values or [Decimal(k) for k in range(len(weights))]
    if len(values) != len(weights):
        raise InputError(f"--values has {len(values)} entries, but --weights has {len(weights)}")
    with blaming("--weights"):
        note_normalising(weights)
    return Population.of(zip(values, weights, strict=True))


def _from_file(shared: Shared, path: str, choices: "Choices", resolution: Decimal | None) -> _Source:
    from spcfactors.builders import discrete_source
    from spcfactors.numerics.discrete.population import Population
    from spcfactors.reading.population.observations import read_population
    from spcfactors.reading.population.tally import MAX_DISTINCT
    from spcfactors.reading.source import read

    source = read(path, shared.decimal, shared.sheet, for_readings=True, lines=choices.wanted_lines)
    readings = read_population(source, choices, MAX_SUPPORT if resolution is None else MAX_DISTINCT)
    found = discrete_source.gauged(Population.of(readings.pairs), resolution)
    file = Path("standard input" if path == "-" else path)
    return _Source(
        found, one_line(file.stem), {"population": one_line(file.name), "readings": one_line(readings.account)}
    )


@table_command(
    "discrete-range",
    [
        "--dist uniform:1,6 -n 3 --exact",
        "--weights 1,4,6,4,1 --values 9.98:10.02:0.01",
        "--dist normal --resolution 0.5 -n 2:6 --summary",
        "--population readings.csv -n 3",
    ],
)
@options.sizes("5")
@click.option(
    "--population",
    type=options.INPUT_FILE,
    metavar="FILE",
    help="Read the population from a file of observations, or of values with their counts or probabilities.",
)
@click.option(
    "--compare",
    type=options.INPUT_FILE,
    metavar="FILE",
    multiple=True,
    help="Add the population of another file to the table. It is read as --population is. Repeatable.",
)
@click.option(
    "--column",
    multiple=True,
    metavar="NAME",
    help="The column of observations in --population: a header, or a position from 1. Repeat it to pool several.",
)
@options.read_option(
    "--weight-column",
    read=str,
    metavar="NAME",
    help="The column of counts or probabilities in --population. --column then names the values.",
)
@options.read_option(
    "--lines",
    read=lambda text: lists.ranges(text, domains.Whole("a line", 1, 10**9)),
    metavar="LIST",
    joins=True,
    help="Read only these lines of --population, as in 2:41. A header above them still names the columns.",
)
@options.read_option(
    "--cells",
    read=_cells,
    metavar="RANGE",
    joins=True,
    help="Read exactly these cells of --population, as in B2:F26, C:C or 3:3. Every number there is an observation.",
)
@options.read_option(
    "--weights",
    read=_weights,
    metavar="LIST",
    joins=True,
    help="Probabilities, counts or percentages, of the values 0, 1, 2 and so on.",
)
@options.read_option("--values", read=_values, metavar="LIST", joins=True, help="The values that --weights belong to.")
@options.read_option(
    "--dist",
    read=DISCRETE.read,
    metavar="NAME",
    help=f"One of {DISCRETE.forms}.",
)
@options.number(
    "--resolution",
    domain=domains.resolution,
    metavar="STEP",
    help="Round every value to a multiple of STEP, as a gauge does. For normal, STEP is in sigmas.",
)
@click.option(
    "--summary", is_flag=True, help="Print the moments, the chart factors and the false-alarm probability for each n."
)
@options.sigmas
@options.number(
    "--alpha",
    domain=domains.probability,
    metavar="P",
    help="With --summary, add the tightest limits for the range that leave at most P/2 beyond each.",
)
@click.option("--exact", is_flag=True, help="Print exact fractions instead of decimals.")
def discrete_range(
    shared: Shared,
    n: Numbers,
    population: str | None,
    compare: tuple[str, ...],
    column: tuple[str, ...],
    weight_column: str | None,
    lines: list[range] | None,
    cells: "list[Area] | None",
    weights: list[Fraction] | None,
    values: list[Decimal] | None,
    dist: Chosen[DiscreteEntry] | None,
    resolution: Decimal | None,
    summary: bool,
    sigmas: Decimal,
    alpha: Decimal | None,
    exact: bool,
) -> "Result":
    from spcfactors.builders import discrete_comparison, discrete_source
    from spcfactors.builders.discrete_range import distribution_blueprint
    from spcfactors.builders.discrete_summary import summary_blueprint
    from spcfactors.reading.population.questions import Choices

    if sum(source is not None for source in (population, weights, dist)) != 1:
        raise InputError("give exactly one population: --population FILE, --weights LIST or --dist NAME")
    if weights is None:
        options.refuse_with("without --weights", "values")
    if population is None and not compare:
        options.refuse_with("without --population", "column", "weight_column", "lines", "cells")
    if cells:
        options.refuse_with("with --cells, which names the observations exactly", "column", "weight_column", "lines")
    if weight_column is not None and len(column) > 1:
        raise InputError("--weight-column goes with one --column")
    if exact:
        options.refuse_with("with --exact, which prints fractions", "summary", "digits", "significant", "plot")
    if not summary and not shared.check:
        options.refuse_with("without --summary", "sigmas", "alpha")

    choices = Choices(column, weight_column, lines or (), cells or ())
    if dist is not None:
        sources = [_Source(discrete_source.named(dist, resolution), str(dist), {"population": str(dist)})]
    elif population is not None:
        sources = [_from_file(shared, population, choices, resolution)]
    else:
        found = discrete_source.gauged(_from_weights(weights or [], values), resolution)
        sources = [_Source(found, "weights", {"population": "given weights"})]
    sources += [_from_file(shared, path, choices, resolution) for path in compare]
    names = [source.name for source in sources]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"--compare: two populations have the name {twice[0]}; rename one of the files")

    asked = (shared.digits.every, *shared.digits.by_column.values()) if shared.digits else ()
    digits = max((count for count in (*asked, shared.significant) if count is not None), default=4)

    def blueprint(is_summary: bool) -> "Blueprint":
        blueprints = {}
        for found, name, parameters in sources:
            stated = parameters if resolution is None else {**parameters, "resolution": resolution}
            if is_summary:
                blueprints[name] = summary_blueprint(found, n, sigmas, alpha, stated)
            else:
                blueprints[name] = distribution_blueprint(found, n, exact and not shared.check, digits, stated)
        built = discrete_comparison.blueprint(blueprints) if compare else blueprints[names[0]]
        if dist is None or dist.entry.name != "normal":
            return built
        definition = f"{built.wording.definition}\nThe resolution and the ranges are in units of $\\sigma$."
        is_fine = resolution is not None and resolution <= _FINE_IN_SIGMAS
        return built._replace(wording=built.wording._replace(definition=definition, notes=[_IN_SIGMAS] * is_fine))

    return [blueprint(False), blueprint(True)] if shared.check and not summary else [blueprint(summary)]

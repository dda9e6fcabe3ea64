"""The `discrete-range` command."""

from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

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


def _from_file(shared: Shared, path: str, choices: "Choices", will_merge: bool) -> tuple["Population", str]:
    """A file's population, and a sentence on what was read."""
    from spcfactors.numerics.discrete.population import Population
    from spcfactors.reading.population.readings import read_population
    from spcfactors.reading.population.tally import MAX_DISTINCT
    from spcfactors.reading.source import read

    source = read(path, shared.decimal, shared.sheet, for_readings=True, lines=choices.wanted_lines)
    readings = read_population(source, choices, MAX_DISTINCT if will_merge else MAX_SUPPORT)
    return Population.of(readings.pairs), one_line(readings.account)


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
    help="Values with probabilities or counts, or raw readings.",
)
@click.option(
    "--column",
    multiple=True,
    metavar="NAME",
    help="The column of readings in --population: a header, or a position from 1. Repeat it to pool several.",
)
@options.read_option(
    "--weight-column",
    read=str,
    metavar="NAME",
    help="The column of counts or shares in --population. --column then names the values.",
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
    help="Read exactly these cells of --population, as in B2:F26, C:C or 3:3. Every number there is a reading.",
)
@options.read_option(
    "--weights",
    read=_weights,
    metavar="LIST",
    joins=True,
    help="Probabilities, counts or percentages, of the values 0, 1, 2 and so on.",
)
@options.read_option("--values", read=_values, metavar="LIST", joins=True, help="Other values for --weights.")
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
    help="Read every value to the nearest STEP, as a gauge does; for normal, in units of sigma.",
)
@click.option("--summary", is_flag=True, help="Moments, chart factors and the false-alarm probability for each n.")
@options.sigmas
@click.option("--exact", is_flag=True, help="Print fractions.")
def discrete_range(
    shared: Shared,
    n: Numbers,
    population: str | None,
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
    exact: bool,
) -> "Result":
    from spcfactors.builders import discrete_source
    from spcfactors.builders.discrete_range import distribution_plan
    from spcfactors.builders.discrete_summary import summary_plan

    if sum(source is not None for source in (population, weights, dist)) != 1:
        raise InputError("give exactly one population: --population FILE, --weights LIST or --dist NAME")
    if weights is None:
        options.refuse_with("without --weights", "values")
    if population is None:
        options.refuse_with("without --population", "column", "weight_column", "lines", "cells")
    if cells:
        options.refuse_with("with --cells, which names the readings exactly", "column", "weight_column", "lines")
    if weight_column is not None and len(column) > 1:
        raise InputError("--weight-column goes with one --column")
    if exact:
        options.refuse_with("with --exact, which prints fractions", "summary", "digits", "significant", "plot")
    if not summary and not shared.check:
        options.refuse_with("without --summary", "sigmas")

    account = {}
    if dist is not None:
        found, name = discrete_source.named(dist, resolution), str(dist)
    elif population is not None:
        from spcfactors.reading.population.questions import Choices

        choices = Choices(column, weight_column, lines or (), cells or ())
        found, account["readings"] = _from_file(shared, population, choices, resolution is not None)
        found = discrete_source.gauged(found, resolution)
        name = "standard input" if population == "-" else one_line(Path(population).name)
    else:
        found = discrete_source.gauged(_from_weights(weights or [], values), resolution)
        name = "given weights"
    parameters: dict[str, Level] = {"population": name, **account}
    parameters |= {} if resolution is None else {"resolution": resolution}
    if summary:
        return [summary_plan(found, n, sigmas, parameters)]
    digits = next(count for count in (shared.digits, shared.significant, 4) if count is not None)
    first = distribution_plan(found, n, exact and not shared.check, digits, parameters)
    return [first] if not shared.check else [first, summary_plan(found, n, sigmas, parameters)]

"""The command line. Nothing here imports NumPy until a command runs, so --help is instant."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from spcfactors import __version__
from spcfactors.cli.discrete_range import discrete_range
from spcfactors.cli.estimators import estimators
from spcfactors.cli.factors import factors
from spcfactors.cli.normal_cdf import normal_cdf
from spcfactors.cli.oc import oc
from spcfactors.cli.order_stats import order_stats
from spcfactors.cli.percentiles import percentiles
from spcfactors.cli.power import power
from spcfactors.cli.range_cdf import range_cdf
from spcfactors.cli.tolerance import tolerance
from spcfactors.errors import InputError, suggestion

_SECTIONS = {
    "Control charts": [factors, range_cdf, percentiles, oc, discrete_range],
    "Supporting tables": [power, order_stats, estimators, tolerance, normal_cdf],
}


class _Refusal(click.ClickException):
    exit_code = 2


@contextmanager
def _one_plain_message() -> Iterator[None]:
    try:
        yield
    except click.UsageError as error:
        raise _Refusal(" ".join(error.format_message().split())) from None
    except InputError as error:
        raise _Refusal(str(error)) from None
    except ArithmeticError as error:
        raise _Refusal(f"these inputs are beyond what can be computed reliably ({error})") from None
    except MemoryError:
        raise _Refusal("there is not enough memory for this table; shorten a list") from None
    except KeyboardInterrupt:
        raise SystemExit(130) from None


class _Program(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _one_plain_message():
            return super().parse_args(ctx, args if args or ctx.resilient_parsing else ["--help"])

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in self.commands and not ctx.resilient_parsing:
            hint = suggestion(args[0], self.commands) or " `spcfactors --help` lists them."
            raise InputError(f"there is no command {args[0]!r}.{hint}")
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _one_plain_message():
            return super().invoke(ctx)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for title, commands in _SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl([(f"{c.name:{width}}", c.get_short_help_str(70)) for c in commands])


@click.group(
    "spcfactors",
    cls=_Program,
    commands=[command for commands in _SECTIONS.values() for command in commands],
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="""\b
Examples:
  spcfactors factors
  spcfactors factors -n 30 -c d2,d3,D4
  spcfactors factors --check my-table.csv
  spcfactors oc --help""",
)
@click.version_option(__version__, prog_name="spcfactors", message="%(prog)s %(version)s")
def main() -> None:
    """Statistical process control tables for any sample size, with every printed digit right."""

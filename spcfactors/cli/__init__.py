"""The command line. Nothing here imports NumPy until a command runs, so --help is instant."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from inspect import cleandoc
from typing import Any

import click

from spcfactors import __version__
from spcfactors.cli import streams
from spcfactors.messages.errors import InputError, suggestion

# Each command is the function of its name in the module of its name. Its summary is here, so that --help imports none.
_SECTIONS = {
    "Control charts": {
        "factors": "Control-chart constants: A2, d2, c4, D4 and the rest.",
        "range-cdf": "The distribution of the range: cdf, upper tail or density.",
        "percentiles": "Percentage points of the range and of other statistics.",
        "oc": "Operating characteristics of control charts.",
        "discrete-range": "The exact range distribution of a discrete population.",
    },
    "Run lengths": {
        "runs-rules": "Run lengths with Western Electric and other zone tests.",
        "cusum": "Run lengths of the CUSUM, and h for a given one.",
        "ewma": "Run lengths of the EWMA, and L for a given one.",
    },
    "Supporting tables": {
        "power": "The power of the z test and the t test for a mean.",
        "order-stats": "Means, sds and covariances of normal order statistics.",
        "estimators": "Estimators of sigma and the mean, and their efficiency.",
        "tolerance": "Normal tolerance factors k, one- and two-sided.",
        "intervals": "Confidence limits for sigma, the mean, the CV and Cpk.",
        "critical-values": "Grubbs, Dixon, Cochran, Mandel and the analysis of means.",
        "normal-cdf": "The standard normal table, and approximations to it.",
    },
    "Audit": {
        "audit": "Find and mend wrong constants in any file or repository.",
    },
}
_COMMANDS = {name: summary for section in _SECTIONS.values() for name, summary in section.items()}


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
    except OSError as error:  # files report their own, so this is click printing help or the version
        if streams.is_closed_pipe(error):
            raise SystemExit(0) from None
        raise _Refusal(f"cannot write the output: {error.strerror or error}") from None
    except MemoryError:
        raise _Refusal("there is not enough memory for this table; shorten a list") from None
    except KeyboardInterrupt:
        raise SystemExit(130) from None


@cache
def _load(name: str) -> click.Command:
    identifier = name.replace("-", "_")
    command: click.Command = getattr(import_module(f"{__name__}.{identifier}"), identifier)
    command.help = f"{_COMMANDS[name]}\n\n{cleandoc(command.help or '')}".strip()
    return command


class _Program(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _load(cmd_name) if cmd_name in _COMMANDS else None

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _one_plain_message():
            return super().parse_args(ctx, args if args or ctx.resilient_parsing else ["--help"])

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in _COMMANDS and not ctx.resilient_parsing:
            hint = suggestion(args[0], _COMMANDS) or " `spcfactors --help` lists them."
            raise InputError(f"there is no command {args[0]!r}.{hint}")
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _one_plain_message():
            return super().invoke(ctx)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, _COMMANDS))
        for title, section in _SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl([(f"{name:{width}}", summary) for name, summary in section.items()])


@click.group(
    "spcfactors",
    cls=_Program,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="""\b
Examples:
  spcfactors factors
  spcfactors factors -n 30 -c d2,d3,D4
  spcfactors factors --check my-table.csv
  spcfactors audit .
  spcfactors oc --help""",
)
@click.version_option(__version__, prog_name="spcfactors", message="%(prog)s %(version)s")
def main() -> None:
    """Statistical process control tables for any sample size, with every printed digit right."""

"""The command line. Nothing here imports NumPy until a command runs, so --help is instant."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from spcfactors import __version__
from spcfactors.cli import streams
from spcfactors.errors import InputError, suggestion

# Each command is the function of its name in the module of its name, imported when it is needed.
_SECTIONS = {
    "Control charts": ["factors", "range-cdf", "percentiles", "oc", "discrete-range"],
    "Run lengths": ["runs-rules", "cusum", "ewma"],
    "Supporting tables": [
        "power",
        "order-stats",
        "estimators",
        "tolerance",
        "intervals",
        "critical-values",
        "normal-cdf",
    ],
    "Audit": ["audit"],
}
_COMMANDS = [name for names in _SECTIONS.values() for name in names]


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


def _load(name: str) -> click.Command:
    identifier = name.replace("-", "_")
    command: click.Command = getattr(import_module(f"{__name__}.{identifier}"), identifier)
    return command


class _Program(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return _COMMANDS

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
        for title, names in _SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl([(f"{name:{width}}", _load(name).get_short_help_str(70)) for name in names])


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

"""The command line: exit statuses, messages and progress. Start with `run`, which serves every table command.

Nothing here imports NumPy until a command runs, so --help is instant.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from inspect import cleandoc

import click

from spcfactors import __version__, commands
from spcfactors.inputs.decimals import shortened
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.writing import streams

_AUDIT_SUMMARY = "Find and fix wrong constants in any file or repository."
_SECTIONS = commands.SECTIONS | {"Audit": {"audit": _AUDIT_SUMMARY}}
_COMMANDS = [name for section in _SECTIONS.values() for name in section]
# Where a context keeps the command and the words after it.
_WORDS = "spcfactors.words"


class _Refusal(click.ClickException):
    exit_code = 2


@contextmanager
def _one_plain_message() -> Iterator[None]:
    """Turn each expected failure into one line on standard error, and status 2."""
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


def _run_table(**_: object) -> int:
    from spcfactors.cli.run import run
    from spcfactors.commands.request import Request

    ctx = click.get_current_context()
    if columns := ctx.params.get("columns"):
        from spcfactors.cli.shorthand import note_small_letters

        note_small_letters(columns)
    return run(Request(ctx))


def _with_hint(problem: str, words: list[str]) -> InputError:
    from spcfactors.cli.hints import explained

    return InputError(explained(problem.rstrip("."), words, words[0] if words[0] in _COMMANDS else None))


def _has_a_number(flag: str, word: str, following: list[str]) -> bool:
    """Whether a word is this short flag with a number, which is either attached to it or the next word."""
    value = word[2:].lstrip("=") or "".join(following[:1])
    return word.startswith(flag) and value.lstrip(".")[:1].isdigit()


def _as_declared(name: str, words: list[str]) -> list[str]:
    """Respell two things that click cannot declare: the CUSUM's -h with a number, and --check with several files."""
    line: list[str] = []
    values, option = commands.load(name).value_places(words), ""
    for k, word in enumerate(words):
        if k in values:
            line.append(word)
        elif not word.startswith("-"):
            line += ["--check", word] if option == "--check" else [word]
        elif name == "oc" and _has_a_number("-c", word, words[k + 1 :]):
            raise _with_hint("-c chooses columns, and the acceptance number is --accept", [name, *words])
        elif _has_a_number("-h", word, words[k + 1 :]):
            if name != "cusum":
                raise _with_hint(f"{name} has no option -h that takes a number", [name, *words])
            option = "-H"
            line.append(option + word[2:].lstrip("="))
        else:
            option = word.partition("=")[0]
            line.append(word)
    return line


@cache
def _load(name: str) -> click.Command:
    if name == "audit":
        from spcfactors.cli.audit import audit

        audit.help = f"{_AUDIT_SUMMARY}\n\n{cleandoc(audit.help or '')}"
        return audit
    command = commands.load(name)
    command.callback = _run_table
    return command


class _Program(click.Group):
    """The group of commands. It imports a command only when that is asked for."""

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
        if ctx.resilient_parsing:
            return super().resolve_command(ctx, args)
        typed = list(args)
        if args[0] not in _COMMANDS:
            from spcfactors.cli.shorthand import expanded, loose_words

            if not (long_form := expanded(args)):
                raise _with_hint(f"there is no command {shortened(' '.join(loose_words(args)) or args[0])}", typed)
            args = long_form
        name, command, rest = super().resolve_command(ctx, args)
        if name and name != "audit":
            if rest and not rest[0].startswith("-"):
                raise _with_hint(f"{name} takes only options, and {shortened(rest[0])} is not one", typed)
            rest = _as_declared(name, rest)
            ctx.meta[_WORDS] = [name, *rest]
        return name, command, rest

    def _invoke_with_hints(self, ctx: click.Context) -> object:
        """Run the command. If an option is unknown, or a word belongs to none, add a hint."""
        try:
            return super().invoke(ctx)
        except click.UsageError as error:
            if _WORDS in ctx.meta and (isinstance(error, click.NoSuchOption) or type(error) is click.UsageError):
                raise _with_hint(error.message, ctx.meta[_WORDS]) from None
            raise

    def invoke(self, ctx: click.Context) -> None:
        """Run the command, print its notes, and exit with the status that it returns."""
        with _one_plain_message():
            with notes.collecting(on_a_terminal=sys.stdout.isatty() or sys.stderr.isatty()) as collected:
                status = self._invoke_with_hints(ctx)
            for note in collected:
                click.echo(note, err=True)
        if status:
            raise SystemExit(status)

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
  spcfactors xbar-r 5
  spcfactors imr
  spcfactors d2,d3,D4 30
  spcfactors factors
  spcfactors factors --check my-table.csv
  spcfactors audit .
  spcfactors oc --help""",
)
@click.version_option(__version__, prog_name="spcfactors", message="%(prog)s %(version)s")
def main() -> None:
    """Statistical process control tables for any sample size, with every printed digit right."""

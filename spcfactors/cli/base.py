"""What every command does around its work: its notes and its exit status."""

from collections import Counter

import click

from spcfactors.cli import options
from spcfactors.messages import notes

_EARLY_NOTES = "spcfactors.notes"


class Command(click.Command):
    """Its function returns the exit status."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with notes.collecting() as ctx.meta[_EARLY_NOTES]:
            occurrences = self.make_parser(ctx).parse_args(list(args))[2]
            for parameter, count in Counter(occurrences).items():
                if count > 1 and isinstance(parameter, click.Option) and not (parameter.multiple or parameter.is_flag):
                    notes.add(f"Note: {options.flag_of(parameter)} was given {count} times; the last one counts.")
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        with notes.collecting() as collected:
            status = super().invoke(ctx)
        for note in (*ctx.meta[_EARLY_NOTES], *collected):
            click.echo(note, err=True)
        if status:
            raise SystemExit(status)

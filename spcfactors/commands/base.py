"""What every command does as it reads its options."""

from collections import Counter

import click

from spcfactors.commands import options
from spcfactors.messages import notes


class Command(click.Command):
    """A command that adds a note if an option with one value is given twice."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        occurrences = self.make_parser(ctx).parse_args(list(args))[2]
        for parameter, count in Counter(occurrences).items():
            if count > 1 and isinstance(parameter, click.Option) and not (parameter.multiple or parameter.is_flag):
                notes.add(f"Note: {options.flag_of(parameter)} was given {count} times; the last one counts.")
        return super().parse_args(ctx, args)

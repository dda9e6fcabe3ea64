"""What every command does as it reads its options."""

from collections import Counter
from collections.abc import Sequence

import click

from spcfactors.commands import options
from spcfactors.messages import notes


class Command(click.Command):
    """A command that adds a note if an option with one value is given twice."""

    def value_places(self, words: Sequence[str]) -> set[int]:
        """Return the positions of the words that are the values of options, however much they look like options."""
        flags = {flag for p in self.params if isinstance(p, click.Option) and not p.is_flag for flag in p.opts}
        places: set[int] = set()
        for k, word in enumerate(words):
            if word in flags and k not in places:
                places.add(k + 1)
        return places

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        occurrences = self.make_parser(ctx).parse_args(list(args))[2]
        for parameter, count in Counter(occurrences).items():
            if count > 1 and isinstance(parameter, click.Option) and not (parameter.multiple or parameter.is_flag):
                notes.add(f"Note: {options.flag_of(parameter)} was given {count} times; the last one counts.")
        return super().parse_args(ctx, args)

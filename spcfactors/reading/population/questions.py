"""The refusal that asks how a file is to be read, with the options that give each answer."""

import re
from collections.abc import Iterable, Sequence

from spcfactors.messages.errors import InputError

_MOST_ANSWERS = 12


def question(doubt: str, answers: Sequence[tuple[str, str]]) -> InputError:
    """The error that asks how to read a file. Each answer is some options, with words for what they read."""
    listed = [f"`{options}` {meaning}".strip() for options, meaning in answers[:_MOST_ANSWERS]]
    return InputError(f"{doubt}. Say how to read it: {'; '.join(listed)}{'; and so on' * (len(answers) > len(listed))}")


def quoted(name: str) -> str | None:
    """A header as any shell takes it, or None if they differ on it."""
    if re.fullmatch(r"\w[\w.]*", name):
        return name
    return f'"{name}"' if re.fullmatch(r"""[^-"$`%!\\\n][^"$`%!\\\n]{0,39}""", name) and name.isprintable() else None


def lines_option(numbers: Iterable[int]) -> str:
    """The --lines that holds just these lines."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        run = runs[-1] if runs else []
        if (len(run) > 1 and number - run[-1] == run[1] - run[0]) or len(run) == 1:
            run.append(number)
        elif len(run) == 2 and run[1] - run[0] > 1:  # two lines are no progression yet
            runs.append([run.pop(), number])
        else:
            runs.append([number])
    steps = [f":{run[1] - run[0]}" if len(run) > 1 and run[1] - run[0] > 1 else "" for run in runs]
    return "--lines " + ",".join(
        f"{run[0]}:{run[-1]}{step}" if run[1:] else str(run[0]) for run, step in zip(runs, steps, strict=True)
    )

"""The one error that users are meant to see."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """A request that cannot be met. The command line prints the message and exits with status 2."""


class TooMuchError(InputError):
    """The request as a whole exceeds a limit, though each of its rows may be valid."""


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Put the option, or the file and line, in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def suggestion(name: str, known: Iterable[str], shown: Callable[[str], str] = str) -> str:
    """A ' Did you mean ...?' sentence for a mistyped name, or nothing."""
    from difflib import get_close_matches

    names = list(known)
    near = [other for other in names if other.lower() == name.lower()]
    near = near or get_close_matches(name, names, cutoff=0.6 if len(name) > 3 else 0.5)
    return f" Did you mean {' or '.join(map(shown, near))}?" if near else ""

"""The tests of `runs-rules`, and the schemes that are made of them."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from spcfactors.catalogue import engine
from spcfactors.inputs import decimals
from spcfactors.inputs.decimals import shortened, show
from spcfactors.inputs.domains import Real
from spcfactors.messages.errors import InputError, blaming, suggestion

if TYPE_CHECKING:
    from spcfactors.numerics.run_lengths.moves import Moves
    from spcfactors.numerics.run_lengths.zones import Count

MAX_WINDOW = 50


class TestForm(NamedTuple):
    """A form of test, such as N in a row."""

    # With the groups `least`, and if it may be shorter than its window, `window`.
    pattern: str
    form: str
    title: str
    usual_zone: int | None
    # What it counts: of the zones that points lie in, from least, window and zone; or of the moves between points.
    counts: "Callable[[int, int, float], Sequence[Count]] | None" = None
    moves: "Callable[[int], Moves] | None" = None
    # For a test of zones: where its points lie, in the footnote's words.
    place: str = "beyond {} on one side"

    @property
    def is_of_moves(self) -> bool:
        return self.moves is not None


class MovingRange(NamedTuple):
    """The test `mr`. It signals when two points in a row differ by more than `width` sigmas, or else d2 + k d3."""

    width: Decimal | None


class Test(NamedTuple):
    """A test that signals when `least` of the last `window` points meet its condition, at `zone` sigmas."""

    kind: TestForm
    least: int
    window: int
    zone: Decimal

    @property
    def meaning(self) -> str:
        """Describe in words the pattern at which a zone test signals."""
        points = f"{self.least} of {self.window} points" if self.least < self.window else "a row of points"
        line = rf"${show(self.zone)}\,\sigma$" if self.zone else "the centre line"
        return f"{points} {self.kind.place.format(line)}"


TEST_FORMS = (
    TestForm(r"(?P<least>\d+)of(?P<window>\d+)", "KofM@Z", "{0} of {1}", None, engine.zones.beyond_on_one_side),
    TestForm(r"(?P<least>\d+)run", "Nrun", "{0} in a row", 0, engine.zones.beyond_on_one_side),
    TestForm(r"(?P<least>\d+)within", "Nwithin", "{0} within", 1, engine.zones.within, place="within {}"),
    TestForm(r"(?P<least>\d+)outside", "Noutside", "{0} outside", 1, engine.zones.outside, place="outside {}"),
    TestForm(r"(?P<least>\d+)trend", "Ntrend", "{0} trend", 0, moves=engine.moves.trend),
    TestForm(
        r"(?P<least>\d+)alternating",
        "Nalternating",
        "{0} alternating",
        0,
        moves=engine.moves.alternation,
    ),
)
MOVING_RANGE_FORMS = ("mr", "mr@W")
# A narrower band signals on most points, and takes panels in proportion.
MOVING_RANGE_WIDTH = Real("W", "0.5", "100")
_USUAL_ZONES = {"2of3": 2, "4of5": 1}
# Each with its title and its tests.
SCHEMES = {
    "none": ("Limits alone", ""),
    "western-electric": ("Western Electric", "2of3+4of5+8run"),
    "nelson": ("Nelson", "2of3+4of5+9run+6trend+14alternating+15within+8outside"),
}


def _refusal(word: str) -> InputError:
    forms = ", ".join([*_USUAL_ZONES, *(kind.form for kind in TEST_FORMS), *MOVING_RANGE_FORMS, *SCHEMES])
    count = re.sub(r"\D", "", word)[:2]
    near = [*SCHEMES, *(kind.form.replace("N", count) for kind in TEST_FORMS if count and kind.form.startswith("N"))]
    return InputError(f"unknown test {shortened(word)}.{suggestion(word, near)} Join these with +: {forms}.")


def _test(word: str) -> Test | MovingRange:
    name, at, zone = word.partition("@")
    if name == "mr":
        with blaming(shortened(word)):
            return MovingRange(MOVING_RANGE_WIDTH(decimals.parse(zone)) if at else None)
    for kind in TEST_FORMS:
        if len(name) < 20 and (found := re.fullmatch(kind.pattern, name, re.ASCII)):
            least, usual = int(found["least"]), _USUAL_ZONES.get(name, kind.usual_zone)
            window = int(found.groupdict().get("window", least))
            if not 1 <= least <= window <= MAX_WINDOW:
                raise InputError(f"{shortened(word)} must count from 1 to all of at most {MAX_WINDOW} points")
            if kind.is_of_moves and (at or least < 2):
                raise InputError(f"{shortened(word)} needs at least 2 points, and has no zone; an example is 6trend")
            if not at and usual is not None:
                return Test(kind, least, window, Decimal(usual))
            if not re.fullmatch(r"[0-2](\.[0-9]{0,6})?|\.[0-9]{1,6}", zone):
                raise InputError(f"{shortened(word)} needs a zone from 0 to under 3 sigmas, as in {name}@1.5")
            return Test(kind, least, window, Decimal(zone))
    raise _refusal(word)


def tests_of(scheme: str) -> list[Test | MovingRange]:
    """Parse a scheme such as 7run+7trend into its tests, each once."""
    words = "+".join(SCHEMES[part][1] if part in SCHEMES else part for part in scheme.split("+"))
    if not all(scheme.split("+")):
        raise InputError(f"{shortened(scheme)} has an empty test")
    return list(dict.fromkeys(_test(word) for word in words.split("+") if word))


def read(text: str) -> str:
    """Check a scheme's name, and return it in lower case."""
    tests_of(scheme := text.lower())
    return scheme


def _title(word: str) -> str:
    if word in SCHEMES:
        return SCHEMES[word][0]
    test = _test(word)
    if isinstance(test, MovingRange):
        return "MR" if test.width is None else f"MR at {show(test.width)}"
    title = test.kind.title.format(test.least, test.window)
    return f"{title} at {show(test.zone)}" if "@" in word else title


def title_of(scheme: str) -> str:
    return " + ".join(map(_title, scheme.split("+")))


def read_shown(text: str) -> str:
    """Read a scheme's name, or the title that a table shows for it, and return the name."""
    for name, (title, _) in SCHEMES.items():
        text = re.sub(title, name, text, flags=re.IGNORECASE)
    return read(text.replace(" in a row", "run").replace(" at ", "@").replace(" ", ""))

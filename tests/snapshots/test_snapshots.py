import pytest

from docs import options
from tests.snapshots import COMMANDS, FOLDER, SNAPSHOTS
from tests.support import ROOT, output, records, rows


@pytest.mark.parametrize("name", SNAPSHOTS)
def test_our_words_are_those_of_the_snapshot(name):
    assert SNAPSHOTS[name]() == (FOLDER / name).read_text(encoding="utf-8"), "run `make snapshots`, and read the diff"


def test_the_reference_of_options_is_current():
    assert options.text() == options.PAGE.read_text(encoding="utf-8"), "run `make snapshots`"


@pytest.mark.parametrize("command", COMMANDS)
def test_the_help_option_is_in_the_first_section(command):
    assert "-h, --help" in output(command, "--help").partition("Options:\n")[2].partition("\n\n")[0]


def test_each_released_factor_keeps_its_set_and_its_decimals():
    listed = {row["column"]: (row["set"], row["digits"]) for row in rows("factors --list")}
    released = records(ROOT / "tests" / "snapshots" / "factor-sets.csv")
    assert {row["column"]: (row["set"], row["digits"]) for row in released}.items() <= listed.items()
    assert len(released) == len(listed), "add each new factor to factor-sets.csv, and change no line of it"

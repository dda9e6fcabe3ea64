"""Which of the users' topics each of our tables answers, for the workbook's contents and the handbook's search."""

import shlex
from collections.abc import Collection

from spcfactors.catalogue.factors import select
from spcfactors.catalogue.topics import TOPICS, Topic

# These only size a table, so a topic's example may have them where the table does not.
_SIZING = {"-n", "-p", "-w", "--coverage", "--estimate", "--variables", "--rate"}
# A table that has one of these is not its command's usual table.
_CHOOSING = {"-c", "--test", "--statistic", "--of", "--method", "--function", "--parent", "--ppm", "--cpk", "--power"}
_ALSO_CHOOSING = {"factors": {"--alpha", "--study-variation"}, "oc": {"-m"}}


def _answers(topic: Topic, name: str, options: Collection[str], columns: Collection[str]) -> bool:
    its_name, *its_options = topic.command.split()
    if its_name != name:
        return False
    if _ALSO_CHOOSING.get(name, set()) & (set(options) - set(its_options)):
        return False
    if its_options[:1] == ["-c"]:
        # A table of one factor at several m names it in its options, and not in its header.
        return {factor.name for factor in select(its_options[1].split(","))} <= {*columns, *options}
    named = {word.partition(":r")[0] for word in its_options if not word[0].isdigit()} - _SIZING
    named -= {"-m", "--df"} if named & {"--test", "--statistic"} else set()
    if name in ("cusum", "ewma", "discrete-range"):
        return True
    return named <= {word.partition(":r")[0] for word in options} and _CHOOSING & set(options) <= named


def topics_of(command: str, columns: Collection[str]) -> list[Topic]:
    """Return the topics whose command prints this table, or whose factors are all among its columns."""
    _, name, *options = shlex.split(command)
    return [topic for topic in TOPICS if _answers(topic, name, options, columns)]

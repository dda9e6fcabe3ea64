"""What to tell a user whose command line cannot be read: a correction, a straight answer, or the nearest questions."""

import re
from collections.abc import Sequence

from spcfactors import commands
from spcfactors.catalogue.searching import ranked, terms_of
from spcfactors.catalogue.topics import TOPICS
from spcfactors.cli.corrections import corrected
from spcfactors.inputs import quoting

_MOST_QUESTIONS = 3
SEARCH_HEADING = "These questions match your words best. The values are examples, so put in your own:"
# What we do not do: a pattern of the typed line, and the answer.
_UNSUPPORTED = {
    r"z ?1\W?9\b|(^|iso\W?)3951|std\W?414|variables?\W(sampling|plan)|(sampling|plan)\W+(by\W)?variables": (
        "Sampling plans by variables, such as those of ANSI Z1.9 and ISO 3951, are not supported. "
        "For a plan by attributes, run `spcfactors oc --aql 1.5% --rql 10%` with your own rates."
    ),
    r"z ?1\W?4\b|(^|iso\W?)2859|std\W?105|\bansi\b|code\Wletter|inspection\Wlevel": (
        "The tables of ANSI Z1.4 and ISO 2859 are conventions, and are not reproduced here. For the OC curve of one of "
        "their plans, run `spcfactors oc -n 80 --accept 2` with its sample size and its Ac."
    ),
    r"\bdouble\b(?!\Wbar)|\b(multiple|sequential)\W(sampling|plan)|--(n1|n2|c1|c2)\b": (
        "Double, multiple and sequential sampling plans are not supported. "
        "For a single plan, run `spcfactors oc --aql 1.5% --rql 10%` with your own rates."
    ),
}
_DATA_FILE = re.compile(r".+\.(csv|tsv|txt|dat|xlsx?|mtw|mpx|jmp)", re.IGNORECASE)
_FILE_FLAGS = ("-o", "--output", "--plot", "--population", "--compare", "--check", "--out", "--save", "--export")
_NO_CHARTING = (
    "spcfactors makes tables of constants, and does not chart or analyse a data file. It prints the factors for your "
    "own calculation, as `spcfactors imr` does, and the workbook tables/spcfactors.xlsx works out the limits from your "
    "averages. To check a table of constants, use `spcfactors factors --check FILE`."
)


def _straight_answer(words: Sequence[str], command: str | None) -> str:
    # The value of one of our options, such as a caption, is no request for something else.
    values = commands.load(command).value_places(words) if command else set()
    line = " ".join(word for k, word in enumerate(words) if k not in values).lower()
    for pattern, answer in _UNSUPPORTED.items():
        if re.search(pattern, line):
            return answer
    for k, word in enumerate(words):
        if word in _FILE_FLAGS and len(words) > k + 2 and not words[k + 2].startswith("-"):
            return f"{word} takes one file. If its name has a space, put it in quotation marks."
    if any(
        _DATA_FILE.fullmatch(word) and before not in _FILE_FLAGS and k not in values
        for k, (before, word) in enumerate(zip(["", *words], words, strict=False))
    ):
        return "Give a file of observations with --population FILE." if command == "discrete-range" else _NO_CHARTING
    return ""


def _nearest_questions(words: Sequence[str]) -> str:
    entries = [terms_of(f"{topic.question} {topic.command.split()[0]}", topic.words) for topic in TOPICS]
    best = [TOPICS[k] for k in ranked(" ".join(words), entries)[:_MOST_QUESTIONS]]
    lines = [f"  {topic.question}\n    `spcfactors {topic.command}`" for topic in best]
    return "\n".join([SEARCH_HEADING, *lines]) if lines else ""


def _search(words: Sequence[str], command: str | None) -> str:
    if command is None:
        return _nearest_questions(words) or "`spcfactors --help` lists the commands."
    # An unknown option that matches nothing is better answered by the command's own help.
    has_topic = _nearest_questions(words[1:]) or not words[1].startswith("-")
    return (has_topic and _nearest_questions(words)) or f"`spcfactors {command} --help` lists its options."


def explained(problem: str, words: Sequence[str], command: str | None) -> str:
    """Return the message for a line that cannot be read. `command` is its first word, if that is one of ours."""
    if line := corrected(words):
        return f"{problem}. Did you mean `spcfactors {quoting.joined(line)}`?"
    answer = _straight_answer(words, command)
    # That a name is no command is beside the point, if we do not do what was asked.
    if answer and command is None:
        return answer
    return f"{problem}. {answer or _search(words, command)}"

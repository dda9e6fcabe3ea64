"""The command that a newcomer meant. Every hint is a whole command, and is offered only if its options can be read."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from spcfactors import commands
from spcfactors.catalogue.topics import OPTION_WORDS, TOPICS, Topic
from spcfactors.cli.shorthand import NUMBERS, columns_named, loose_words
from spcfactors.commands.request import Request
from spcfactors.formats import FORMATS
from spcfactors.inputs import quoting
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError

# How alike a mistyped word must be. At 0.75, "constant" finds "constants", and "plot" does not find "lot".
_LIKENESS = 0.75
# A word one letter from a command means that command, though it is a topic's word too: "factor".
_MISTYPED_COMMAND = 0.9


def _key(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower())


def _topic(words: Sequence[str]) -> Topic | None:
    """The topic that the words name together; or else one that a part of them names, the longest first."""
    known = {_key(name): Topic(name, "") for name in (*commands.SUMMARIES, "audit")}
    for topic in TOPICS:
        known |= {key: topic for key in map(_key, topic.words.split(",")) if key not in known}
    if len(words) == 1 and (near := get_close_matches(words[0].lower(), commands.SUMMARIES, 1, _MISTYPED_COMMAND)):
        return Topic(near[0], "")
    pieces = re.findall(r"[^\W_]+", " ".join(words).lower())[:8]
    spans = (
        "".join(pieces[a : a + length]) for length in range(len(pieces), 0, -1) for a in range(len(pieces) - length + 1)
    )
    # Such a word says little beside any other.
    parts = sorted(spans, key=lambda part: part in ("chart", "table", "limits", "constants", "factors"))
    keys = [part for part in parts if part in known] or get_close_matches("".join(pieces), known, 1, _LIKENESS)
    return known[keys[0]] if keys else None


def _starts(command: str | None, loose: Sequence[str]) -> Iterator[list[str]]:
    """Yield the commands that some words and numbers before any option may mean."""
    numbers = [found[1] for word in loose if (found := NUMBERS.fullmatch(word))]
    names = [word for word in loose if not NUMBERS.fullmatch(word)]
    topic = Topic(command or "factors", "")
    if names and (columns := columns_named(names)) and command in (None, "factors"):
        topic = Topic(f"factors -c {columns}", "")
    elif words := names or (loose if command is None else ()):
        named = _topic([command, *words] if command and not _topic(words) else words)
        if not named and names:
            return
        topic, numbers = named or topic, numbers if names or not named else []
    flag = topic.value_flag if any("." in number for number in numbers) else topic.size_flag
    if numbers and flag:
        # The numbers take the place of any example that the topic gives for that option.
        yield [*re.sub(rf" {flag} \S+", "", topic.command).split(), flag, ",".join(numbers)]
    yield topic.command.split()


def _with_our_options(command: str, words: Sequence[str]) -> list[str]:
    """The options as this command spells them, with the items of a list joined by commas."""
    if command == "audit":
        return list(words)
    flags = {flag: option for option in commands.load(command).params for flag in option.opts}
    others = {
        _key(word): flag for flag, known in reversed(OPTION_WORDS.items()) if flag in flags for word in known.split()
    }
    others |= {_key(flag): flag for flag in flags}
    line: list[str] = []
    for word in words:
        name, _, value = word.partition("=")
        if re.match(r"--[A-Za-z]|-[a-z]{3}|-[A-Z]$|[a-z]+=", word) and name not in flags:
            near = get_close_matches(_key(name), others, 1, _LIKENESS)
            if (suffix := _key(name).replace("excel", "xlsx")) in FORMATS:
                line += ["-o", "table.xlsx"] if suffix == "xlsx" else ["-f", suffix]
            else:
                line += [others[near[0]] if near else name, *([value] if value else [])]
        elif len(line) > 1 and not re.match("-[-A-Za-z]", word) and not re.match("-[-A-Za-z]", line[-1]):
            line[-1] = f"{line[-1].rstrip(',')},{word.lstrip(',')}"
        else:
            line.append((line[-1:] in (["-c"], ["--columns"]) and columns_named([word])) or word)
    return line


def _can_be_read(line: Sequence[str]) -> bool:
    try:
        with notes.collecting():
            return line[0] == "audit" or "--check" in line or bool(Request.of(*line).built())
    except InputError:
        return False


def meant(command: str | None, words: Sequence[str]) -> str:
    """A sentence that suggests a command, or an empty string. `words` are those after the command, if there is one."""
    loose = loose_words(words)
    starts = list(_starts(command, loose)) if loose else [[command or "factors"]]
    lines = [[*start, *_with_our_options(start[0], words[len(loose) :])] for start in starts]
    for line in (*lines, *(starts if loose else ())):
        if line != [command, *words] and "-" not in line and _can_be_read(line):
            return f" Did you mean `spcfactors {quoting.joined(line)}`?"
    return ""

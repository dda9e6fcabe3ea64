"""Java: a final class with a static method for each quantity."""

import re
from collections.abc import Iterator

from spcfactors.formats.code.constants import BLOCK_COMMENT_HAZARD, Column, Constants, Language, block_comment, filled
from spcfactors.formats.code.lookup import Lookup, Words, indented
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError

_KEYWORDS = """abstract assert boolean break byte case catch char class const continue default do double else enum
extends false final finally float for goto if implements import instanceof int interface long native new null package
permits private protected public record return sealed short static strictfp super switch synchronized this throw throws
transient true try var void volatile while yield _""".split()
_RESERVED = [*_KEYWORDS, "Arrays", "Codes", "Double", "String", "java", "row", "rowOf"]
_PLATFORM = ("javax", "jdk", "sun", "com.sun", "org.w3c", "org.xml", "org.ietf")
_WORDS = Words("String ", "Double.POSITIVE_INFINITY", "Double.NaN", "null")
# A class's arrays are filled by one method of at most 65,535 bytes, at 8 bytes an element.
_MOST_ROWS = 8000


def _array(kind: str, name: str, lines: list[str]) -> list[str]:
    """Return the lines of one array. Each array has its own class, since Java limits the size of a method."""
    return [
        "",
        f"private static final class {name} {{",
        f"    static final {kind.strip()}[] ALL = {{",
        *lines,
        "    };",
        "}",
    ]


def _javadoc(table: Constants, column: Column, missing: str) -> list[str]:
    """A method's comment. That of a public class has the tags that javac -Xdoclint asks for."""
    sentence = f"{column.name}, or {missing} for a key that is not in the table."
    if not table.namespace:
        return [f"/** {sentence} */"]
    tags = [f" * @param {key.name} the table's {key.name}" for key in table.keys]
    return ["/**", f" * Looks up {column.name}.", " *", *tags, f" * @return {sentence}", " */"]


def _members(table: Constants) -> Iterator[str]:
    lookup, positions, arrays = Lookup(table, _WORDS), [], []
    yield f"private {table.name}() {{}}"
    # Classes become files, and d2 and D2 are one file on some systems, so these go by number.
    for number, column in enumerate(table.quantities, 1):
        kind, missing = _WORDS.type_of(column), _WORDS.missing(column)
        yield from ("", *_javadoc(table, column, missing))
        yield f"public static {kind}{column.name}({lookup.parameters}) {{"
        yield f"    int row = rowOf({lookup.arguments});"
        yield from (f"    return row < 0 ? {missing} : Values{number}.ALL[row];", "}")
        arrays += _array(kind, f"Values{number}", list(lookup.values(column, " " * 8)))
    for number, (key, levels) in enumerate(lookup.levels(), 1):
        arrays += _array(_WORDS.type_of(key), f"Levels{number}", filled(levels, " " * 8))
        if key.is_number:  # adding 0.0 makes -0.0 the same key as 0.0
            positions.append(f"Arrays.binarySearch(Levels{number}.ALL, {key.name} + 0.0)")
        else:
            positions.append(f"Arrays.asList(Levels{number}.ALL).indexOf({key.name})")
    if lookup.codes:
        arrays += _array("double", "Codes", filled(lookup.codes, " " * 8))
    yield from ("", f"private static int rowOf({lookup.parameters}) {{")
    yield from (*indented(lookup.finding(positions, "int", "Arrays.binarySearch(Codes.ALL, {})")), "}", *arrays)


def _in_ascii(line: str) -> str:
    """Escape all that is not ASCII, since javac reads a file in the machine's own encoding."""
    return re.sub(
        r"[^\0-\x7f]+", lambda found: "\\u" + found[0].encode("utf-16-be").hex("-", 2).replace("-", "\\u"), line
    )


def _spell(table: Constants) -> Iterator[str]:
    if (table.namespace or "").partition(".")[0] == "java":
        raise InputError("--namespace: Java reserves the packages whose names start with java; choose another name")
    if table.namespace in _PLATFORM or (table.namespace or "").startswith(tuple(f"{name}." for name in _PLATFORM)):
        notes.add(f"Note: Java has packages of its own there, and refuses {table.namespace} if it is one of them.")
    yield from (*block_comment(list(map(_in_ascii, table.header))), "")
    if table.namespace:
        yield from (f"package {table.namespace};", "")
    yield from ("import java.util.Arrays;", "")
    # A public class compiles only in a file of its own name, so it is public only where it must be.
    if table.namespace:
        yield "/** A table of constants. */"
    visibility = "public " if table.namespace else ""
    yield from (f"{visibility}final class {table.name} {{", *indented(list(_members(table))), "}")


# Java reads \u as an escape even in a comment.
write = Language(
    "Java",
    _spell,
    _RESERVED,
    rf"{BLOCK_COMMENT_HAZARD}|(?<=\\)(?=[u\x80-\U0010ffff])",
    has_class=True,
    most_rows=_MOST_ROWS,
    keywords=_KEYWORDS,
)

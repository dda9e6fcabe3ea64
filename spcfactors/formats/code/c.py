"""C: a header with a function for each quantity. It is C99, and C++ too."""

import zlib
from collections.abc import Iterator

from spcfactors.formats.code.constants import BLOCK_COMMENT_HAZARD, Constants, Language, block_comment, filled
from spcfactors.formats.code.lookup import Lookup, Words, indented

_RESERVED = """auto bool break case catch char class const continue default delete do double else enum extern false
float for goto if inline int long namespace new operator private public register restrict return short signed sizeof
static struct switch template this throw true try typedef union unsigned using void volatile while
exp gamma index j0 j1 log max min nan round signal y0 y1 row values codes""".split()
_WORDS = Words("const char *", "INFINITY", "NAN", "NULL")
# They are guarded, since two of these headers may be included together.
_FIND_NUMBER = """\
#ifndef SPCFACTORS_FIND_NUMBER
#define SPCFACTORS_FIND_NUMBER
static inline int spcfactors_find_number(const double *sorted, int count, double key)
{
    int low = 0, high = count;
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (sorted[middle] < key) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < count && sorted[low] <= key ? low : -1;
}
#endif
"""
_FIND_TEXT = """\
#ifndef SPCFACTORS_FIND_TEXT
#define SPCFACTORS_FIND_TEXT
static inline int spcfactors_find_text(const char *const *names, int count, const char *key)
{
    for (int k = 0; key != NULL && k < count; k++) {
        if (strcmp(names[k], key) == 0) {
            return k;
        }
    }
    return -1;
}
#endif
"""


def _array(name: str, is_number: bool) -> str:
    return f"    static const {'double' if is_number else 'char *const'} {name}[] = {{"


def _row_function(lookup: Lookup, name: str) -> Iterator[str]:
    yield from (f"static inline int {name}({lookup.parameters})", "{")
    positions = []
    for key, levels in lookup.levels():
        yield from (_array(f"{key.name}Levels", key.is_number), *filled(levels, " " * 8), "    };")
        kind = "number" if key.is_number else "text"
        positions.append(f"spcfactors_find_{kind}({key.name}Levels, {len(levels)}, {key.name})")
    if lookup.codes:
        yield from (_array("codes", True), *filled(lookup.codes, " " * 8), "    };")
    yield from indented(
        lookup.finding(positions, "const int", f"spcfactors_find_number(codes, {len(lookup.codes)}, {{}})")
    )
    yield "}"


def _spell(table: Constants) -> Iterator[str]:
    lookup, prefix = Lookup(table, _WORDS), f"{table.name.rstrip('_')}_" if table.is_labelled else ""
    # Two tables of one command differ in the command that makes them.
    own = f"spcfactors_{table.name.rstrip('_')}_{zlib.crc32(table.header[-1].encode()):08x}"
    yield from (*block_comment(table.header), "", f"#ifndef {own.upper()}_H", f"#define {own.upper()}_H", "")
    has_text = not all(column.is_number for column in table.columns)
    yield from ("#include <math.h>", *(["#include <string.h>"] if has_text else []), "", _FIND_NUMBER)
    if not all(key.is_number for key in table.keys):
        yield _FIND_TEXT
    yield from _row_function(lookup, f"{own}_row")
    for column in table.quantities:
        missing = _WORDS.missing(column)
        yield from ("", f"/* {missing} for a key that is not in the table. */")
        yield from (f"static inline {_WORDS.type_of(column)}{prefix}{column.name}({lookup.parameters})", "{")
        yield from (_array("values", column.is_number), *lookup.values(column, " " * 8), "    };")
        yield f"    const int row = {own}_row({lookup.arguments});"
        yield from (f"    return row < 0 ? {'(double)' * column.is_number}{missing} : values[row];", "}")
    yield from ("", "#endif")


# ?? starts a trigraph. C99 (5.2.4.1) promises strings of 4,095 characters.
write = Language("C", _spell, _RESERVED, rf"{BLOCK_COMMENT_HAZARD}|(?<=\?)(?=\?)", longest_text=4095)

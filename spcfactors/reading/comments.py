"""The comments of a source file, in which numbers are not read."""

import os
import re
from functools import cache

# What starts a comment that runs to the end of its line. Each pattern stands just after the mark's first character.
_LINE_COMMENTS = {
    "/": r"(?<=/)(?<!:/)/",
    "#": r"(?<=\#)(?<![&\w$].)(?!define|N/A|[0-9a-fA-F]{3,8}[;\"']|[(\[{])",
    "%": r"(?<=%)(?<![^\s,;)\]}\\].)(?<!\d\ .)(?<![^\\]\\.)(?![wWiI][(\[{<]|\w+\ *=\ *\()",
    "-": r"(?<![^\s,;)\]}].)(?<=-)-(?=\ ?[A-Za-z]|\ [^|&<,;\n]{0,400}$)",
    "!": r"(?<![^\s,;)\]}].)(?<=!)(?=\ [A-Za-z])",
    "'": r"(?<![^\s,;)\]}].)(?<=')(?=\ [A-Za-z])",
}
# The marks of each family of languages. A file of any other kind may use them all.
_LANGUAGES = {
    "/": ".c .h .cc .cpp .hpp .cs .java .kt .scala .js .jsx .mjs .cjs .ts .tsx .go .rs .swift .dart .pas .fs",
    "#": ".py .pyx .r .rb .pl .pm .jl .tcl .sh .ps1 .yaml .yml .toml .ex .exs",
    "/#": ".php",
    "-": ".hs .lua .adb .ads",
    "'": ".bas .vb .vbs .cls",
    "!": ".f90 .f95 .f03",
}
_MARKS = {suffix: marks for marks, suffixes in _LANGUAGES.items() for suffix in suffixes.split()}


@cache
def _pattern(marks: str) -> re.Pattern[str]:
    # Quoted text is matched so that a comment's mark inside it is passed over. A mark with more than
    # a few lines' worth of text after it is something else, in a file that is all one line.
    return re.compile(
        rf"""["'/<\#%!-](?:
          (?P<quoted>(?<=")[^"\n]{{0,300}}"|(?<=')(?!\ )[^'\n]{{0,300}}')
        | (?<=/)\*(?:[^*/]|\*(?!/)|/(?!\*))*+\*/
        | (?<=<)!--(?:[^<-]|<(?!!--)|-(?!->))*+-->
        | (?:{"|".join(_LINE_COMMENTS[mark] for mark in marks)}) [^\r\n]{{0,400}}+(?![^\r\n])
        )""",
        re.VERBOSE | re.MULTILINE,
    )


def blanked(text: str, file_name: str) -> str:
    """The text with spaces in the place of its comments. The file's name tells its language."""
    marks = _MARKS.get(os.path.splitext(file_name)[1].lower(), "".join(_LINE_COMMENTS))
    return _pattern(marks).sub(lambda found: found[0] if found.lastgroup else " " * len(found[0]), text)

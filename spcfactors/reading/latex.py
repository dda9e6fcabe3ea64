"""The tabular and longtable environments of a LaTeX source."""

import re
from collections.abc import Iterator

from spcfactors.reading.grid import Grid, Spanning, unspanned
from spcfactors.tabulating.symbols import TOKEN, argument, as_cell, skip_option

# Each environment, with the number of arguments before its first row.
_ENVIRONMENTS = dict.fromkeys(("tabular", "longtable", "array", "supertabular", "tblr", "longtblr", "NiceTabular"), 1)
_ENVIRONMENTS |= dict.fromkeys(("tabular*", "tabularx", "tabulary", "xltabular"), 2)
BEGIN = re.compile(rf"\\begin\s*\{{({'|'.join(map(re.escape, _ENVIRONMENTS))})\}}")
# What may stand between rows, with its number of arguments.
_BETWEEN = dict.fromkeys("hline toprule midrule bottomrule addlinespace endhead endfirsthead".split(), 0)
_BETWEEN |= {"endfoot": 0, "endlastfoot": 0, "cline": 1, "cmidrule": 1, "hhline": 1, "noalign": 1, "specialrule": 3}
_ROW_ENDS = ("\\\\", "\\tabularnewline", "\\cr")
# Extra space after a row, as opposed to a next row that starts with a bracket; and the tokens that it can take.
_SPACING, _LONGEST_SPACING = re.compile(r"\s*\[[-+.\d\s]*(?:[a-z]{2}|\\[a-zA-Z]+)\s*\]"), 12
_UNSET = re.compile(r"\\begin\{(comment|verbatim)\}.*?\\end\{\1\}|\\iffalse\b.*?\\fi\b|(\\[\\%])|%[^\n]*", re.DOTALL)


class _Tokens:
    """A stack of TeX tokens, with the next token last, that tracks the current line number."""

    def __init__(self, text: str, line: int) -> None:
        self.stack: list[str] = TOKEN.findall(text)[::-1]
        self._all, self._counted, self._line = self.stack[::-1], 0, line

    @property
    def line(self) -> int:
        taken = len(self._all) - len(self.stack)
        self._line += sum(token.count("\n") for token in self._all[self._counted : taken])
        self._counted = taken
        return self._line

    def skip_space(self) -> None:
        while self.stack and self.stack[-1].isspace():
            self.stack.pop()

    def skip_arguments(self, count: int) -> None:
        """Skip so many arguments, and the optional ones around them."""
        for remaining in range(count, -1, -1):
            for opener, closer in ("[]", "()"):
                if self.stack[-1:] == [opener] and (remaining or opener == "["):
                    while self.stack and self.stack.pop() != closer:
                        pass
            if remaining:
                argument(self.stack)


def _cell(tokens: _Tokens) -> tuple[Spanning, str]:
    """The next cell, and the token that ended it."""
    stack, text, depth, across, line = tokens.stack, list[str](), 0, 1, None
    while stack:
        if line is None:
            tokens.skip_space()
        at, token = tokens.line, stack.pop() if stack else ""
        if depth == 0 and (token in ("&", "\\end") or token in _ROW_ENDS):
            return Spanning(as_cell("".join(text)), line or at, across), token
        if token[1:] in _BETWEEN and token.startswith("\\"):
            tokens.skip_arguments(_BETWEEN[token[1:]])
        elif token == "\\multicolumn":
            count = "".join(argument(stack)).strip()
            across = int(count) if count.isdecimal() else 1
            argument(stack)
        elif token == "\\multirow":  # the cells under it are written, and empty
            tokens.skip_arguments(2)
        elif token in ("\\begin", "\\end"):  # a table within the cell, used to break its lines
            depth += 1 if token == "\\begin" else -1
            tokens.skip_arguments(2 if token == "\\begin" else 1)
        else:
            depth += (token == "{") - (token == "}")
            text.append(token)
            line = line or at
    return Spanning(as_cell("".join(text)), line or tokens.line, across), "\\end"


def _rows(tokens: _Tokens) -> Iterator[list[Spanning]]:
    row = []
    while True:
        cell, end = _cell(tokens)
        row.append(cell)
        if end != "&":
            yield row
            row = []
            if end == "\\end":
                return
            if tokens.stack[-1:] == ["*"]:
                tokens.stack.pop()
            if _SPACING.match("".join(tokens.stack[:-_LONGEST_SPACING:-1])):
                skip_option(tokens.stack)
            tokens.skip_arguments(0)


def tables(text: str, first: int = 1) -> list[Grid]:
    tokens = _Tokens(_UNSET.sub(lambda found: found[2] or "\n" * found[0].count("\n"), text), first)
    found, title = [], ""
    while tokens.stack:
        token = tokens.stack.pop()
        if token == "\\caption":
            title = as_cell("".join(argument(tokens.stack)))
        elif token == "\\begin" and (name := "".join(argument(tokens.stack))) in _ENVIRONMENTS:
            tokens.skip_arguments(_ENVIRONMENTS[name])
            rows = list(_rows(tokens))
            if name == "array":  # its cells are mathematics, though they have no dollars
                rows = [[cell._replace(text=as_cell(f"${cell.text}$")) for cell in row] for row in rows]
            found.append(Grid(unspanned(rows), title=title))
            title = ""
    return found

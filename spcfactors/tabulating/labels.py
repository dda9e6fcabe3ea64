"""Labels that are made of several parts, and labels from a user's own text."""

import re
from collections.abc import Iterable

from spcfactors.inputs.decimals import shortened
from spcfactors.messages.errors import InputError
from spcfactors.tabulating.blueprint import Label
from spcfactors.tabulating.symbols import as_text

_MATHEMATICS = re.compile(r"((?<!\\)\$(?:\\.|[^\\$])+\$)")


def joined(parts: Iterable[Label | str], separator: str = "") -> Label:
    """Join labels into one. A plain string among them is literal text."""
    pieces: list[Label] = []
    for part in parts:
        if pieces and separator:
            pieces.append(Label(separator))
        pieces += [Label(part)] if isinstance(part, str) else part.pieces
    return pieces[0] if len(pieces) == 1 else Label("".join(piece.plain for piece in pieces), parts=tuple(pieces))


def _formula(text: str) -> Label:
    depth = 0
    for token in re.findall(r"\\.|[{}]", text):
        depth += (token == "{") - (token == "}")
        if depth < 0:
            break
    if depth:
        raise InputError(f"the braces in {shortened(text)} do not match")
    # Unescaped, these would end a table's cell or its line.
    tex = "$" + re.sub(r"(?<!\\)[%#&]", r"\\\g<0>", text[1:-1].strip()) + "$"
    return Label(as_text(tex), tex)


def users(text: str, has_math: bool) -> Label:
    r"""Make a label of a user's text. It is literal, unless `has_math`: then $...$ is mathematics and \$ a dollar."""
    if not has_math:
        return Label(text)
    parts = _MATHEMATICS.split(text)
    if any(re.search(r"(?<!\\)\$", part) for part in parts[::2]):
        raise InputError(f"a $ in {shortened(text)} opens mathematics that is not closed; write a dollar sign as \\$")
    labels = [_formula(part) if k % 2 else Label(part.replace("\\$", "$")) for k, part in enumerate(parts) if part]
    return joined(labels)

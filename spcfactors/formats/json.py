"""JSON, with each number written digit for digit as the other formats show it."""

import json
import re

from spcfactors.formats import Page
from spcfactors.inputs.decimals import show
from spcfactors.tabulating.sheet import Sheet

_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?")


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _value(text: str, numeric: bool) -> str:
    if not text:
        return "null"
    return text if numeric and _NUMBER.fullmatch(text) else _string(text)


def write(sheet: Sheet, page: Page) -> str:
    keys = [_string(heading.key) for heading in sheet.headings]
    rows = (
        ", ".join(f"{key}: {_value(cell, h.numeric)}" for key, h, cell in zip(keys, sheet.headings, row, strict=True))
        for row in zip(*sheet.columns, strict=True)
    )
    parameters = ", ".join(
        f"{_string(name)}: {_value(show(level), not isinstance(level, str))}"
        for name, level in sheet.parameters.items()
    )
    fields = {
        "caption": _string(sheet.caption.plain),
        "definition": _value(" ".join(line.plain for line in sheet.legend), False),
        "parameters": f"{{{parameters}}}",
        "command": _string(page.command),
        "columns": f"[{', '.join(keys)}]",
        "rows": "[" + ",".join(f"\n    {{{row}}}" for row in rows) + "\n  ]",
    }
    return "{\n" + ",\n".join(f'  "{name}": {value}' for name, value in fields.items()) + "\n}\n"

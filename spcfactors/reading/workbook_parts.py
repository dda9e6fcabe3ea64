"""An .xlsx package made safe to load, and what is taken out of it on the way.

openpyxl makes an object for every cell that a merge or a link covers, which can be billions.
"""

import io
import posixpath
import re
import zipfile
from typing import NamedTuple
from xml.etree import ElementTree

from spcfactors.messages.errors import InputError

MAX_UNPACKED_BYTES = 256 * 2**20
_OTHER_KINDS = {
    "content.xml": "this is an OpenDocument file, such as .ods; save it as .xlsx or CSV",
    "word/document.xml": "this is a Word document; copy the table into a spreadsheet or a text file",
    "xl/workbook.bin": "this is a binary .xlsb workbook; save it as .xlsx or CSV",
    "Index/Document.iwa": "this is a Numbers or Pages document; export it as .xlsx or CSV",
}
# Strict Open XML has the same elements under other namespaces (ECMA-376, part 4).
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell\s[^<>]*?ref=["']([^"'<>]+)""")
_RANGES = re.compile(rb"<((?:\w+:)?(?:mergeCells|hyperlinks))\b[^<>]*(?<!/)>.*?</\1>", re.DOTALL)
_PIVOT_CACHES = re.compile(rb"<((?:\w+:)?pivotCaches)>.*?</\1>", re.DOTALL)
_PIVOT_OR_CHART = re.compile(rb"""<(?:\w+:)?Relationship\s[^<>]*/(?:pivotTable|drawing)["'][^<>]*/>""")
_EMPTY_CELL = re.compile(rb'<c r="\w+"(?: s="\d+")?(?: t="n")? ?/>')
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\b(?=[^<>]*\shidden=["'](?:1|true))[^<>]*\sr=["'](\d+)""")


class SheetParts(NamedTuple):
    merged: list[str]
    hidden_rows: frozenset[int]


class Package(NamedTuple):
    data: bytes
    sheets: dict[str, SheetParts]
    # Whether its writer says that the formulas have yet to be calculated.
    awaits_calculation: bool


def _targets(parts: dict[str, bytes], owner: str) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that another refers to."""
    folder, name = posixpath.split(owner)
    found = {}
    for link in ElementTree.fromstring(parts[posixpath.join(folder, "_rels", f"{name}.rels")]):
        path = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
        found[link.attrib["Id"]] = link.attrib["Type"].rpartition("/")[2], path
    return found


def _unpacked(data: bytes) -> dict[str, bytes]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    for member, advice in _OTHER_KINDS.items():
        if member in archive.namelist():
            raise InputError(advice)
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB")
    transitional = rb"http://schemas.openxmlformats.org/\1/2006/"
    return {name: _STRICT.sub(transitional, archive.read(name)) for name in archive.namelist()}


def prepared(data: bytes) -> Package:
    parts = _unpacked(data)
    listed = _targets(parts, "").values() if "_rels/.rels" in parts else ()
    main = next((path for kind, path in listed if kind == "officeDocument"), "xl/workbook.xml")
    book, targets, sheets = ElementTree.fromstring(parts[main]), _targets(parts, main), {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        if link in targets and (path := targets[link][1]) in parts:
            merged, hidden = _MERGE.findall(parts[path]), _HIDDEN_ROW.findall(parts[path])
            sheets[sheet.attrib["name"]] = SheetParts([ref.decode() for ref in merged], frozenset(map(int, hidden)))
            parts[path] = _EMPTY_CELL.sub(b"", _RANGES.sub(b"", parts[path]))
            # Pivot tables and charts hold no cell, and openpyxl fails on some.
            folder, name = posixpath.split(path)
            if (links := posixpath.join(folder, "_rels", f"{name}.rels")) in parts:
                parts[links] = _PIVOT_OR_CHART.sub(b"", parts[links])
    parts[main] = _PIVOT_CACHES.sub(b"", parts[main].replace(b' conformance="strict"', b""))
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    awaits = any(element.get("fullCalcOnLoad") in ("1", "true") for element in book.iterfind("{*}calcPr"))
    return Package(packed.getvalue(), sheets, awaits)

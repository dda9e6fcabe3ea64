"""An .xlsx package cut down to its cells, so that it is safe to load.

openpyxl refuses a workbook for a fault in any part of it, such as a font or a print title. It also makes an object
for every cell that a merge or a link covers, which can be billions.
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
_SHEET_DATA = re.compile(rb"<((?:\w+:)?sheetData)\b(?:[^<>]*/>|.*</\1>)", re.DOTALL)
_ROOT = re.compile(rb"(?:<[?!][^<>]*>|[^<])*<([\w:]+)[^<>]*>")
_COLUMN = re.compile(rb"""<(?:\w+:)?col\s(?=[^<>]*hidden=["'](?:1|true))[^<>]*>""")
_RUN_FONT = re.compile(rb"<((?:\w+:)?)rPr>(.*?)</\1rPr>", re.DOTALL)
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_LAST_COLUMN = 16384
_EMPTY_CELL = re.compile(rb'<c r="\w+"(?: s="\d+")?(?: t="n")? ?/>')
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\b(?=[^<>]*\shidden=["'](?:1|true))[^<>]*\sr=["'](\d+)""")


class SheetParts(NamedTuple):
    merged: list[str]
    hidden_rows: frozenset[int]
    # These count from 0.
    hidden_columns: frozenset[int]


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


def _hidden_columns(sheet: bytes) -> frozenset[int]:
    ends = (sorted(map(int, re.findall(rb"""\b(?:min|max)=["'](\d+)""", column))) for column in _COLUMN.findall(sheet))
    return frozenset(k for pair in ends if pair for k in range(pair[0] - 1, min(pair[-1], _LAST_COLUMN)))


def _only_cells(sheet: bytes) -> bytes:
    root, cells = _ROOT.match(sheet), _SHEET_DATA.search(sheet)
    if not root or not cells:
        return sheet
    return root[0] + _only_superscripts(_EMPTY_CELL.sub(b"", cells[0])) + b"</" + root[1] + b">"


def _only_superscripts(part: bytes) -> bytes:
    """Reduce the font of each run of text to whether it is raised."""

    def font(found: re.Match[bytes]) -> bytes:
        raised = b'<%bvertAlign val="superscript"/>' % found[1] if b"superscript" in found[2] else b""
        return b"<%brPr>%b</%brPr>" % (found[1], raised, found[1])

    return _RUN_FONT.sub(font, part) if b"rPr>" in part else part


def _only_number_formats(styles: bytes) -> bytes:
    old, new = ElementTree.fromstring(styles), ElementTree.Element("styleSheet", xmlns=_MAIN)
    formats = ElementTree.SubElement(new, "numFmts")
    for known in old.iterfind("{*}numFmts/{*}numFmt"):
        ElementTree.SubElement(formats, "numFmt", {key: known.get(key, "0") for key in ("numFmtId", "formatCode")})
    for many, one in (("fonts", "font"), ("borders", "border")):
        ElementTree.SubElement(ElementTree.SubElement(new, many), one)
    ElementTree.SubElement(ElementTree.SubElement(ElementTree.SubElement(new, "fills"), "fill"), "patternFill")
    cell_styles = ElementTree.SubElement(new, "cellXfs")
    for style in old.iterfind("{*}cellXfs/{*}xf"):
        ElementTree.SubElement(cell_styles, "xf", numFmtId=style.get("numFmtId", "0"))
    return bytes(ElementTree.tostring(new))


def prepared(data: bytes) -> Package:
    parts = _unpacked(data)
    listed = _targets(parts, "").values() if "_rels/.rels" in parts else ()
    main = next((path for kind, path in listed if kind == "officeDocument"), "xl/workbook.xml")
    book, targets, sheets = ElementTree.fromstring(parts[main]), _targets(parts, main), {}
    awaits = any(element.get("fullCalcOnLoad") in ("1", "true") for element in book.iterfind("{*}calcPr"))
    plain_book = ElementTree.Element(f"{{{_MAIN}}}workbook")
    for properties in book.iterfind("{*}workbookPr[@date1904]"):
        ElementTree.SubElement(plain_book, properties.tag, date1904=properties.attrib["date1904"])
    plain_sheets = ElementTree.SubElement(plain_book, f"{{{_MAIN}}}sheets")
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        kind, path = targets.get(link, ("", ""))
        if kind != "chartsheet" and path in parts:
            plain_sheets.append(sheet)
            merged = [area.decode() for area in _MERGE.findall(parts[path])]
            hidden_rows = frozenset(map(int, _HIDDEN_ROW.findall(parts[path])))
            sheets[sheet.attrib["name"]] = SheetParts(merged, hidden_rows, _hidden_columns(parts[path]))
            parts[path] = _only_cells(parts[path])
            folder, name = posixpath.split(path)
            parts.pop(posixpath.join(folder, "_rels", f"{name}.rels"), None)
    parts[main] = ElementTree.tostring(plain_book)
    for kind, path in targets.values():
        if kind == "styles" and path in parts:
            parts[path] = _only_number_formats(parts[path])
        elif kind == "sharedStrings" and path in parts:
            parts[path] = _only_superscripts(parts[path])
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in parts.items():
            if not name.startswith("docProps/"):
                archive.writestr(name, content)
    return Package(packed.getvalue(), sheets, awaits)

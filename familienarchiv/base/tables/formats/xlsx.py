"""Office Open XML."""

import datetime
import posixpath
import re
from collections.abc import Iterator
from itertools import islice

from familienarchiv.base.archives import Archive
from familienarchiv.base.tables.formats.markup import END, START, TEXT, events, whole_number, without_prefixes
from familienarchiv.base.tables.formats.number_formats import (
    BUILT_IN,
    Epoch,
    Shown,
    date_parts,
    show_date,
    show_number,
    show_text,
)
from familienarchiv.base.tables.formats.sheet import Sheet
from familienarchiv.base.tables.grid import Allowance, Place, damaged

WORKBOOK = "xl/workbook.xml"
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([1-9]\d{0,8})")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
# More than any program writes into the parts that list sheets, styles and links.
_MOST_ELEMENTS = 500_000


def read_xlsx(archive: Archive) -> Iterator[Sheet]:
    return _Workbook(archive).sheets()


class _Workbook:
    def __init__(self, archive: Archive) -> None:
        self._archive, self._allowance = archive, Allowance()
        self._parts = self._related(WORKBOOK)
        self._epoch = self._read_epoch()
        self._formats = self._read_formats()
        paths = _of_type(self._parts, "sharedStrings") or ["xl/sharedStrings.xml"]
        self._strings = [text for _attributes, text in self._texts(paths[0], "si")]

    def sheets(self) -> Iterator[Sheet]:
        unread = set(self._archive.sizes)
        for name, attributes in self._elements(WORKBOOK):
            if name == "sheet":
                _type, path = self._parts.get(attributes.get("id", ""), ("", ""))
                hidden = attributes.get("state", "visible") != "visible"
                sheet = Sheet(attributes.get("name", ""), self._allowance, hidden=hidden)
                if not hidden:
                    if path not in unread:
                        raise damaged()
                    unread.remove(path)
                    self._fill(sheet, path)
                yield sheet

    def _elements(self, path: str) -> Iterator[tuple[str, dict[str, str]]]:
        starts = (event for event in events(self._archive, path) if event[0] == START)
        for _kind, name, attributes in islice(starts, _MOST_ELEMENTS):
            yield name, without_prefixes(attributes)

    def _related(self, path: str) -> dict[str, tuple[str, str]]:
        """The type and the path or address of everything that a part refers to, by id."""
        folder, name = posixpath.split(path)
        related = {}
        for _name, link in self._elements(f"{folder}/_rels/{name}.rels"):
            target = link.get("Target", "")
            if link.get("TargetMode") != "External":
                beside = posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
                target = beside if beside in self._archive.sizes else target
            related[link.get("Id", "")] = (link.get("Type", "").rpartition("/")[2], target)
        return related

    def _read_epoch(self) -> Epoch:
        epoch = Epoch.EXCEL
        for _name, attributes in self._elements(WORKBOOK):
            if attributes.get("date1904") in ("1", "true"):
                return Epoch.MAC
            if attributes.get("appName") == "Calc":
                epoch = Epoch.LIBRE_OFFICE
        return epoch

    def _read_formats(self) -> list[str]:
        """By the number of a cell's style."""
        codes, used, part = dict(BUILT_IN), [], ""
        for name, attributes in self._elements("xl/styles.xml"):
            if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                part = name
            elif (part, name) == ("numFmts", "numFmt"):
                codes[whole_number(attributes.get("numFmtId"))] = attributes.get("formatCode", "")
            elif (part, name) == ("cellXfs", "xf"):
                used.append(whole_number(attributes.get("numFmtId")))
        return [codes.get(number, "") for number in used]

    def _texts(self, path: str, element: str) -> Iterator[tuple[dict[str, str], str]]:
        """Each such element's attributes, and its text whatever the fonts within."""
        allowance, text, own = Allowance(), _Text(), {}
        for kind, name, attributes in events(self._archive, path):
            if kind == TEXT or name != element:
                text.take(kind, name)
            elif kind == START:
                text, own = _Text(), attributes
            else:
                whole = text.of("t", "text")
                allowance.spend(cells=1, characters=len(whole))
                yield own, whole

    def _fill(self, sheet: Sheet, path: str) -> None:
        related = self._related(path)
        row = column = -1
        cell: dict[str, str] = {}
        text = _Text()
        for kind, name, attributes in events(self._archive, path):
            if kind == TEXT or name not in ("c", "row", "mergeCell", "hyperlink"):
                text.take(kind, name)
            elif kind == END:
                if name == "c":
                    self._put(sheet, (row, column), cell, text)
            elif name == "c":
                cell, text = attributes, _Text()
                row, column = _place(cell["r"]) if "r" in cell else (max(row, 0), column + 1)
            elif name == "row":
                row, column = whole_number(attributes.get("r"), row + 2) - 1, -1
            else:
                _take_range(sheet, name, without_prefixes(attributes), related)
        # Excel repeats a threaded comment as a plain one, below a paragraph about itself.
        comments: dict[str, list[str]] = {}
        for kind, element in (("comments", "comment"), ("threadedComment", "threadedComment")):
            found: dict[str, list[str]] = {}
            for part in _of_type(related, kind)[:1]:
                for attributes, comment in self._texts(part, element):
                    found.setdefault(attributes.get("ref", ""), []).append(comment)
            comments |= found
        for address, thread in comments.items():
            sheet.comment(*_place(address), "\n".join(thread))

    def _put(self, sheet: Sheet, place: Place, cell: dict[str, str], text: "_Text") -> None:
        kind, value = cell.get("t", "n"), text.of("v", "t")
        if value:
            style = whole_number(cell.get("s"))
            code = self._formats[style] if style < len(self._formats) else ""
            sheet.put(*place, self._shown(kind, value, code))
        elif kind == "n" and (formula := text.of("f")):
            # Saved by a program that does not calculate.
            sheet.put(*place, Shown("#N/A"))
            sheet.comment(*place, f"={formula}")

    def _shown(self, kind: str, value: str, code: str) -> Shown:
        try:
            if kind == "n":
                return show_number(float(value), code, self._epoch)
            if kind == "d":
                return show_date(datetime.datetime.fromisoformat(value), date_parts(code))
        except ValueError:
            return Shown(value)
        if kind == "b":
            return Shown("WAHR" if value == "1" else "FALSCH")
        if kind == "s":
            index = whole_number(value)
            if index >= len(self._strings):
                raise damaged()
            value = self._strings[index]
        return Shown(show_text(value, code) if "@" in code else value)


class _Text:
    """Collects text by the element in which it stands."""

    def __init__(self) -> None:
        self._pieces: dict[str, list[str]] = {}
        self._element = ""
        self._phonetic = False

    def take(self, kind: str, name: str) -> None:
        if kind == TEXT:
            if self._element in ("t", "v", "f", "text") and not self._phonetic:
                self._pieces.setdefault(self._element, []).append(name)
        elif name == "rPh":
            self._phonetic = kind == START
        else:
            self._element = name if kind == START else ""

    def of(self, *elements: str) -> str:
        """The text of the first of these that has any."""
        for element in elements:
            if element in self._pieces:
                text = "".join(self._pieces[element])
                return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text
        return ""


def _take_range(
    sheet: Sheet, name: str, attributes: dict[str, str], related: dict[str, tuple[str, str]]
) -> None:
    first, _colon, last = attributes.get("ref", "").partition(":")
    if name == "mergeCell":
        sheet.merge(_place(first), _place(last or first))
    elif attributes.get("id") in related:
        sheet.comment(*_place(first), related[attributes["id"]][1])


def _of_type(related: dict[str, tuple[str, str]], wanted: str) -> list[str]:
    return [path for kind, path in related.values() if kind == wanted]


def _place(address: str) -> Place:
    if not (match := _ADDRESS.fullmatch(address)):
        raise damaged()
    column = 0
    for letter in match[1].upper():
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1

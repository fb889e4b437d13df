"""Writes what has no field of its own as readable lines for the notes."""

import html
import re
from collections.abc import Iterable, Iterator, Mapping

from familienarchiv.base.errors import DomainError
from familienarchiv.base.i18n import gettext as _
from person.gedcom.event_dates import in_words
from person.gedcom.lines import Fate, Node, is_mark, one_line
from person.gedcom.tags import BOOKKEEPING, ESCAPED, KINDS_OF_WEDDING, LABELS

MAX_NOTE_CHARACTERS = 100 * 10**6
NOTE_TAGS = ("NOTE", "SNOTE")
_HTML_BREAK = re.compile(r"<(?:br|/p|/div|/li)\b[^<>]*>", re.I)
_HTML_TAG = re.compile(r"</?[a-z][^<>]*>", re.I)
_ENTITY = re.compile(r"&(?:amp|apos|quot|lt|gt|nbsp|[aouAOU]uml|szlig|#[0-9]{1,6});")
#: Shared notes and sources may cite each other in a circle.
_DEEPEST = 4
#: With an underscore, bookkeeping is what an export in the other version made of it.
FOR_PROGRAMS = frozenset(
    {"MAP", "OBJE", "RESN", "_AMTID", "_GOV", "_LINK", "_LOC", "_MTTAG", "_PHOTO", "_PREF", "_PRIV", "_SENT"}
    | {"_SOSA", "_SOSADABOVILLE", "_STILLBORN", "_WT_OBJE_SORT", "_WT_USER"}
    | {*BOOKKEEPING, *(f"_{tag}" for tag in BOOKKEEPING)}
)
#: Release 0.1.0 had no word for these, and its lines must be found as it wrote them.
_NEWER_LABELS = {"_PROOF": "Nachweis", "_SHAR": "Beteiligt", "_TODO": "Aufgabe", "_WEBTAG": "Internet"} | {
    f"_{tag}": LABELS[tag] for tag in ("AFN", "EXID", "INIL", "POST", "TRAN")
}


def looks_escaped(text: str) -> bool:
    return bool(_HTML_BREAK.search(text) or _ENTITY.search(text))


class FactWriter:
    """With `only_the_rest` it leaves out what has become a record, and what nobody would want to read."""

    def __init__(
        self,
        records: Mapping[str, Node],
        *,
        escapes_html: bool,
        only_the_rest: bool = False,
        is_own_file: bool = False,
    ) -> None:
        self.only_the_rest = only_the_rest
        self.is_own_file = is_own_file
        self.records = records
        self.escapes_html = escapes_html
        self.missing: list[Node] = []
        self._characters = 0

    def follow(self, node: Node, *tags: str) -> Node | None:
        """The record that the line points to. A pointer to nothing is noted in `missing`."""
        record = self.records.get(node.pointer)
        if record is not None and (not tags or record.tag in tags):
            return record
        if node.pointer != "VOID" and (node.pointer or node.value):
            self.missing.append(node)
        return None

    def notes(self, lines: Iterable[str], texts: Iterable[Node]) -> str:
        """The facts, then the free texts. A fact that already stands in a text is not repeated."""
        paragraphs = dict.fromkeys(filter(None, map(self.paragraph, texts)))
        said = {line for paragraph in paragraphs for line in paragraph.split("\n")}
        facts = "\n".join(
            line for line in dict.fromkeys(lines) if line and not said.issuperset(line.split("\n"))
        )
        return "\n\n".join(filter(None, (self._counted(facts), *paragraphs)))

    def fact(self, node: Node, label: str = "", depth: int = 0) -> str:
        """ "Beruf: Tischler, 1920, Kassel", with a line beginning "– " for each further detail."""
        if node.tag in BOOKKEEPING or depth > _DEEPEST or node.fate is Fate.QUIET:
            return ""
        if self.only_the_rest and (node.fate is Fate.STORED or node.tag in FOR_PROGRAMS or is_mark(node)):
            return ""
        if self.only_the_rest:
            label = label or _NEWER_LABELS.get(node.tag, "")
        kind = node.first("TYPE") if node.tag in ("EVEN", "FACT") else None
        label = label or (kind and one_line(kind.value)) or LABELS.get(node.tag) or node.tag.strip("_")
        date, inline = node.first("DATE"), [node.first(tag) for tag in ("PLAC", "PAGE", "PHRASE")]
        parts = (self._value(node), in_words(date), *(one_line(line.value) for line in inline if line))
        summary = ", ".join(filter(None, parts))
        details = self.details(node, skip=(kind, date, *inline), depth=depth)
        if not (summary or details):
            return f"{label}: ja" if kind or node.value.strip() == "Y" else ""
        return "\n".join([f"{label}: {summary}".rstrip(), *details])

    def details(self, node: Node, *, skip: tuple[Node | None, ...], depth: int = 0) -> list[str]:
        """The lines below `node`. Of those in `skip`, whose values are used elsewhere, only what is below."""
        below: list[Node] = []
        for child in node.children:
            below.extend(child.children if child in skip else (child,))
        facts = (self.fact(child, depth=depth + 1) for child in below if child.tag != "_PHRASE")
        return [f"– {fact}" for fact in facts if fact]

    def remarks(self, heading: str, node: Node, *, skip: tuple[Node | None, ...]) -> Iterator[str]:
        """What else is said about an event whose date and place have their own fields."""
        remark = one_line(node.value) if node.value.strip().upper() != "Y" else ""
        details = self.details(node, skip=skip)
        if remark or details:
            yield "\n".join([f"{heading}: {remark}".rstrip(), *details])

    def _value(self, node: Node) -> str:
        if node.tag in NOTE_TAGS:
            return self._note(node)
        if node.tag in ("NO", "_NO"):
            return LABELS.get(node.value.strip(), node.value)
        if node.tag == "TYPE" and self.only_the_rest and (kind := KINDS_OF_WEDDING.get(node.value.upper())):
            return kind
        if not node.pointer:
            return "" if node.value.strip() == "Y" else self.plain(node)
        record = self.follow(node)
        return self._counted(self._title(record)) if record else ""

    def _title(self, record: Node) -> str:
        if record.tag == "OBJE":
            files = [file.text("TITL") or one_line(file.value) for file in record.all("FILE")]
            return ", ".join(filter(None, (record.text("TITL"), *files)))
        title = record.text("TITL") or record.text("ABBR") or one_line(record.text("NAME").replace("/", " "))
        parts = (
            record.text("AUTH"),
            title or one_line(record.value) or record.text("TEXT"),
            record.text("PUBL"),
        )
        return ", ".join(filter(None, parts))

    def paragraph(self, node: Node) -> str:
        """A note or another free text, with its sources."""
        if not (node.pointer or node.children):
            return self.plain(node)
        record = self.records.get(node.pointer, node)
        sources = (f"– {fact}" for source in record.all("SOUR") if (fact := self.fact(source, depth=1)))
        return "\n".join(filter(None, (self._note(node), *sources)))

    def _note(self, node: Node) -> str:
        record = self.follow(node, *NOTE_TAGS) if node.pointer else node
        return self.plain(record) if record else ""

    def plain(self, node: Node) -> str:
        text = node.value
        is_escaped = self.escapes_html or (node.children and node.first(ESCAPED))
        unannounced = is_escaped and _HTML_BREAK.search(text)
        if unannounced or (node.children and node.text("MIME").lower() == "text/html"):
            text = html.unescape(_HTML_TAG.sub("", _HTML_BREAK.sub("\n", text)))
        elif is_escaped:
            text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
        return self._counted(text.strip())

    def _counted(self, text: str) -> str:
        """A shared note is copied to everybody who cites it, so a small file can stand for endless text."""
        self._characters += len(text)
        if self._characters > MAX_NOTE_CHARACTERS:
            message = _("Die Notizen der Datei sind zusammen länger als %(limit)d Millionen Zeichen.")
            raise DomainError("FILE_TOO_LARGE", message % {"limit": MAX_NOTE_CHARACTERS // 10**6})
        return text

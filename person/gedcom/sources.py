"""Reads SOUR records, and the lines that cite them."""

from collections.abc import Iterable

from person.gedcom.drafts import CitationDraft, Rest, SourceDraft
from person.gedcom.facts import NOTE_TAGS, FactWriter
from person.gedcom.keeping import clipped, keep_others, keep_texts
from person.gedcom.lines import Fate, Node, one_line
from person.gedcom.marks import CURATORS, holds_mark, marked_within
from person.gedcom.uids import read_uid

UNTITLED = "Quelle ohne Titel"
#: The slots of a title that the archive gave, and of a source that stood in its citation.
GIVEN_TITLE, INLINE = "given title", "inline"
_LONG, _SHORT, _GIVEN_TITLE_LENGTH = 5000, 500, 200


class SourceReader:
    def __init__(self, writer: FactWriter, records: Iterable[Node]) -> None:
        self.writer = writer
        self.of = {record: self._source(record) for record in records if record.tag == "SOUR"}
        self._inline: dict[str, SourceDraft] = {}

    @property
    def drafts(self) -> list[SourceDraft]:
        return [*self.of.values(), *self._inline.values()]

    def citations(self, node: Node, about: str = "", *, restricted: bool = False) -> list[CitationDraft]:
        """A citation has no visibility of its own, so a marked one is taken only below what is restricted."""
        found = []
        for line in node.children:
            if line.tag != "SOUR" or line.fate is Fate.STORED:
                continue
            if not restricted and line.children and marked_within(line, self.writer.records):
                continue
            if source := self._cited(line):
                found.append(self._citation(line, source, about))
        return found

    def _cited(self, line: Node) -> SourceDraft | None:
        if line.pointer:
            record = self.writer.records.get(line.pointer)
            return self.of.get(record) if record else None
        title = self.writer.plain(line)
        if not title or len(title) > _LONG:
            return None
        if title not in self._inline:
            self._inline[title] = SourceDraft(line, {"title": title}, Rest())
            self._inline[title].rest.keep(INLINE, None, title)
        return self._inline[title]

    def _citation(self, line: Node, source: SourceDraft, about: str) -> CitationDraft:
        line.fate = Fate.STORED
        values, rest, writer = {"about": about}, Rest(), self.writer
        if line.children:
            values["page"] = keep_texts(rest, "PAGE", line.all("PAGE"), writer, _LONG)
            if data := line.first("DATA"):
                data.fate = Fate.STORED
                values["quotation"] = keep_texts(rest, "TEXT", data.all("TEXT"), writer)
                keep_others(rest, data.children, "DATA")
                if not data.children:
                    rest.keep("DATA", None)
            elif not line.pointer:
                values["quotation"] = keep_texts(rest, "TEXT", line.all("TEXT"), writer)
            if notes := line.all(*NOTE_TAGS):
                values["note"] = keep_texts(rest, "NOTE", notes, writer)
            keep_others(rest, line.children)
        return CitationDraft(line, values, rest, source)

    def _source(self, record: Node) -> SourceDraft:
        rest, writer = Rest(), self.writer
        values = {
            name: keep_texts(rest, tag, record.all(tag), writer, _LONG)
            for name, tag in (("title", "TITL"), ("author", "AUTH"), ("publication", "PUBL"))
        }
        values["text"] = keep_texts(rest, "TEXT", record.all("TEXT"), writer) or clipped(record.value.strip())
        values["note"] = keep_texts(rest, "NOTE", record.all(*NOTE_TAGS), writer)
        if not values["title"]:
            said = record.text("ABBR") or one_line(
                values["text"] or values["author"] or values["publication"]
            )
            values["title"] = clipped(said, _GIVEN_TITLE_LENGTH) or UNTITLED
            rest.keep(GIVEN_TITLE, None, values["title"])
        if line := record.first("REPO"):
            line.fate = Fate.STORED
            keeper = writer.follow(line, "REPO") if line.pointer else None
            name = keeper.text("NAME") if keeper else one_line(line.value) or line.text("NAME")
            values["repository"] = clipped(name, _SHORT)
            values["call_number"] = clipped(line.text("CALN"), _SHORT)
            rest.keep("REPO", line, values["repository"])
        if holds_mark(record, writer.records):
            values["visibility"] = CURATORS
        uid = read_uid(record, own=writer.is_own_file)
        keep_others(rest, record.children)
        return SourceDraft(record, values, rest, uid)

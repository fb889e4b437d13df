"""Writes sources, and the lines that cite them."""

import uuid
from collections.abc import Iterable, Sequence

from person.gedcom.export_lines import LineWriter
from person.gedcom.kept import Kept
from person.gedcom.lines import Node
from person.gedcom.pointing import Pointing, documents_in
from person.gedcom.sources import GIVEN_TITLE, INLINE
from person.models import Citation, Source


class SourceWriter:
    def __init__(self, lines: LineWriter, sources: Sequence[Source]) -> None:
        self.lines, self.out = lines, lines.out
        self._sources = {source.pk: source for source in sources}
        self._xrefs: dict[uuid.UUID, str] = {}
        self._written_inline: set[uuid.UUID] = set()
        lines.sources = self._xref

    def cite(self, level: int, citations: Iterable[Citation]) -> None:
        for citation in citations:
            if source := self._sources.get(citation.source_id):
                self._citation(level, citation, source)

    def write(self, *, every_source: bool) -> None:
        for pk, source in self._sources.items():
            if pk in self._xrefs or (every_source and pk not in self._written_inline):
                self._source(source)

    def text(self, level: int, tag: str, text: str, kept: Kept) -> None:
        """A field, as the file's own lines for as long as they say the same."""
        lines, left = kept.split(text, tag)
        if left and tag != "NOTE":
            lines, left = [], text
        self.lines.all(level, lines)
        self.out.text(level, tag, left)

    def _xref(self, pk: uuid.UUID) -> str:
        return self._xrefs.setdefault(pk, f"@S{len(self._xrefs) + 1}@") if pk in self._sources else ""

    def _stays_inline(self, source: Source) -> bool:
        if self.out.modern or INLINE not in source.carried.get("kept", ()):
            return False
        more = (
            source.author,
            source.publication,
            source.repository,
            source.call_number,
            source.text,
            source.note,
        )
        return not (any(more) or source.restricted or source.document_id)

    def _citation(self, level: int, citation: Citation, source: Source) -> None:
        out, kept = self.out, Kept([citation.carried], self.out.version, "SOUR")
        if is_inline := self._stays_inline(source):
            self._written_inline.add(source.pk)
            out.text(level, "SOUR", source.title)
        else:
            out.line(level, "SOUR", self._xref(source.pk))
        self.text(level + 1, "PAGE", citation.page, kept)
        if is_inline and "DATA" not in kept:
            self.text(level + 1, "TEXT", citation.quotation, kept)
        elif citation.quotation or "DATA" in kept or kept.holds("TEXT", ""):
            out.line(level + 1, "DATA")
            self.lines.all(level + 2, kept.lines("DATA"))
            self.text(level + 2, "TEXT", citation.quotation, kept)
        self.lines.all(level + 1, kept.lines())
        self.text(level + 1, "NOTE", citation.note, kept)

    def _source(self, source: Source) -> None:
        out, kept = self.out, Kept([source.carried], self.out.version, "SOUR")
        out.line(0, f"{self._xref(source.pk)} SOUR")
        title = "" if kept.holds(GIVEN_TITLE, source.title) else source.title
        texts = {"TITL": title, "AUTH": source.author, "PUBL": source.publication, "TEXT": source.text}
        for tag, text in texts.items():
            self.text(1, tag, text, kept)
        self._repository(source, kept)
        self.text(1, "NOTE", source.note, kept)
        out.line(1, "UID" if out.modern else "_UID", str(source.pk))
        self.lines.marked(1, kept.lines(), restricted=source.restricted, tag="_RESN")
        key = source.document_id.hex if source.document_id else ""
        if not any(key in documents_in(line) for line in kept.lines()):
            self.lines.all(1, self.lines.album.link(key))

    def _repository(self, source: Source, kept: Kept) -> None:
        line = next(iter(kept.lines("REPO", source.repository)), None)
        if line is None and source.repository:
            record = Node("REPO").having([Node("NAME", source.repository)])
            line = Pointing("REPO", {"record": record, "key": f"named {source.repository}"})
        elif line is None and source.call_number:
            line = Pointing("REPO", {}) if self.out.modern else Node("REPO")
        if line is None:
            return
        if line.text("CALN") != source.call_number:
            former = line.first("CALN")
            now = [Node("CALN", source.call_number)] if source.call_number else []
            line = line.having([*now, *(child for child in line.children if child is not former)])
        self.lines.write(1, line)

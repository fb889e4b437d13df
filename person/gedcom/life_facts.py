"""Reads the lines of a person or a couple that become facts."""

from collections.abc import Collection
from typing import Any

from person.gedcom.drafts import FactDraft, Rest
from person.gedcom.event_dates import read_event_date
from person.gedcom.facts import NOTE_TAGS
from person.gedcom.keeping import clipped, keep_date_and_place, keep_others, keep_texts, keep_worded
from person.gedcom.lines import Fate, Node
from person.gedcom.marks import CURATORS, holds_mark
from person.gedcom.sources import SourceReader
from person.gedcom.tags import CONFIDENTIAL_NOTES, FLIGHT, KINDS_OF_WEDDING, LABELS

#: The slot of the tag that a fact had, if it is not its type.
SPELLING = "tag"
_SAME_AS = {"_MILI": "_MILT"}
_LONGEST = {"name": 255, "value": 5000, "place": 500}


def read_fact(line: Node, types: Collection[str], sources: SourceReader) -> FactDraft | None:
    """None for a line that is no fact, says nothing, or is too long for one. It then stays in the notes."""
    kind = _SAME_AS.get(line.tag, line.tag)
    if kind not in types or line.pointer or line.denied:
        return None
    if not (line.value.strip() or kind == "ADOP" or (line.children and not line.blank)):
        return None
    writer, name = sources.writer, line.first("TYPE")
    value = writer.plain(line) if line.value else ""
    values: dict[str, Any] = {
        "type": kind,
        "name": line.text("TYPE") if name else "",
        "value": "" if value == "Y" else value,
        "place": line.text("PLAC"),
    }
    if values["name"] == CONFIDENTIAL_NOTES or any(len(values[key]) > most for key, most in _LONGEST.items()):
        return None
    line.fate, rest = Fate.STORED, Rest()
    if kind != line.tag:
        rest.keep(SPELLING, line.having(()), kind)
    if name:
        name.fate = Fate.STORED
        said = values["name"]
        if kind == "MARR":
            values["name"] = KINDS_OF_WEDDING.get(said.upper(), said)
        if writer.is_own_file and kind in ("EVEN", "FACT") and said == LABELS[kind]:
            values["name"] = ""  # Version 7 demands a type even where nobody gave one.
        elif name.children or not said or said != values["name"]:
            rest.keep("TYPE", name, values["name"])
        elif (kind, values["name"]) == ("EVEN", FLIGHT):
            values |= {"type": "_FLIGHT", "name": ""}
    date_line = line.first("DATE")
    values["date"] = read_event_date(date_line).value
    keep_date_and_place(rest, "", line, values["date"])
    citations = []
    if any(child.children or child.fate is not Fate.STORED for child in line.children):
        citations = sources.citations(line)
        if holds_mark(line, writer.records):
            values["visibility"] = CURATORS
            citations += sources.citations(line, restricted=True)
        text = keep_texts(rest, "NOTE", line.all(*NOTE_TAGS), writer)
        used = (name, date_line, line.first("PLAC"))
        worded = [detail.removeprefix("– ") for detail in writer.details(line, skip=used)]
        values["note"] = clipped("\n\n".join(filter(None, ("\n".join(worded), text))))
        keep_worded(rest, worded)
        keep_others(rest, line.children)
    return FactDraft(line, values, rest, citations)

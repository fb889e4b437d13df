"""Decides which lines an export can write anew from a field, and keeps the others as they are."""

from collections.abc import Iterable, Sequence

from familienarchiv.base.dates import ArchiveDate
from familienarchiv.base.text import MAX_TEXT_LENGTH
from person.gedcom.drafts import Rest
from person.gedcom.facts import FactWriter
from person.gedcom.lines import Fate, Node, one_line

#: The slot of lines that belong to no field.
OTHERS = "others"
#: The slot of what the notes say about those lines.
WORDED = "worded"
#: The slot that says that the file's own marks restricted the notes.
MARKED_NOTES = "marked notes"
#: The slot that says that carried lines call the child stillborn.
STILLBORN = "stillborn"
#: The slots of what belongs to nobody.
HEAD, RECORDS = "head", "records"
#: Beside a record that had no number, such as a program's list of places.
UNNUMBERED = "unnumbered"
#: The slot that says that an unmarried couple had a family record, and that of a family without a couple.
COUPLE, LONE_FAMILY = "couple", "FAM"


def signature(date: ArchiveDate) -> str:
    return f"{date.date or ''}|{date.precision.value}|{date.end or ''}|{date.detail}"


def clipped(text: str, limit: int = MAX_TEXT_LENGTH) -> str:
    return text if len(text) <= limit else text[: limit - 1] + "…"


def keep_others(rest: Rest, lines: Iterable[Node], slot: str = OTHERS) -> None:
    for line in lines:
        if line.fate is not Fate.STORED:
            rest.keep(slot, line)


def keep_date_and_place(rest: Rest, slot: str, event: Node, date: ArchiveDate) -> None:
    """What stands below a date or a place returns only as long as nobody changes it."""
    if line := event.first("DATE"):
        line.fate = Fate.STORED
        if not date.known or any(child.fate is Fate.OPEN for child in line.children):
            rest.keep(f"{slot}DATE", line, signature(date))
    if line := event.first("PLAC"):
        line.fate = Fate.STORED
        if line.children or not line.value.strip():
            rest.keep(f"{slot}PLAC", line, one_line(line.value))


def keep_texts(
    rest: Rest, slot: str, lines: Sequence[Node], writer: FactWriter, limit: int = MAX_TEXT_LENGTH
) -> str:
    """The text of the lines, for one field."""
    texts = [clipped(writer.paragraph(line), limit) for line in lines]
    for line, text in zip(lines, texts, strict=True):
        line.fate = Fate.STORED
        if len(lines) > 1 or not _is_plain(line, text):
            rest.keep(slot, line, text)
    return clipped("\n\n".join(dict.fromkeys(filter(None, texts))), limit)


def keep_notes(rest: Rest, lines: Sequence[Node], writer: FactWriter, *, every: bool = False) -> None:
    """Of a person or a relationship. One plain note is written anew, unless `every` one is wanted."""
    for line in lines:
        if line.fate is not Fate.STORED:
            line.fate, text = Fate.STORED, writer.paragraph(line)
            if every or len(lines) > 1 or not _is_plain(line, text):
                rest.keep("NOTE", line, text)


def _is_plain(line: Node, text: str) -> bool:
    return bool(text) and not line.children and text == line.value.strip()


def keep_worded(rest: Rest, worded: Iterable[str]) -> None:
    for text in dict.fromkeys(filter(None, worded)):
        rest.keep(WORDED, None, text)

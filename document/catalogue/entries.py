"""What one row of a list of letters says."""

import re
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from document.catalogue.columns import letter_columns
from document.catalogue.merging import fingerprint
from document.models import DocumentKind
from familienarchiv.base.dates import ArchiveDate
from familienarchiv.base.report import ImportReport
from familienarchiv.base.tables.columns import heading_key, note_labels
from familienarchiv.base.tables.dates import DateCells
from familienarchiv.base.tables.identity import digest, key_of
from familienarchiv.base.tables.preview import SheetReport
from familienarchiv.base.tables.table import Row, Table, TableOptions

_LENGTHS = {"signature": 100, "title": 500, "place": 500}
_LONGEST_TAG = 100
# Shorter texts, like "Herzliche Grüße", stand on many cards.
_TELLING_TEXT = 60
_KINDS = {
    heading_key(word): kind
    for kind, words in {
        DocumentKind.LETTER: "Brief, letter",
        DocumentKind.POSTCARD: "Postkarte, Karte, Ansichtskarte, Feldpostkarte, postcard",
        DocumentKind.PHOTO: "Foto, Fotografie, Photographie, Bild, photo, photograph",
        DocumentKind.CERTIFICATE: "Urkunde, Zeugnis, certificate",
        DocumentKind.OTHER: "Anderes Dokument, Anderes, Sonstiges, other, other document",
    }.items()
    for word in words.split(",")
}
_TAG = re.compile(r"\s*(?:„([^“]+)“|([^;,\n]+))")


@dataclass
class Entry:
    row: Row
    #: By the document's field name; only those for which the list has a column.
    values: dict[str, Any]
    tags: list[str]

    @property
    def signature(self) -> str:
        return str(self.values.get("signature", ""))

    @property
    def date(self) -> ArchiveDate:
        date: ArchiveDate = self.values.get("date", ArchiveDate())
        return date

    def keys(self) -> list[str]:
        """For `recognise_rows`: by these a row without a Signatur is known again."""
        row = self.row
        people = digest(row.line("senders"), row.line("receivers"))
        when, title, text = fingerprint(self.date), row.line("title"), row["transcription"]
        about = next((each for each in (row["summary"], text, title) if len(each) > _TELLING_TEXT // 2), "")
        return [
            digest(people, when, title, text, row["summary"], row.line("place"), self.signature),
            digest(people, _date_text(row), title, text, row["summary"], self.signature),
            key_of(text if len(text) > _TELLING_TEXT else ""),
            key_of(people, when, title or "-"),
            key_of(people, about),
            key_of(when, about),
        ]


def read_entries(table: Table, options: TableOptions, report: SheetReport) -> list[Entry]:
    dates = DateCells(map(_date_text, table.rows), options, report)
    labels = note_labels(letter_columns)
    dated = bool({"date", "year"} & table.fields)
    entries = []
    for row in table.rows:
        values: dict[str, Any] = {
            name: row[name] for name in ("summary", "transcription") if name in row.cells
        }
        for name, length in _LENGTHS.items():
            if name in row.cells:
                values[name] = row.fitted(name, labels[name], length, report)
        if dated:
            values["date"] = dates.read(_date_text(row), row.where)
        for part in ("day", "month", "year"):
            if row[part] and (not dated or row[part] not in _date_text(row)):
                row.keep(labels[part], row[part])
        if row["kind"]:
            values["kind"] = _kind(row, labels["kind"])
        entries.append(Entry(row, values, _tags(row, labels["tags"], report)))
    return entries


def read_tags(cell: str) -> list[str]:
    return [name for quoted, plain in _TAG.findall(cell) if (name := " ".join((quoted or plain).split()))]


def _tags(row: Row, label: str, report: ImportReport) -> list[str]:
    names = read_tags(row["tags"])
    if any(len(name) > _LONGEST_TAG for name in names):
        report.warn(row.where, _("Ein Schlagwort ist zu lang und steht deshalb in den Notizen."))
        row.keep(label, row["tags"])
    return [name for name in names if len(name) <= _LONGEST_TAG]


def _date_text(row: Row) -> str:
    day, month, year = (row[part].removesuffix(".0").rstrip(".") for part in ("day", "month", "year"))
    if row["date"]:
        without_year = re.fullmatch(r"\d\d?\. ?(?:\d\d?\.|[^\W\d]+\.?)", row["date"])
        return f"{row['date']} {year}".strip() if without_year else row["date"]
    if month.isdigit():
        return f"{day}.{month}.{year}" if day else f"{month}/{year}"
    return " ".join(filter(None, (day and f"{day}.", month, year)))


def _kind(row: Row, label: str) -> str:
    key = heading_key(row["kind"])
    if key in _KINDS:
        return _KINDS[key]
    row.keep(label, row["kind"])
    return next((kind for word, kind in _KINDS.items() if key.endswith(word)), DocumentKind.OTHER)

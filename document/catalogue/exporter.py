"""Writes all documents as a table that `import_letters` reads back."""

import uuid
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import IO

from django.db.models import F
from django.utils.translation import gettext as _

from document.catalogue.columns import own_columns
from document.catalogue.correspondents import SIDES
from document.catalogue.entries import read_tags
from document.catalogue.merging import Links
from document.catalogue.storing import links_of
from document.models import Document, Tag
from familienarchiv.base.dates import UNKNOWN
from familienarchiv.base.errors import invalid
from familienarchiv.base.tables.writing import write_csv, write_xlsx
from person.mentions import without_mentions
from person.models import Person
from person.sheets.earlier.names import read_names as earlier_names
from person.sheets.names import Name

FORMATS = ("xlsx", "csv")


class PersonCells:
    """How the persons among these links are written into a cell. Namesakes get their years."""

    def __init__(self, links: Iterable[Links]) -> None:
        ids = {pk for each in links for side in SIDES for pk in each[side]}
        persons = list(Person.objects.filter(pk__in=ids))
        namesakes = Counter(person.display_name for person in persons)
        self._names = {person.pk: _name(person, namesakes[person.display_name] > 1) for person in persons}
        self._cells = {pk: name.as_cell() for pk, name in self._names.items()}

    def of(self, ids: Iterable[uuid.UUID]) -> str:
        return "; ".join(sorted(self._cells[pk] for pk in ids if pk in self._cells))

    def were_exported_as(self, cell: str, ids: Iterable[uuid.UUID]) -> bool:
        """By release 0.1.0, which spelt some names otherwise."""
        exported = sorted(name.key for name in earlier_names(cell))
        return exported == sorted(self._names[pk].key for pk in ids if pk in self._names)


def export_letters(*, out: IO[bytes], file_format: str) -> int:
    """Returns the number of documents."""
    check_format(file_format)
    documents = Document.objects.order_by(F("document_date_sort").asc(nulls_last=True), "signature", "pk")
    ids = list(documents.values_list("pk", flat=True))
    columns = own_columns()
    rows = ([cells[column.field] for column in columns] for cells in _cells(documents.iterator(500), ids))
    headings = [column.label for column in columns]
    if file_format == "csv":
        write_csv(out, headings, rows)
    else:
        write_xlsx(out, headings, rows, name=_("Briefe"))
    return len(ids)


def check_format(file_format: str) -> None:
    if file_format not in FORMATS:
        raise invalid(_("Der Name der Datei muss auf .xlsx oder .csv enden."))


def _cells(documents: Iterable[Document], ids: list[uuid.UUID]) -> Iterator[dict[str, str]]:
    links = links_of(ids)
    persons = PersonCells(links.values())
    tags = {
        pk: name if read_tags(name) == [name] else f"„{name}“"
        for pk, name in Tag.objects.values_list("pk", "name")
    }
    for document in documents:
        linked = links[document.pk]
        yield {
            **{name: getattr(document, name) for name in ("signature", "title", "place", "summary", "notes")},
            **{side: persons.of(linked[side]) for side in SIDES},
            "date": "" if document.date == UNKNOWN else document.date.label,
            "transcription": without_mentions(document.transcription),
            "kind": document.get_kind_display(),
            "visibility": document.get_visibility_display(),
            "tags": "; ".join(sorted(tags[pk] for pk in linked["tags"])),
            "archive_id": str(document.pk),
        }


def _name(person: Person, with_years: bool) -> Name:
    years = (person.birth, person.death) if with_years else ()
    if person.first_name or person.last_name or person.birth_name:
        return Name(person.first_name, person.last_name, person.title, person.birth_name, *years)
    return Name(person.display_name, "", "", "", *years)

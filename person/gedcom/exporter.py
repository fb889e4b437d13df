"""Exports all persons and relationships. See docs/gedcom.md."""

import codecs
import shutil
import uuid
import zipfile
from collections.abc import Mapping
from typing import IO

from django.utils import timezone

from familienarchiv.base.dates import ArchiveDate, to_gedcom
from person.gedcom.export_records import RecordWriter
from person.gedcom.gedzip import MAIN_FILE
from person.gedcom.living import without_the_living
from person.gedcom.tags import PROGRAM
from person.gedcom.writer import Version, Writer
from person.models import Person, Relationship


def export_gedcom(*, out: IO[bytes], version: Version = "5.5.1", without_living: bool = False) -> int:
    """Writes UTF-8, and returns the number of persons."""
    persons, edges = _load(without_living)
    _write(out, version, persons, edges, pictures={})
    return len(persons)


def export_gedzip(*, out: IO[bytes], without_living: bool = False) -> int:
    """Writes version 7 and the portraits as a ZIP file, and returns the number of persons."""
    persons, edges = _load(without_living)
    pictures = {}
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for person in persons:
            portrait = person.portrait
            if portrait.name and portrait.storage.exists(portrait.name):
                path = pictures[person.pk] = f"media/{person.pk}.jpg"
                with portrait.open("rb") as source, archive.open(_entry(path), "w") as target:
                    shutil.copyfileobj(source, target)
        with archive.open(_entry(MAIN_FILE), "w") as target:
            _write(target, "7", persons, edges, pictures)
    return len(persons)


def _entry(path: str) -> zipfile.ZipInfo:
    entry = zipfile.ZipInfo(path, timezone.localtime().timetuple()[:6])
    entry.compress_type = zipfile.ZIP_DEFLATED
    return entry


def _load(without_living: bool) -> tuple[list[Person], list[Relationship]]:
    persons = list(Person.objects.order_by("sort_name", "birth_date_sort", "pk"))
    present = {person.pk for person in persons}
    edges = [
        edge
        for edge in Relationship.objects.order_by("from_date_sort", "pk")
        # Somebody may have been added between the two queries.
        if edge.person_id in present and edge.related_person_id in present
    ]
    return (
        without_the_living(persons, edges, timezone.localdate().year) if without_living else (persons, edges)
    )


def _write(
    out: IO[bytes],
    version: Version,
    persons: list[Person],
    edges: list[Relationship],
    pictures: Mapping[uuid.UUID, str],
) -> None:
    out.write(codecs.BOM_UTF8)
    writer = Writer(out, version)
    writer.line(0, "HEAD")
    writer.line(1, "GEDC")
    writer.line(2, "VERS", "7.0" if writer.modern else "5.5.1")
    if not writer.modern:
        writer.line(2, "FORM", "LINEAGE-LINKED")
        writer.line(1, "CHAR", "UTF-8")
    writer.line(1, "SOUR", PROGRAM)
    writer.line(2, "NAME", "Familienarchiv")
    writer.line(1, "DATE", to_gedcom(ArchiveDate.of(timezone.localdate(), "DAY"), version=version)[0])
    writer.line(1, "SUBM", "@U1@")
    writer.line(0, "@U1@ SUBM")
    writer.line(1, "NAME", "Familienarchiv")
    RecordWriter(writer, persons, edges).write(pictures)
    writer.line(0, "TRLR")

"""Builds GEDCOM files for tests, and reads the archive back in a form that can be compared."""

import io
import zipfile
from collections import Counter
from dataclasses import replace

from PIL import Image

from familienarchiv.base.report import ImportReport
from person.gedcom.exporter import export_gedcom
from person.gedcom.importer import import_gedcom
from person.gedcom.lines import read_records
from person.models import MUTUAL_TYPES, CarriedLines, Fact, Person, PersonSource, Relationship, Source
from person.services.persons import PersonValues
from person.services.relationships import RelationshipValues

FAMILY = """
    0 @I1@ INDI | 1 NAME Jürgen /Weiß/ | 1 SEX M | 1 BIRT | 2 DATE 14 MAR 1901 | 2 PLAC Köln
      1 DEAT | 2 DATE 1970 | 1 OCCU Bäcker
    0 @I2@ INDI | 1 NAME Käthe /Müller/ | 1 SEX F | 1 BIRT | 2 DATE ABT 1903
    0 @I3@ INDI | 1 NAME Änne /Weiß/ | 1 SEX F | 1 BIRT | 2 DATE 2 MAY 1930
    0 @I4@ INDI | 1 NAME Otto /Weiß/ | 1 SEX M
    0 @F1@ FAM | 1 HUSB @I1@ | 1 WIFE @I2@ | 1 CHIL @I3@ | 1 CHIL @I4@ | 1 MARR | 2 DATE 3 JUN 1928
"""


def gedcom(body, *, head="1 SOUR AHN | 1 CHAR UTF-8"):
    """Lines may be joined with " | " and indented."""
    lines = f"0 HEAD\n{head}\n{body.strip()}\n0 TRLR\n".replace(" | ", "\n").split("\n")
    return "\n".join(line.lstrip(" ") for line in lines)


def load(content, **options):
    """Takes a whole file as bytes, or the records for `gedcom`."""
    data = content if isinstance(content, bytes) else gedcom(content).encode()
    return import_gedcom(actor=None, file=io.BytesIO(data), file_name="stamm.ged", **options)


def exported(export=export_gedcom, **options):
    out = io.BytesIO()
    export(out=out, **options)
    return out.getvalue()


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def picture(width=30):
    out = io.BytesIO()
    Image.new("RGB", (width, 40), "brown").save(out, "PNG")
    return out.getvalue()


def named(first_name):
    return Person.objects.get(first_name=first_name)


def edges():
    rows = Relationship.objects.values_list(
        "person__first_name", "relation_type", "related_person__first_name"
    )
    return sorted(" ".join(row) for row in rows)


def facts(**which):
    """Such as "OCCU Tischler 1920 Kassel", in their order."""
    found = Fact.objects.filter(**which).order_by("position")
    parts = ((one.type, one.name, one.value, one.date.known and one.date.label, one.place) for one in found)
    return [" ".join(filter(None, each)) for each in parts]


def said(report):
    return "\n".join(f"{warning.where}: {warning.message}" for warning in report.warnings)


def changed(report):
    return dict(+report.created), dict(+report.updated)


def contents():
    """Without the place among siblings, which an export renumbers where dates decide."""
    persons = {person.pk: replace(PersonValues.of(person), birth_order=0) for person in Person.objects.all()}
    links = {}
    for edge in Relationship.objects.all():
        ends = (edge.person_id, edge.related_person_id)
        key = edge.relation_type, frozenset(ends) if edge.relation_type in MUTUAL_TYPES else ends
        links[key] = RelationshipValues.of(edge)
    return persons, links


def empty_archive():
    PersonSource.objects.all().delete()
    Relationship.objects.all().delete()
    Person.objects.all().delete()
    Source.objects.all().delete()
    CarriedLines.objects.all().delete()


def statements(data):
    """Each line of an export with the tags above it, such as "INDI.OCCU.DATE 1920". A pointer reads "@"."""
    found = Counter()

    def walk(line, above):
        found[f"{above}{line.tag} {'@' if line.pointer else line.value}".strip()] += 1
        for child in line.children:
            walk(child, f"{above}{line.tag}.")

    for record in read_records(data.decode("utf-8-sig"), ImportReport())[1:]:
        walk(record, "")
    return found


def lost(content, export):
    data = content if isinstance(content, bytes) else gedcom(content).encode()
    return sorted(statements(data) - statements(export))


def modern(body):
    return gedcom(body, head="1 GEDC | 2 VERS 7.0 | 1 SOUR AHN").encode()

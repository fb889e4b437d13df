"""Pictures and PDFs in a ZIP become documents, and leave again."""

import io
import zipfile

import pytest
from django.core.files.base import ContentFile

from document.models import Document, Scan
from document.services.documents import delete_document
from document.services.scans import add_scan
from familienarchiv.account.models import Change
from familienarchiv.site.chronik.imports import undo_import
from person.gedcom.exporter import export_gedzip
from person.models import Source
from person.services.sources import source_of_document
from tests.document.scan_files import pdf
from tests.factories import make_document
from tests.person.gedcom.files import (
    changed,
    empty_archive,
    exported,
    gedcom,
    load,
    named,
    picture,
    said,
    zipped,
)

pytestmark = pytest.mark.django_db

TREE = r"""
    0 @I1@ INDI | 1 NAME Otto | 1 DEAT Y | 1 OBJE @O1@ | 1 OBJE | 2 FILE https://example.org/a.jpg
      1 BURI | 2 RESN privacy | 2 OBJE | 3 FILE C:\Bilder\grab.png
    0 @I2@ INDI | 1 NAME Ida | 1 OBJE @O1@ | 1 SOUR @S1@
    0 @O1@ OBJE | 1 FILE bilder/paar.png | 2 TITL Am Hafen | 1 NOTE um 1900
    0 @S1@ SOUR | 1 TITL Urkunde | 1 OBJE | 2 FILE urkunde.pdf
"""


@pytest.fixture
def package():
    files = {"bilder/paar.png": picture(), "grab.png": picture(50), "urkunde.pdf": pdf(1)}
    return zipped({"stamm.ged": gedcom(TREE), **files})


def shelf():
    return {
        one.title: (one.kind, one.restricted, sorted(person.first_name for person in one.shown_persons.all()))
        for one in Document.objects.all()
    }


EXPECTED = {
    "Am Hafen": ("PHOTO", False, ["Ida", "Otto"]),
    "grab": ("PHOTO", True, ["Otto"]),
    "urkunde": ("OTHER", False, []),
}


def test_files_become_documents_of_their_persons_and_sources(package):
    assert load(package, dry_run=True).created["documents"] == 3
    load(package)
    assert shelf() == EXPECTED
    assert (Source.objects.get().document.title, Document.objects.get(title="Am Hafen").notes) == (
        "urkunde",
        "um 1900",
    )
    assert list(Change.objects.filter(part_of=None).values_list("action", flat=True)) == ["IMPORTED"]
    assert changed(load(package)) == ({}, {})


def test_a_plain_file_says_that_its_pictures_are_missing_and_a_zip_brings_them_later(package):
    assert "3 Bilder oder Dokumente" in said(load(TREE))
    load(package)
    assert (shelf(), Source.objects.get().document.title) == (EXPECTED, "urkunde")


def test_what_a_curator_removed_stays_so(package):
    load(package)
    delete_document(actor=None, document_id=Document.objects.get(title="grab").pk)
    Document.objects.get(title="Am Hafen").shown_persons.remove(named("Ida"))
    assert changed(load(package)) == ({}, {})
    assert shelf()["Am Hafen"][2] == ["Otto"]


def test_they_go_with_their_import_and_can_come_again(package, curator):
    load(package)
    undo_import(actor=curator, change_id=Change.objects.get(action="IMPORTED").pk)
    assert shelf() == {}
    load(package)
    assert shelf() == EXPECTED


def test_documents_leave_in_a_gedzip_byte_for_byte(package):
    load(package)
    for title, width in (("Von Hand", 70), ("Brief", 80)):
        add_scan(
            actor=None, document_id=make_document(title).pk, file=ContentFile(picture(width), name="a.png")
        )
    Document.objects.get(title="Von Hand").shown_persons.add(named("Ida"))
    source_of_document(actor=None, document_id=Document.objects.get(title="Brief").pk)
    before, data = set(Scan.objects.values_list("sha256", flat=True)), exported(export_gedzip)
    assert "bilder/paar.png" in zipfile.ZipFile(io.BytesIO(data)).namelist()
    assert changed(load(data)) == ({}, {})
    empty_archive()
    Document.objects.all().delete()
    load(data)
    assert set(Scan.objects.values_list("sha256", flat=True)) == before
    assert shelf()["Von Hand"] == ("PHOTO", False, ["Ida"])
    assert Document.objects.get(visibility="CURATORS").shown_persons.get() == named("Otto")


def test_no_document_leaves_without_the_living(package):
    load(package)
    names = zipfile.ZipFile(io.BytesIO(exported(export_gedzip, without_living=True))).namelist()
    assert sorted(names) == ["gedcom.ged", f"media/{named('Otto').pk}.jpg"]


def test_a_mark_restricts_a_document_that_the_archive_has_unless_a_curator_opens_it():
    tree = "0 @I1@ INDI | 1 NAME Otto | 1 BURI | 2 OBJE | 3 FILE grab.png"
    unmarked, marked = (
        zipped({"stamm.ged": gedcom(text), "grab.png": picture()})
        for text in (tree, f"{tree} | 2 RESN privacy")
    )
    load(unmarked)
    load(marked)
    assert Document.objects.get().restricted
    Document.objects.update(visibility="FAMILY")
    load(marked)
    assert not Document.objects.get().restricted


def test_a_picture_that_is_marked_elsewhere_becomes_no_portrait():
    tree = """0 @I1@ INDI | 1 NAME Otto | 1 OBJE | 2 FILE a.png
        0 @I2@ INDI | 1 NAME Ida | 1 OBJE | 2 FILE kopie.png | 2 RESN privacy"""
    load(zipped({"stamm.ged": gedcom(tree), "a.png": picture(), "kopie.png": picture()}))
    assert (Document.objects.get().restricted, bool(named("Otto").portrait)) == (True, False)


@pytest.mark.parametrize("lines", ["1 OBJE @O1@ | 2 RESN privacy", "1 DEAT Y | 2 OBJE @O1@ | 2 RESN privacy"])
def test_a_picture_on_any_marked_line_is_restricted_and_the_persons(lines):
    tree = f"0 @I1@ INDI | 1 NAME Otto | {lines} | 0 @O1@ OBJE | 1 FILE a.png"
    load(zipped({"stamm.ged": gedcom(tree), "a.png": picture()}))
    assert (shelf(), bool(named("Otto").portrait)) == ({"a": ("PHOTO", True, ["Otto"])}, False)
    assert exported().count(b"FILE a.png") == 1


def test_a_portrait_is_withdrawn_with_the_document_that_it_shows(package):
    load(package)
    assert named("Ida").portrait
    photo = Document.objects.get(title="Am Hafen")
    photo.visibility = "CURATORS"
    photo.save()
    load(package)
    assert not named("Ida").portrait

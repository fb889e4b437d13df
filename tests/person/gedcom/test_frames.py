"""Frames leave in a GEDZIP as CROP, recordings as files, and both come back."""

import io
import zipfile

import pytest
from PIL import Image

from document.models import Document, Face, Scan
from document.queries.faces import faces_of
from document.services.faces import FaceValues, update_face
from document.services.pages import rotate_page
from document.services.recordings import add_recording
from document.services.scans import add_scan
from familienarchiv.account.models import Change
from familienarchiv.base.pictures import upright_size
from familienarchiv.site.chronik.imports import undo_import
from person.gedcom.exporter import export_gedzip
from person.models import Person
from tests.document.faces import BLUE, RED, colour_within, make_photo, name, patches
from tests.document.scan_files import saved, upload
from tests.document.sounds import wav
from tests.factories import make_document, make_person
from tests.person.gedcom.files import changed, empty_archive, exported, gedcom, load, named, zipped

pytestmark = pytest.mark.django_db

TREE = """
    0 @I1@ INDI | 1 NAME Otto | 1 OBJE @O1@ | 2 CROP | 3 TOP 40 | 3 LEFT 30 | 3 HEIGHT 60 | 3 WIDTH 60
    0 @I2@ INDI | 1 NAME Ida | 1 OBJE @O1@ | 2 CROP | 3 TOP 80 | 3 LEFT 210
    0 @I3@ INDI | 1 NAME Uwe | 1 OBJE @O1@ | 2 CROP | 3 TOP 900 | 3 LEFT 10
    0 @O1@ OBJE | 1 FILE paar.png | 2 FORM image/png
"""


def frames():
    return {
        face.person.first_name: tuple(round(edge, 2) for edge in face.frame) for face in Face.objects.all()
    }


def text_in(package):
    return " ".join(zipfile.ZipFile(io.BytesIO(package)).read("gedcom.ged").decode().split())


def sideways():
    exif = Image.Exif()
    exif[0x0112] = 6
    return exif.tobytes()


def test_a_crop_becomes_a_frame_and_a_portrait_and_leaves_as_it_came_or_as_it_is_now(curator):
    load(zipped({"stamm.ged": gedcom(TREE), "paar.png": saved(patches())}))
    assert frames() == {"Otto": RED, "Ida": (0.7, 0.4, 1, 1)}
    assert colour_within(Image.open(named("Otto").portrait), (0, 0, 1, 1)) == "red"
    assert "2 CROP 3 TOP 80 3 LEFT 210 0 " in text_in(exported(export_gedzip)).replace("210 1 ", "210 0 ")

    ida = named("Ida")
    values = FaceValues(box=BLUE, person_id=ida.pk)
    update_face(
        actor=curator, document_id=Document.objects.get().pk, face_id=ida.faces.get().pk, values=values
    )
    text = text_in(exported(export_gedzip))
    assert (text.count("2 CROP"), text.count("3 TOP 80 3 LEFT 210 3 HEIGHT 60 3 WIDTH 60")) == (3, 1)


def test_frames_keep_no_import_from_being_taken_back(curator):
    load(zipped({"stamm.ged": gedcom(TREE), "paar.png": saved(patches())}))
    Face.objects.create(page=Face.objects.first().page, frame=[0, 0, 0.1, 0.1])
    undo_import(actor=curator, change_id=Change.objects.get(action="IMPORTED").pk)
    assert (Document.objects.count(), Person.objects.count()) == (0, 0)


def test_frames_and_recordings_go_round(curator):
    anna, karl = make_person("Anna Berg"), make_person("Karl Berg")
    photo = make_photo(content=saved(patches(), "JPEG", exif=sideways()))
    rotate_page(actor=curator, document_id=photo.pk, page_id=photo.pages.get().pk, quarter_turns=-1)
    name(curator, photo, RED, anna)
    second = add_scan(actor=None, document_id=photo.pk, file=upload("b.png", saved(patches())))
    name(curator, photo, BLUE, karl, page=second.pages.get())
    tape = make_document("Tonband", kind="RECORDING")
    tape.shown_persons.add(anna)
    add_recording(actor=curator, document_id=tape.pk, file=wav())
    before, checksums = frames(), set(Scan.objects.values_list("sha256", flat=True))
    assert before == {"Anna": (0.5, 0.1, 0.8, 0.3), "Karl": BLUE}

    package = exported(export_gedzip)
    assert changed(load(package)) == ({}, {})
    Document.objects.all().delete()
    empty_archive()
    load(package)
    assert (frames(), set(Scan.objects.values_list("sha256", flat=True))) == (before, checksums)
    assert Document.objects.get(kind="RECORDING").shown_persons.get() == named("Anna")
    assert [face.label for face in faces_of(named("Karl").faces.get().page.document_id)] == ["Karl Berg"]
    assert not Person.objects.exclude(portrait="").exists()


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "TIFF", "HEIF"])
def test_pixels_are_those_of_the_upright_picture(kind):
    assert upright_size(io.BytesIO(saved(patches(), kind, exif=sideways()))) == (200, 300)

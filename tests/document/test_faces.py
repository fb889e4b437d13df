"""Frames and names on photos, and all that can happen to them."""

import io
from dataclasses import replace

import pytest
from PIL import Image

from document.models import Document, Face, Page
from document.queries.documents import get_document
from document.queries.faces import faces_of
from document.queries.pages import open_page_image
from document.services.cropping import crop_page, cut_page
from document.services.documents import DocumentValues, delete_document, update_document
from document.services.examining import ask_for_faces
from document.services.faces import FaceValues, remove_face, update_face
from document.services.pages import rotate_page
from document.services.portraits import portrait_from_face
from document.services.prints import separate_prints
from document.services.regrouping import join_documents, move_page_to, split_document
from document.services.stalled import resume_stalled_work
from familienarchiv.account.models import Change
from familienarchiv.account.services.users import set_own_person
from familienarchiv.account.services.visibility import set_visibility
from familienarchiv.site.chronik.restore import restore_record
from familienarchiv.site.chronik.undo import undo_change
from familienarchiv.site.erasing.service import erase
from familienarchiv.site.erasing.traces import lines_naming
from person.models import Person
from person.queries.search import person_called
from person.services.merge import merge_persons
from person.services.persons import delete_person
from person.services.portraits import crop_portrait, set_portrait
from tests.document.faces import (
    BLUE,
    RED,
    colour_within,
    flatbed,
    group_photo,
    labels,
    make_photo,
    name,
    packet,
    patches,
    shown,
    working_group,
)
from tests.document.regrouped import restrict, take_back
from tests.document.scan_files import saved
from tests.factories import make_person, relate
from tests.jobs import run_jobs
from tests.support import error_of, form_data, html, raises_code, text_of

pytestmark = pytest.mark.django_db

OPEN = "Noch ohne Namen"


@pytest.fixture
def anna():
    return make_person("Anna Berg", "1.2.1900", sex="F")


@pytest.fixture
def karl():
    return make_person("Karl Berg", "1895")


@pytest.fixture
def photo(curator, anna, karl):
    photo = make_photo(date="Juli 1923")
    name(curator, photo, RED, anna)
    name(curator, photo, BLUE, karl)
    return photo


def colours(photo):
    """What lies under each name's frame, on the pages as they are shown."""
    Page.objects.update(seeks_faces=False)
    run_jobs()
    return {
        face.label: colour_within(Image.open(open_page_image(face.page_id)), face.box)
        for face in faces_of(photo.pk)
    }


def restore(actor, record_id):
    line = Change.objects.filter(action="DELETED", subject_id=record_id).latest("created_at")
    restore_record(actor=actor, change_id=line.pk)


def edit(actor, photo, **changes):
    values = replace(DocumentValues.of(get_document(photo.pk)), **changes)
    update_document(actor=actor, document_id=photo.pk, values=values)


def test_faces_are_found_once_the_photo_stands_upright_and_nobody_is_guessed(curator, anna):
    photo = make_photo(image=group_photo().rotate(180), seeks=True)
    photo.shown_persons.add(anna)
    rotate_page(actor=curator, document_id=photo.pk, page_id=photo.pages.get().pk, quarter_turns=2)
    run_jobs()
    assert labels(photo) == [OPEN] * 3
    assert [round(face.box[1], 1) for face in faces_of(photo.pk)] == [0.1] * 3


def test_a_name_in_the_file_is_linked_only_if_it_fits_one_person(as_curator, anna, karl):
    make_person("Karl Berg", "1930")
    exif = Image.Exif()
    exif[0x0132] = "2024:05:06 10:00:00"
    regions = [("Berg, Anna", RED), ("Karl Berg", BLUE), ("Anna", (0.92, 0, 1, 0.1))]
    content = saved(patches(), "JPEG", xmp=packet(working_group(*regions)), exif=exif)
    photo = make_photo(content=content)
    # As after an upgrade: it waits, and no job is queued.
    photo.pages.update(seeks_faces=True)
    resume_stalled_work()
    run_jobs()

    assert (labels(photo), shown(photo)) == (["Anna Berg", OPEN, OPEN], ["Anna Berg"])
    assert not get_document(photo.pk).date.known
    form = html(as_curator.get(f"/dokumente/{photo.pk}/gesichter/")).select_one("#naming")
    assert "In der Datei steht: „Karl Berg“" in text_of(form)
    assert [text_of(offer) for offer in form.select("[name=offered]")] == [
        "Karl Berg * 1895",
        "Karl Berg * 1930",
    ]
    as_curator.post(form["action"], form_data(form) | {"offered": karl.pk})
    assert shown(photo) == ["Anna Berg", "Karl Berg"]


def test_half_a_name_or_a_placeholder_is_linked_to_nobody():
    hans = make_person(first_name="Hans-Peter", last_name="von Berg", title="Dr.")
    oma, eva = make_person("Oma"), make_person("Eva Lind", birth_name="Roth")
    make_person("Unbekannt")
    for guess in ("Hans-Peter", "von Berg", "Dr. Berg", "Hans von", "Lind-Roth", "Unbekannt", ""):
        assert person_called(guess) is None, guess
    assert [person_called(full) for full in ("Berg, Hans", "Oma", "Eva Roth")] == [hans.pk, oma.pk, eva.pk]


def test_a_name_on_two_faces_or_one_that_was_removed_is_only_offered(curator, anna, karl):
    regions = [("Anna Berg", RED), ("Karl Berg", BLUE), ("Berg, Karl", (0.92, 0, 1, 0.1))]
    photo = make_photo(content=saved(patches(), "JPEG", xmp=packet(working_group(*regions))), seeks=True)
    assert labels(photo) == ["Anna Berg", OPEN, OPEN]
    remove_face(actor=curator, document_id=photo.pk, face_id=anna.faces.get().pk)
    ask_for_faces(document_id=photo.pk, page_id=photo.pages.get().pk)
    run_jobs()
    assert (faces_of(photo.pk)[0].name_in_file, shown(photo)) == ("Anna Berg", [])


def test_frames_stay_on_their_faces_through_turns_and_crops(curator, photo):
    ids = {"actor": curator, "document_id": photo.pk, "page_id": photo.pages.get().pk}
    both, boxes = {"Anna Berg": "red", "Karl Berg": "blue"}, [face.box for face in faces_of(photo.pk)]
    rotate_page(**ids, quarter_turns=1)
    assert colours(photo) == both
    crop_page(**ids, corners=[0.06, 0.05, 0.98, 0.15, 0.94, 0.9, 0.02, 0.8])
    assert colours(photo) == both
    crop_page(**ids, corners=[0.5, 0, 1, 0, 1, 1, 0.5, 1])
    assert colours(photo) == {"Karl Berg": "blue"}

    drawn = name(curator, photo, faces_of(photo.pk)[0].box, asked=True)
    assert drawn.frame == pytest.approx(BLUE, abs=0.001)
    take_back(curator, "FACE_ASKED")
    take_back(curator, "PAGE_CROPPED")
    take_back(curator, "PAGE_CROPPED")
    rotate_page(**ids, quarter_turns=-1)
    assert [face.box for face in faces_of(photo.pk)] == boxes


def test_names_follow_their_frames_through_a_cut_a_split_and_back(curator, photo):
    cut_page(actor=curator, document_id=photo.pk, page_id=photo.pages.get().pk)
    _first, second = split_document(actor=curator, document_id=photo.pk, before_pages=[2])
    assert (colours(photo), shown(photo)) == ({"Anna Berg": "red"}, ["Anna Berg"])
    assert (colours(second), shown(second)) == ({"Karl Berg": "blue"}, ["Karl Berg"])
    take_back(curator, "DOCUMENT_SPLIT")
    take_back(curator, "PAGE_CUT")
    assert colours(photo) == {"Anna Berg": "red", "Karl Berg": "blue"}


def test_taking_back_a_join_leaves_who_had_no_frame(curator, photo, anna):
    other = make_photo("Anderes", patches((90, 60)))
    other.shown_persons.add(anna)
    join_documents(actor=curator, document_id=other.pk, other_ids=[photo.pk])
    assert labels(other) == ["Anna Berg", "Karl Berg"]
    take_back(curator, "DOCUMENTS_JOINED")
    assert (shown(other), labels(photo)) == (["Anna Berg"], ["Anna Berg", "Karl Berg"])


def test_each_step_of_naming_is_one_line_that_can_be_taken_back(curator, photo, anna, as_curator):
    face, otto = anna.faces.get(), make_person("Otto Lind")
    ids = {"actor": curator, "document_id": photo.pk, "face_id": face.pk}
    update_face(**ids, values=FaceValues(box=RED, person_id=otto.pk))
    assert shown(photo) == ["Karl Berg", "Otto Lind"]
    assert "hat auf „Am Strand“ Otto Lind erkannt" in text_of(html(as_curator.get("/chronik/")))
    remove_face(**ids)
    assert shown(photo) == labels(photo) == ["Karl Berg"]

    assert take_back(curator, "FACE_REMOVED") == take_back(curator, "FACE_NAMED") == ""
    assert shown(photo) == labels(photo) == ["Anna Berg", "Karl Berg"]
    take_back(curator, "FACE_NAMED")
    assert shown(photo) == labels(photo) == ["Anna Berg"]


def test_who_is_taken_out_in_the_form_loses_the_frame_until_that_is_undone(curator, photo, karl):
    edit(curator, photo, shown_person_ids=(karl.pk,))
    assert labels(photo) == [OPEN, "Karl Berg"]
    undo_change(actor=curator, change_id=Change.objects.latest("created_at").pk)
    assert labels(photo) == ["Anna Berg", "Karl Berg"]


def test_frames_survive_a_merge_a_deletion_and_their_undoing(curator, photo, anna):
    twin = make_person("Anni Berg")
    merge_persons(actor=curator, person_id=twin.pk, other_id=anna.pk)
    assert labels(photo) == ["Anni Berg", "Karl Berg"]
    restore(curator, anna.pk)
    delete_person(actor=curator, person_id=anna.pk)
    assert labels(photo) == [OPEN, "Karl Berg"]
    delete_document(actor=curator, document_id=photo.pk)
    restore(curator, anna.pk)
    restore(curator, photo.pk)
    assert labels(photo) == ["Anna Berg", "Karl Berg"]


def test_erasing_a_person_leaves_a_nameless_frame(admin, photo, anna):
    face = Face.objects.create(page=photo.pages.get(), frame=[0.92, 0, 1, 0.1], name_in_file="Tante Anna")
    values = FaceValues(box=face.frame, person_id=anna.pk)
    update_face(actor=admin, document_id=photo.pk, face_id=face.pk, values=values)
    delete_person(actor=admin, person_id=anna.pk)
    erase(actor=admin, record_id=anna.pk)
    assert labels(photo) == [OPEN, "Karl Berg", OPEN]
    assert not lines_naming({str(anna.pk), "Anna"}).exists()


def portrait_of(actor, photo, person):
    return portrait_from_face(actor=actor, document_id=photo.pk, face_id=person.faces.get().pk).portrait


def test_erasing_a_photo_takes_its_portraits(
    admin, photo, anna, settings, django_capture_on_commit_callbacks
):
    assert colour_within(Image.open(portrait_of(admin, photo, anna)), (0.3, 0.3, 0.7, 0.7)) == "red"
    crop_portrait(actor=admin, person_id=anna.pk, crop=(0, 0, 0.5, 0.5))
    face_id = anna.faces.get().pk
    delete_document(actor=admin, document_id=photo.pk)
    with django_capture_on_commit_callbacks(execute=True):
        erase(actor=admin, record_id=photo.pk)
    assert not Person.objects.get(pk=anna.pk).portrait
    assert not [path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()]
    assert not lines_naming({str(face_id), str(photo.pk)}).exists()


def test_a_restricted_photo_gives_no_portrait(curator, photo, anna):
    portrait_of(curator, photo, anna)
    restrict(curator, photo)
    assert not Person.objects.get(pk=anna.pk).portrait
    with raises_code("VALIDATION_ERROR"):
        portrait_of(curator, photo, anna)
    take_back(curator, "VISIBILITY_SET")
    assert Person.objects.get(pk=anna.pk).portrait

    hidden = make_photo("Verborgen", patches((90, 60)), visibility="CURATORS")
    move_page_to(actor=curator, document_id=photo.pk, page_id=photo.pages.get().pk, target_id=hidden.pk)
    assert not Person.objects.get(pk=anna.pk).portrait


def test_a_portrait_is_hidden_with_the_photo_that_its_face_has_gone_to(curator, photo, karl):
    portrait_of(curator, photo, karl)
    crop_portrait(actor=curator, person_id=karl.pk, crop=(0, 0, 0.5, 0.5))
    cut_page(actor=curator, document_id=photo.pk, page_id=photo.pages.get().pk)
    _first, second = split_document(actor=curator, document_id=photo.pk, before_pages=[2])
    assert Person.objects.get(pk=karl.pk).portrait
    restrict(curator, second)
    assert not Person.objects.get(pk=karl.pk).portrait


def test_the_chronik_brings_back_no_portrait_of_a_restricted_photo(curator, photo, anna, karl):
    for person in (anna, karl):
        portrait_of(curator, photo, person)
    set_portrait(actor=curator, person_id=anna.pk, file=None)
    removal = Change.objects.latest("created_at")
    delete_person(actor=curator, person_id=karl.pk)
    restrict(curator, photo)
    undo_change(actor=curator, change_id=removal.pk)
    restore(curator, karl.pk)
    assert [person.portrait.name for person in Person.objects.all()] == ["", ""]


def test_a_reader_sees_names_with_age_and_kinship_and_nothing_of_the_restricted(
    curator, reader, as_reader, photo, anna, karl
):
    relate(anna, "PARENT_OF", child := make_person("Lena Berg"))
    set_own_person(user=reader, person_id=child.pk)
    name(curator, photo, (0.4, 0, 0.5, 0.1), asked=True)
    Face.objects.create(page=photo.pages.get(), frame=[0.5, 0.8, 0.6, 0.9])
    Face.objects.filter(person=None).update(name_in_file="Karl")
    set_visibility(actor=curator, model=Person, ids=[karl.pk], visibility="CURATORS")

    for address in (f"/dokumente/{photo.pk}/", f"/fotos/{photo.pk}/"):
        page = html(as_reader.get(address))
        names = [text_of(line) for line in page.select(".pictured li")]
        assert names == ["Anna Berg 23 Jahre alt deine Mutter", "Wer ist das?"]
        assert len(page.select(".faces rect")) == 2
        assert "Karl" not in str(page)
        assert "noch keine Abschrift" not in text_of(page)
    listed = as_reader.get(f"/api/documents/{photo.pk}/faces").json()["items"]
    assert [(face["personId"], face["nameInFile"]) for face in listed] == [(str(anna.pk), ""), (None, "")]
    assert Image.open(io.BytesIO(as_reader.get(listed[0]["imageUrl"]).content)).format == "JPEG"
    assert as_reader.get(f"/dokumente/gesichter/{karl.faces.get().pk}.jpg").status_code == 404


def test_a_baby_is_not_said_to_be_0_years_old(curator, as_reader):
    photo = make_photo(date="Juli 1923")
    name(curator, photo, RED, make_person("Lena Berg", "3.3.1923"))
    name(curator, photo, BLUE, make_person("Paul Berg", "3.3.1923?"))
    lines = html(as_reader.get(f"/fotos/{photo.pk}/")).select(".pictured li")
    assert [text_of(line) for line in lines] == ["Lena Berg im ersten Lebensjahr", "Paul Berg"]


def test_two_curators_at_one_face_decide_and_a_wrong_frame_keeps_the_name(as_curator, curator, anna, karl):
    photo = make_photo()
    face = name(curator, photo, RED)
    form = html(as_curator.get(f"/dokumente/{photo.pk}/gesichter/")).select_one("#naming")
    typed = form_data(form) | {"person_id_q": "Anna Berg"}
    refused = html(as_curator.post(form["action"], typed | {"frame_width": "95"}))
    assert "liegt nicht im Bild" in text_of(refused)
    assert "Anna Berg" in text_of(refused.select_one(".picker-chosen"))

    update_face(
        actor=curator, document_id=photo.pk, face_id=face.pk, values=FaceValues(box=RED, person_id=karl.pk)
    )
    assert html(as_curator.post(form["action"], typed)).select(".conflicts")
    assert labels(photo) == ["Karl Berg"]

    remove_face(actor=curator, document_id=photo.pk, face_id=face.pk)
    as_curator.post(form["action"], typed)
    assert [(one.label, one.box) for one in faces_of(photo.pk)] == [("Anna Berg", RED)]


def test_the_api(api, anna):
    photo, other = make_photo(), make_photo("Anderes", patches((90, 60)))
    address = f"/api/documents/{photo.pk}/faces"
    frame = dict(zip(("left", "top", "right", "bottom"), RED, strict=True))
    body = {"pageId": str(photo.pages.get().pk), "frame": frame, "asked": True}
    assert error_of(api.post(address, body | {"frame": frame | {"right": 0}})) == (400, "VALIDATION_ERROR")
    assert error_of(api.post(address, body | {"pageId": str(other.pages.get().pk)})) == (
        404,
        "PAGE_NOT_FOUND",
    )
    own = f"{address}/{api.post(address, body).json()['id']}"
    assert error_of(api.post(f"{own}/portrait")) == (400, "VALIDATION_ERROR")

    named = api.patch(own, {"personId": str(anna.pk)}).json()
    assert (named["frame"], named["asked"], shown(photo)) == (frame, False, ["Anna Berg"])
    assert api.post(f"{own}/portrait").status_code == 204
    assert api.get(f"/api/persons/{anna.pk}").json()["portraitUrl"] == f"/personen/{anna.pk}/portraet/"
    assert error_of(api.delete(own.replace(str(photo.pk), str(other.pk)))) == (404, "FACE_NOT_FOUND")
    assert (api.delete(own).status_code, shown(photo)) == (204, [])


def test_prints_on_one_scan_become_photos_and_one_scan_again(curator, as_curator, as_reader, anna):
    scan = make_photo(content=saved(flatbed([(60, 70, 3), (300, 900, -5)]), "JPEG"), seeks=True)
    assert "liegen wohl 2 Fotos" in text_of(html(as_curator.get(f"/dokumente/{scan.pk}/")))
    last = max(faces_of(scan.pk), key=lambda face: face.box[1])
    values = FaceValues(box=last.box, person_id=anna.pk)
    update_face(actor=curator, document_id=scan.pk, face_id=last.id, values=values)

    first, second = separate_prints(actor=curator, document_id=scan.pk, page_id=last.page_id)
    run_jobs()
    assert [(one.kind, len(labels(one)), shown(one)) for one in (first, second)] == [
        ("PHOTO", 2, []),
        ("PHOTO", 2, ["Anna Berg"]),
    ]
    assert second.pages.get().width == pytest.approx(472, abs=12)
    # The scan holds the other photo too, which may be deleted or restricted.
    assert as_reader.get(f"/dokumente/originale/{first.scans.get().pk}/")["Content-Type"] == "application/pdf"

    with raises_code("UNDO_CONFLICT"):
        take_back(curator, "PRINTS_SEPARATED")
    take_back(curator, "DOCUMENT_SPLIT")
    take_back(curator, "PRINTS_SEPARATED")
    assert (Document.objects.get(), scan.pages.get().corners) == (scan, None)
    assert (len(labels(scan)), shown(scan)) == (4, ["Anna Berg"])

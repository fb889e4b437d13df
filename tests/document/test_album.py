"""The album, a person's pictures, and photos at the desk."""

import pytest

from document.models import Tag
from document.queries.documents import get_document
from document.services.desk import put_on_desk
from document.views import album
from tests.document.faces import RED, make_photo, name
from tests.factories import make_document, make_person
from tests.support import count_queries, form_data, html, text_of

pytestmark = pytest.mark.django_db


def photo(title, date="", **fields):
    return make_document(title, date, kind="PHOTO", **fields)


def titles(client, address="/fotos/", **query):
    return [text_of(tile) for tile in html(client.get(address, query)).select(".album .no-picture")]


def place_id(client, name):
    options = html(client.get("/fotos/")).select("[name=ort] option")
    return next(option["value"] for option in options if text_of(option) == name)


def test_the_album_runs_by_time_and_claims_no_more_than_the_dates(as_reader):
    for title, date in (("E", ""), ("C", "1900"), ("D", "1900"), ("B", "vor 1900"), ("A", "um 1890")):
        photo(title, date)
    photo("Verborgen", "1895", visibility="CURATORS")
    make_document("Brief", "1895")
    assert titles(as_reader) == list("ABCDE")
    dates = [text_of(date) for date in html(as_reader.get("/fotos/")).select(".album .when")]
    assert dates == ["ca. 1890", "vor 1900", "1900", "1900", "Ohne Datum"]


def test_filters(as_reader, curator):
    anna, tag = make_person(), Tag.objects.create(name="Feste")
    photo("Mit Anna", place="Kiel").shown_persons.add(anna)
    photo("Fest", place="kiel.", tags=[tag])
    photo("Anderswo", place="Kielce")
    assert titles(as_reader, person=anna.pk) == titles(as_reader, person_q="Anna Berg") == ["Mit Anna"]
    kiel = place_id(as_reader, "Kiel")
    assert titles(as_reader, ort=kiel) == ["Mit Anna", "Fest"]
    assert titles(as_reader, ort=kiel, tag=tag.pk) == ["Fest"]
    assert len(titles(as_reader, tag="x", ort=anna.pk, seite="-1")) == 3
    name(curator, make_photo("Fraglich"), RED, asked=True)
    asked = html(as_reader.get("/fotos/", {"frage": "on"})).select(".album a")
    assert [text_of(link.select_one(".visually-hidden")) for link in asked] == ["Fraglich"]


def test_full_screen_walks_what_is_chosen_and_leads_back_to_its_place(as_reader, monkeypatch):
    monkeypatch.setattr(album, "PER_PAGE", 2)
    for title, date in zip("ABCDE", ("1901", "1912", "1912", "", ""), strict=True):
        photo(title, date, place="Kiel")
        photo("Anderswo", date)
    address = f"/fotos/?ort={place_id(as_reader, 'Kiel')}"
    first = html(as_reader.get(address))
    assert {text_of(link): link["href"] for link in first.select(".decades a")} == {
        "1900": f"{address}#foto-1",
        "1910": f"{address}#foto-2",
        "Ohne Datum": f"{address}&seite=2#foto-4",
    }
    seen, link = "", first.select_one(".album a")
    while link:
        page = html(as_reader.get(link["href"]))
        seen, link = seen + text_of(page.h1), page.select_one("[rel=next]")
        back, _, anchor = page.select_one("[data-key=Escape]")["href"].partition("#")
        assert text_of(html(as_reader.get(back)).find(id=anchor).select_one(".no-picture")) == seen[-1]
    assert seen == "ABCDE"


def test_queries_do_not_grow_with_the_album(as_reader):
    anna = make_person()

    def counts(more):
        for _ in range(more):
            (last := photo("Foto", "1900")).shown_persons.add(anna)
        addresses = ("/fotos/", f"/fotos/{last.pk}/", f"/personen/{anna.pk}/")
        return [count_queries(lambda address=address: as_reader.get(address)) for address in addresses]

    counts(1)
    assert counts(2) == counts(20)


def test_a_persons_pictures_run_through_the_whole_life(as_reader):
    anna = make_person("Anna Berg", "1.1.1900")
    for year in range(1980, 1900, -2):
        photo("Foto", f"Juli {year}").shown_persons.add(anna)
    ages = [
        text_of(line).split()[-3]
        for line in html(as_reader.get(anna.get_absolute_url())).select("#pictures li")
    ]
    assert (len(ages), ages[0], ages[-1]) == (12, "2", "80")
    assert ages == sorted(ages, key=int)


def test_the_desk_turns_to_a_photo_and_keeps_what_was_typed(as_curator, curator):
    anna, upload = make_person(), put_on_desk(actor=curator, file_name="IMG_0001.jpg")

    def send(page, **typed):
        form = page.select_one("form.describing")
        return html(as_curator.post(form["action"], form_data(form) | typed, follow=True))

    letter = html(as_curator.get("/dokumente/eingang/"))
    assert send(letter, as_kind="PHOTO", sender_ids=anna.pk).select("[name=sender_ids][checked]")
    page = send(letter, as_kind="PHOTO", date="um 1920")
    labels = [text_of(label) for label in page.select(".main-fields .field > label")]
    assert labels == ["Bildunterschrift", "Wer ist darauf zu sehen?", "Datum", "Ort"]
    assert get_document(upload.pk).undescribed

    put_on_desk(actor=curator, file_name="IMG_0002.jpg", kind="PHOTO")
    page = send(page, title="Im Garten", shown_person_ids_q="Anna Berg", place="Kiel")
    saved = get_document(upload.pk)
    assert (saved.kind, saved.title, saved.date.label) == ("PHOTO", "Im Garten", "ca. 1920")
    assert list(saved.shown_persons.all()) == [anna]
    assert text_of(page.select_one(".follow-ups")) == "Wie beim vorigen ca. 1920, Kiel"

"""The list, the forms, tags and the Briefwechsel."""

import uuid

import pytest
from playwright.sync_api import expect

from document.models import Document, Tag
from document.services.tags import TagValues, create_tag
from familienarchiv.account.models import Change
from person.mentions import mention
from person.models import MergedPerson, Person
from tests.browser import PHONE, assert_accessible
from tests.factories import make_document, make_person
from tests.support import count_queries, html, raises_code, refused_by, text_of

pytestmark = pytest.mark.django_db


def titles(client, url="/dokumente/", **parameters):
    return [text_of(title) for title in html(client.get(url, parameters)).select(".letter-card h3")]


def test_the_address_holds_filters_and_order(as_reader):
    anna, tag = make_person(), Tag.objects.create(name="Krieg")
    make_document("Undatiert", kind="PHOTO")
    make_document("Vorher", "vor 1900", transcription="Text")
    make_document("Spanne", "1914–1918", [anna], transcription="Text")
    make_document("Tag", "3.5.1916", receivers=[anna], tags=[tag])
    make_document("Danach", "nach 1920", transcription="Text")
    assert titles(as_reader) == ["Vorher", "Spanne", "Tag", "Danach", "Undatiert"]
    assert titles(as_reader, reihenfolge="neueste") == ["Danach", "Tag", "Spanne", "Vorher", "Undatiert"]
    assert titles(as_reader, person=anna.pk) == titles(as_reader, von=1916, bis=1916) == ["Spanne", "Tag"]
    assert titles(as_reader, von=1900, bis=1920) == ["Spanne", "Tag"]
    assert (titles(as_reader, bis=1899), titles(as_reader, von=1921)) == (["Vorher"], ["Danach"])
    assert titles(as_reader, tag=tag.pk) == titles(as_reader, person=anna.pk, ohne_abschrift="on") == ["Tag"]
    assert titles(as_reader, art="PHOTO") == titles(as_reader, ohne_datum="on") == ["Undatiert"]
    summary = html(as_reader.get("/dokumente/", {"person": anna.pk, "von": 1916})).select_one(
        ".letter-filters b"
    )
    assert summary.text == "von oder an Anna Berg · ab 1916"


@pytest.mark.parametrize(
    "parameters", [{"von": "früh"}, {"von": 1950, "bis": 1900}, {"tag": "x"}, {"art": "x"}]
)
def test_a_bad_filter_says_so(as_reader, parameters):
    assert html(as_reader.get("/dokumente/", parameters)).select("details[open] .field-error")


def test_pages_take_a_constant_number_of_queries(as_curator):
    anna, karl, tag = make_person(), make_person("Karl Berg"), Tag.objects.create(name="Krieg")
    urls = ["/dokumente/", f"/briefwechsel/{anna.pk}/{karl.pk}/", f"/personen/{anna.pk}/"]

    def counts(letters):
        for _number in range(letters):
            make_document("Brief", "1914", [anna], [karl, make_person()], [tag])
        return [count_queries(lambda url=url: as_curator.get(url)) for url in urls]

    assert counts(1) == counts(31)
    assert len(titles(as_curator, seite=2)) == 2


def test_a_failed_form_keeps_what_was_typed_and_creates_nothing(as_curator):
    make_document(signature="K-1")
    typed = {"new_sender_first_name": "Mimi", "new_tags": "Krieg, krieg , Reise", "summary": "<b>Lang</b>"}
    page = html(as_curator.post("/dokumente/neu/", typed | {"signature": "K-1"}))
    assert "trägt schon" in page.select_one("#id_signature_error").text
    assert page.select_one("details[open] [name=new_sender_first_name]")["value"] == "Mimi"
    assert page.select_one("[name=summary]").text.strip() == "<b>Lang</b>"
    assert (Person.objects.count(), Tag.objects.count()) == (0, 0)

    as_curator.post("/dokumente/neu/", typed)
    document = Document.objects.get(title="Brief von Mimi")
    assert sorted(tag.name for tag in document.tags.all()) == ["Krieg", "Reise"]
    assert not document.senders.get().family_member


def test_editing_keeps_the_transcription_and_an_untouched_date(as_curator):
    tag = Tag.objects.create(name="Krieg")
    document = make_document("Alt", "Ende März 1915?", tags=[tag], transcription="Text")
    url, date = f"/dokumente/{document.pk}/bearbeiten/", document.date
    page = html(as_curator.get(url))
    assert page.select_one("[name=tag_ids][checked]")["value"] == str(tag.pk)
    as_curator.post(url, {"title": "Neu", "date": page.select_one("[name=date]")["value"]})
    document.refresh_from_db()
    assert (document.title, document.date, document.transcription) == ("Neu", date, "Text")


def test_deleting_says_what_goes_and_keeps_the_persons(as_curator):
    url = f"/dokumente/{make_document(senders=[make_person()], transcription='Text').pk}/loeschen/"
    assert "die Abschrift" in text_of(html(as_curator.get(url)).main)
    assert as_curator.post(url).url == "/dokumente/"
    assert (Document.objects.count(), Person.objects.count(), as_curator.get(url).status_code) == (0, 1, 404)


def test_readers_get_no_way_to_write(as_reader):
    document, tag = make_document(), Tag.objects.create(name="Krieg")
    records = (f"/dokumente/{document.pk}", f"/schlagwoerter/{tag.pk}")
    forms = [
        "/dokumente/neu/",
        *(f"{record}/{step}/" for record in records for step in ("bearbeiten", "loeschen")),
    ]
    assert {as_reader.get(url).status_code for url in forms} == {403}
    assert {
        as_reader.post(url).status_code for url in (*forms, "/schlagwoerter/", "/dokumente/verschlagworten/")
    } == {403}
    for url in ("/dokumente/", "/schlagwoerter/"):
        assert not html(as_reader.get(url)).main.select(
            "form[method=post], a[href*=bearbeiten], a[href*=neu\\/]"
        )


def test_tags_are_created_renamed_and_deleted(as_curator):
    as_curator.post("/schlagwoerter/", {"name": " Über  See ", "colour": "blue"})
    tag = Tag.objects.get(name="Über See", colour="blue")
    make_document(tags=[tag])
    again = html(as_curator.post("/schlagwoerter/", {"name": "über see", "colour": "red"}))
    assert "gibt es schon" in again.select_one("#id_name_error").text
    as_curator.post(f"/schlagwoerter/{tag.pk}/bearbeiten/", {"name": "<Übersee>", "colour": "red"})
    assert html(as_curator.get("/dokumente/")).select_one(".tag-red").text == "<Übersee>"
    as_curator.post(f"/schlagwoerter/{tag.pk}/loeschen/")
    assert (Tag.objects.count(), Document.objects.count()) == (0, 1)


def test_a_tags_name_is_checked_from_both_sides():
    create_tag(actor=None, values=TagValues(name="Krieg"))
    for name, code in (
        ("KRIEG", "TAG_NAME_CONFLICT"),
        (" ", "VALIDATION_ERROR"),
        ("x" * 101, "VALIDATION_ERROR"),
    ):
        with raises_code(code):
            create_tag(actor=None, values=TagValues(name=name))
    with refused_by("unique_tag_name"):
        Tag.objects.create(name="KRIEG")


def test_bulk_tagging_gives_and_takes_and_returns_to_the_filter(as_curator):
    ids = [make_document().pk for _number in range(3)]

    def send(**data):
        response = as_curator.post("/dokumente/verschlagworten/?art=LETTER", data, follow=True)
        assert response.redirect_chain == [("/dokumente/?art=LETTER", 302)]
        return text_of(html(response).select_one(".notice"))

    assert send(name="Krieg", document_ids=ids[:2]) == "2 Dokumente haben „Krieg“ bekommen."
    assert send(name="krieg", document_ids=ids[1:], remove=1) == "„krieg“ ist von 1 Dokument entfernt."
    assert "kreuze" in send(name="Reise")
    assert "nicht mehr" in send(name="Reise", document_ids=[uuid.uuid4()])
    assert "unsichtbares" in send(name="a\x00", document_ids=ids)
    assert [document.pk for document in Tag.objects.get().documents.all()] == ids[:1]
    assert Change.objects.filter(action="UPDATED").count() == 3


def test_the_briefwechsel_shows_sides_and_only_certain_silences(as_reader):
    anna, karl, ida = make_person(), make_person("Karl Berg"), make_person("Ida Roth")
    make_document("Eins", "1.1.1914", [anna], [karl], transcription="x " * 80 + mention("Ida", ida.pk) * 40)
    make_document("Zwei", "1.9.1914", [karl], [anna, ida])
    make_document("Drei", "1915", [anna], [karl])
    make_document("Vier", "1.2.1919", [anna], [karl])
    make_document("Fünf", "nach 1920", [anna], [karl])
    make_document("Sechs", "1930", [anna], [karl])
    make_document("Ohne", "", [karl], [anna])
    make_document("Gemeinsam", "1916", [anna, karl], [ida])
    former = MergedPerson.objects.create(id=uuid.uuid4(), person=karl)
    page = html(as_reader.get(f"/briefwechsel/{anna.pk}/{former.pk}/"))
    assert [text_of(title) for title in page.select(".reply h3")] == ["Zwei", "Ohne"]
    silences = [(text_of(gap).split()[1:3], text_of(gap.find_next("h3"))) for gap in page.select(".silence")]
    assert silences == [(["8", "Monate"], "Zwei"), (["3", "Jahre"], "Vier"), (["ein", "Jahr"], "Fünf")]
    headings = [heading.text for heading in page.select(".conversation h2")]
    assert headings == ["1914", "1915", "1919", "nach 1920", "1930", "Ohne Datum"]
    between_the_two, with_a_third = map(text_of, page.select(".letter-facts")[:2])
    assert between_the_two == "1. Januar 1914"
    assert "Ida Roth" in with_a_third
    assert "@[" not in page.text
    assert "Gemeinsam" not in page.text
    assert as_reader.get(f"/briefwechsel/{anna.pk}/{uuid.uuid4()}/").status_code == 404

    person_page = html(as_reader.get(f"/personen/{anna.pk}/"))
    rows = [text_of(link.parent) for link in person_page.select("a[href^='/briefwechsel/']")]
    assert rows == ["Karl Berg · 7 Briefe", "Ida Roth · Ein Brief"]
    assert as_reader.get(person_page.select_one("a[href^='/briefwechsel/']")["href"]).status_code == 200
    assert "6 geschrieben, 2 erhalten" in text_of(person_page.main)


def test_a_curator_catalogues_tags_and_finds_a_letter(open_page, curator):
    anna = make_person("Anna Berg", "1890")
    page = open_page(curator, width=PHONE)
    page.goto("/dokumente/neu/")
    page.get_by_label("Von", exact=True).fill("ann")
    page.get_by_role("option", name="Anna Berg").click()
    page.get_by_text("Empfänger steht noch nicht im Archiv?").click()
    page.fill("[name=new_receiver_last_name]", "Mimi")
    page.get_by_label("Datum", exact=True).fill("14. III. 1901")
    expect(page.locator(".date-reading")).to_contain_text("14. März 1901")
    page.get_by_label("Zusammenfassung").fill("Vor der Hausthür")
    assert_accessible(page)
    page.get_by_role("button", name="Speichern").click()
    expect(page.locator("h1")).to_contain_text("Mimi")

    page.goto("/dokumente/")
    page.get_by_text("Mehreren ein Schlagwort geben").click()
    page.get_by_label("Schlagwort für die angekreuzten").fill("Umzug")
    page.get_by_role("button", name="Schlagwort geben").click()
    expect(page.locator("#failure")).to_contain_text("kreuze zuerst")
    page.get_by_role("button", name="Hinweis schließen").click()
    page.get_by_label("Alle auf dieser Seite").check()
    page.get_by_role("button", name="Schlagwort geben").click()
    expect(page.locator(".letter-card .tag")).to_have_text("Umzug")
    assert_accessible(page)

    page.get_by_label("Im Archiv suchen").fill("Tür Anna")
    page.keyboard.press("Enter")
    expect(page.locator(".excerpt mark")).to_have_text("Hausthür")
    assert_accessible(page)
    page.goto(f"/briefwechsel/{anna.pk}/{Person.objects.get(last_name='Mimi').pk}/")
    assert_accessible(page)

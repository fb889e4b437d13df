import itertools
import string
import uuid

import pytest
from django.core import serializers
from django.core.management import call_command
from hypothesis import given, settings
from hypothesis import strategies as st

from document.models import Document, Tag
from document.queries.search import search_documents
from document.queries.suggestions import DOCUMENTS
from familienarchiv.base.dates import read_date
from familienarchiv.base.search import matching
from familienarchiv.base.search.query import parse_query
from geschichte.models import Geschichte
from person.mentions import mention
from tests.base.search.test_rules import COMPOUNDS, INFLECTIONS, SPELLINGS, STRANGERS, pairs
from tests.factories import make_document, make_person
from tests.geschichte.making import soldiers_letters
from tests.support import count_queries, html, needs_shared, text_of
from timeline.models import TimelineEvent

pytestmark = pytest.mark.django_db


def found(text):
    ids = search_documents(parse_query(text)).page(0, 1000).ids
    titles = dict(Document.objects.values_list("pk", "title"))
    return [titles[pk] for pk in ids]


def search(client, text, **parameters):
    response = client.get("/suche/", {"q": text, **parameters})
    assert response.status_code == 200
    return html(response).main


def suggested(client, text):
    link = search(client, text).select_one(".suggestion a")
    return link and link.text


def test_the_index_follows_the_rules_of_spelling_and_compounds():
    wanted, unwanted = pairs(f"{SPELLINGS},{INFLECTIONS},{COMPOUNDS}"), pairs(STRANGERS)
    texts = {text: Document(title="?", transcription=text) for _query, text in wanted + unwanted}
    Document.objects.bulk_create(texts.values())

    def finds(query, text):
        return matching.Search(
            Document.objects.filter(pk=texts[text].pk), parse_query(query), ()
        ).matching.exists()

    assert [pair for pair in wanted if not finds(*pair)] == []
    assert [pair for pair in unwanted if finds(*pair)] == []


def test_phrases_exclusions_and_alternatives():
    make_document("A", transcription="Meine theure Mutter, die Kin⸗\n\nder sind in Cöln.")
    make_document("B", transcription="Mutter findet das Brot theuer.", place="Wien")
    assert sorted(found("teure Mutter")) == ["A", "B"]
    assert (
        found('"teure Mutter"') == found("„die Kinder“") == found("Mutter -Wien") == found("-Wien") == ["A"]
    )
    assert (
        found('Mutter -"teure Mutter"') == found("Brot ODER Butter") == found("das Brot der Mutter") == ["B"]
    )
    assert found('"Mutter teure"') == found('"teuer Wien"') == found("!?") == []


def test_the_title_ranks_first_then_neighbours_then_frequency_then_whole_words(monkeypatch):
    make_document("Teil", "1900", transcription="Die Apfelernte war gut.")
    make_document("Einmal", "1901", transcription="Gut war die Ernte.")
    make_document("Oft", "1902", transcription="Ernte, Ernte, Ernte, nichts als Ernte. Gut.")
    make_document("Nebeneinander", "1903", transcription="Eine gute Ernte.")
    make_document("Von der Ernte", "1904")
    assert found("Ernte") == ["Von der Ernte", "Oft", "Einmal", "Nebeneinander", "Teil"]
    assert found("gute Ernte")[0] == "Nebeneinander"
    monkeypatch.setattr(matching, "MOST_WEIGHED", 2)
    assert found("Ernte") == ["Von der Ernte", "Teil", "Einmal", "Oft", "Nebeneinander"]


def test_names_tags_signatures_and_years_find_their_letters():
    anna, karl = make_person("Anna Müller"), make_person("Karl Berg")
    tag = Tag.objects.create(name="Auswanderung")
    make_document("A", "1914", [anna], [karl], signature="K-12/3", transcription="Es regnet.")
    make_document("B", "1920", [karl], tags=[tag])
    assert found("Anna Mueller") == found("Müller regnet") == found("K-12/3") == found("Berg 1914") == ["A"]
    assert found("Karl -Anna") == found("auswanderung") == ["B"]
    anna.last_name = "Roth"
    anna.save()
    assert (found("Müller"), found("Roth")) == ([], ["A"])
    assert [option.label for option in DOCUMENTS.matches("Ann regn")] == ["A"]


def test_a_mention_is_found_by_its_words_and_not_by_its_markup(as_reader):
    pk = uuid.UUID("abcdefab-1234-4234-8234-abcdefabcdef")
    make_document("A", transcription=f"Grüße an {mention('Tante Mimi', pk)} und alle.")
    assert found('"Mimi und alle"') == ["A"]
    assert found("abcdefab") == found("1234") == []
    assert text_of(search(as_reader, "Mimi").select_one(".excerpt")) == "Grüße an Tante Mimi und alle."


def test_every_way_of_writing_keeps_the_index_up_to_date():
    [document] = Document.objects.bulk_create([Document(title="A", transcription="Apfel")])
    assert found("Apfel") == ["A"]
    dumped = serializers.serialize("json", [document])
    document.transcription = "Birne"
    document.save(update_fields=["transcription"])
    assert (found("Apfel"), found("Birne")) == ([], ["A"])
    document.transcription = "Kirsche"
    Document.objects.bulk_update([document], ["transcription"])
    assert found("Kirsche") == ["A"]
    Document.objects.filter(transcription="Kirsche").update(transcription="Pflaume")
    assert found("Pflaume") == ["A"]
    next(serializers.deserialize("json", dumped)).save()
    assert found("Apfel") == ["A"]
    Document.objects.update(search_vector="")
    assert found("Apfel") == []
    call_command("rebuild_search")
    assert found("Apfel") == ["A"]


def test_the_longest_texts_save_and_are_found_to_their_end():
    make_document("Lang", transcription="der Regen fällt " * 62_000 + "der Schluss kommt")
    assert found('"Schluss kommt"') == found('"der Schluss"') == ["Lang"]
    assert found('"kommt Schluss"') == []
    different = ("".join(word) for word in itertools.product("бвгджзклмн", repeat=6))
    make_document("Bunt", transcription=" ".join(itertools.islice(different, 100_000)))
    make_document("Am Stück", transcription=string.ascii_lowercase * 38_000)
    assert found("бббббв") == ["Bunt"]


@settings(max_examples=60)
@given(st.text(st.sampled_from("ab ü-\"'\\:*&|!()<>%_\x00\u0308½ǅ") | st.characters(), max_size=30))
def test_any_text_is_a_query_and_can_be_indexed(text):
    storable = text.replace("\x00", "").encode(errors="ignore").decode()
    make_document(storable or "Leer")
    assert search_documents(parse_query(text)).page(0, 5).count >= 0
    if parse_query(phrase := '"' + storable.replace('"', " ") + '"').terms and storable.isascii():
        assert storable in found(phrase)


def test_the_page_highlights_the_old_spelling_and_keeps_markup_as_text(as_reader):
    make_document("<i>Thür</i>", transcription="<script>alert(1)</script> vor der Thür & <b>so</b>")
    page = search(as_reader, "Tür <b>")
    assert [mark.text for mark in page.select("h3 mark, .excerpt mark")][:2] == ["Thür", "Thür"]
    assert "<script>alert(1)</script>" in page.select_one(".excerpt").text
    assert not page.select("script, i, .excerpt b, h1 b")


def test_persons_and_events_are_found_and_a_filter_leaves_only_letters(as_reader):
    make_person("Otto Sturm", "14.3.1901", "1970")
    make_person("Ida Sturm")
    authors = {"created_by": uuid.uuid4(), "updated_by": uuid.uuid4()}
    TimelineEvent.objects.create(
        title="Flut", description="Ein Wintersturm", date=read_date("1962"), **authors
    )
    make_document("Früh", "1900", transcription="Sturm")
    make_document("Spät", "1950", transcription="Sturm")
    page = search(as_reader, "Sturm -Ida")
    assert [text_of(row) for row in page.select("#personen li")] == ["Otto Sturm 1901–1970"]
    assert page.select_one("#ereignisse mark").text == "Wintersturm"
    filtered = search(as_reader, "Sturm", von=1920)
    assert [text_of(title) for title in filtered.select("section h3")] == ["Spät"]
    assert not filtered.select("#personen")


def test_results_come_in_pages_with_a_constant_number_of_queries(as_reader):
    anna = make_person("Anna Sturm")
    for number in range(2):
        make_document(f"Nr. {number}", senders=[anna], transcription="Sturm")
    few = count_queries(lambda: search(as_reader, "Sturm"))
    for number in range(2, 25):
        make_document(f"Nr. {number}", senders=[make_person(f"P{number} Sturm")], transcription="Sturm")
    assert count_queries(lambda: search(as_reader, "Sturm")) == few
    titles = [
        text_of(title) for page in (1, 2) for title in search(as_reader, "Sturm", seite=page).select("h3")
    ]
    assert len(titles) == len(set(titles)) == 25
    assert len(search(as_reader, "Sturm", bereich="personen", seite=2).select("#personen li")) == 4
    assert len(search(as_reader, "Sturm", seite=99).select("h3")) == 20


def test_a_typo_gets_a_suggestion(as_reader):
    make_document(transcription="Zu Weih⸗\nnachten kommt die Großmutter ins Lazarett.")
    make_person("Victoria Löwenstein")
    assert suggested(as_reader, "Weihnahcten") == "Weihnachten"
    assert suggested(as_reader, "Grosmuter") == "Großmutter"
    assert suggested(as_reader, "Großstadt") is None
    assert suggested(as_reader, '"die Großmuter" Lazerett -Wien') == '"die Großmutter" Lazarett -Wien'
    assert suggested(as_reader, "Victroia Löwnstein") == "Victoria Löwenstein"
    assert suggested(as_reader, "Lazarett") is suggested(as_reader, "Zeppelin") is None


def test_for_readers_a_draft_is_neither_found_nor_suggested(as_reader, as_curator):
    Geschichte.objects.create(title="Flucht", body="Das **Geheimniß** der Truhe")
    Geschichte.objects.create(title="Umzug", body="Eine Truhe", status="PUBLISHED")
    assert [text_of(title) for title in search(as_reader, "Truhe").select("h3")] == ["Umzug"]
    assert not search(as_reader, "-Umzug", bereich="geschichten").select("h3")
    assert suggested(as_reader, "Geheimins") is suggested(as_reader, "Geheimmiss") is None
    assert suggested(as_curator, "Geheimins") == "Geheimniß"
    [draft] = search(as_curator, "Geheimnis").select("#geschichten li")
    assert text_of(draft) == "Flucht Entwurf Das Geheimniß der Truhe"


@needs_shared
def test_imported_soldiers_letters_are_found_in_modern_spelling(api, curator, as_reader):
    letters = soldiers_letters(curator)
    expected = {
        one.signature for one in letters if "theure mutter" in " ".join(one.transcription.lower().split())
    }
    items = api.get("/api/documents", {"q": "teure Mutter"}).json()["items"]
    assert expected
    assert expected <= {item["signature"] for item in items}
    assert "theure" in {text_of(mark).lower() for mark in search(as_reader, "teure Mutter").select("mark")}

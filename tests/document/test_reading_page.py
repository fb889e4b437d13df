import uuid

import pytest

from document.transcript.flow import Break, line_breaks
from person.mentions import mention
from person.services.merge import merge_persons
from tests.document.scan_files import marked, saved, upload
from tests.factories import make_document, make_person, relate
from tests.jobs import run_jobs
from tests.support import count_queries, html, text_of

MARKUP = "<img src=x> & 'so'"


@pytest.fixture
def family(reader):
    mother, son = (
        make_person("Martha Berg", "3.2.1880", "1930", sex="F"),
        make_person("Karl Berg", "1900", sex="M"),
    )
    reader.person = make_person("Lena Berg", "1940", sex="F")
    reader.save()
    relate(mother, "PARENT_OF", son)
    relate(son, "PARENT_OF", reader.person)
    return mother, son


def read(client, document):
    return html(client.get(document.get_absolute_url()))


def people(client, document):
    return [text_of(item) for item in read(client, document).select(".reading-people li")]


def test_the_heading_knows_ages_and_kinship(as_reader, family):
    mother, son = family
    assert people(as_reader, make_document(date="1.5.1917", senders=[son], receivers=[mother])) == [
        "Karl Berg etwa 16 Jahre alt dein Vater",
        "Martha Berg 37 Jahre alt Mutter von Karl Berg deine Großmutter",
    ]
    for date in ("", "1870", "1950"):
        assert people(as_reader, make_document(date=date, receivers=[mother])) == [
            "Martha Berg deine Großmutter"
        ]


def test_previous_and_next_stay_between_the_same_people(as_reader, family):
    mother, son = family
    dates = ("1914", "3.5.1915", "3.5.1915", "1916")
    letters = [
        make_document(date=date, senders=[family[index % 2]], receivers=[family[1 - index % 2]])
        for index, date in enumerate(dates)
    ]
    letters.sort(key=lambda letter: (letter.date.sort_key, letter.pk))
    make_document(date="1915", senders=[son], receivers=[make_person("Ida Fremd")])
    make_document(senders=[son], receivers=[mother])

    urls = [None, *(letter.get_absolute_url() for letter in letters), None]
    for index, letter in enumerate(letters):
        links = {link["rel"][0]: link["href"] for link in read(as_reader, letter).select(".neighbours > a")}
        assert (links.get("prev"), links.get("next")) == (urls[index], urls[index + 2])


def test_markup_stays_text_and_doubts_are_marked(as_reader):
    person = make_person(f"Ida {MARKUP}")
    text = f"{MARKUP} {mention(MARKUP, person.pk)} [unleserlich] Köln[?] [<b>?] [sic]"
    fields = dict.fromkeys(("place", "signature", "summary", "notes"), MARKUP)
    page = read(as_reader, make_document(MARKUP, senders=[person], transcription=text, **fields))

    assert not page.select("main img, .letter-text b")
    assert page.select_one(".mention").text == MARKUP
    assert [doubt.text for doubt in page.select(".doubt")] == ["[unleserlich]", "[?]", "[<b>?]"]
    assert not page.select(".reading-actions, .viewer")


def test_a_mention_outlasts_merging_and_shows_on_the_persons_page(as_reader):
    person, former_id = make_person("Maria Berg"), make_person("Mimi Berg").pk
    text = f"Grüße {mention('Tante Mimi', former_id)} und {mention('den Vergessenen', uuid.uuid4())}!"
    first = make_document("Erster", date="1900", transcription=text)
    for year in range(1901, 1906):
        make_document(date=str(year), transcription=mention("Maria", person.pk))
    make_document("Nur die Kennung", transcription=str(person.pk))
    merge_persons(actor=None, person_id=person.pk, other_id=former_id)

    page = read(as_reader, first)
    assert text_of(page.select_one(".letter-text")) == "Grüße Tante Mimi und den Vergessenen!"
    assert [link["data-person"] for link in page.select(".mention")] == [str(person.pk)]
    on_person = text_of(html(as_reader.get(person.get_absolute_url())))
    assert "Erster · 1900 Grüße Tante Mimi und den Vergessenen!" in on_person
    assert "Alle 6 Erwähnungen" in on_person
    assert len(html(as_reader.get(f"/personen/{person.pk}/erwaehnungen/")).select("main mark")) == 6


def test_queries_do_not_grow_with_the_letter_or_the_correspondence(as_reader, family):
    mother, son = family

    def letter(date, count):
        text = " ".join(mention("sie", make_person().pk) for _ in range(count))
        return make_document(date=date, senders=[son], receivers=[mother], transcription=text)

    letter("1900", 0)
    short = letter("1901", 1)
    few = count_queries(lambda: read(as_reader, short))
    long = [letter(str(year), 8) for year in range(1902, 1908)][2]
    assert count_queries(lambda: read(as_reader, long)) == few <= 25


def test_the_page_waits_for_its_previews(as_curator):
    document, htmx = make_document(), {"HX-Request": "true"}
    as_curator.post(f"/dokumente/{document.pk}/seiten/", {"uploads": upload("a.png", saved(marked()))})
    url = read(as_curator, document).select_one(".viewer [hx-get]")["hx-get"]
    assert "0 von 1" in text_of(html(as_curator.get(url, headers=htmx)))
    run_jobs()
    assert as_curator.get(url, headers=htmx)["HX-Refresh"] == "true"


def test_lines_flow_where_the_paper_ended_but_not_in_verse(as_reader):
    prose = (
        "Liebe Eltern!\nIch will euch heute schildern, was bei uns vor-\ngegangen ist, an allen den Sonn-\n"
    )
    prose += "und Feiertagen, und wie es der lieben guten\nTante geht.\nEuer Karl"
    verse = "Der Mond ist aufgegangen, still und klar,\nDie Sterne prangen hell am Himmelszelt"
    meant, between, within = Break.MEANT, Break.BETWEEN_WORDS, Break.IN_WORD
    assert line_breaks(prose) == [meant, within, between, between, meant, meant]
    assert line_breaks(verse) == [meant, meant]

    shown = read(as_reader, make_document(transcription=f"{prose}\n\n{verse}")).select_one(".letter-text")
    assert shown.text == f"{prose}\n\n{verse}"
    assert [part.text for part in shown.select("span")] == ["-\n", "\n", "\n"]

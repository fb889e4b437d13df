"""The preview lists the persons who would be created, and the curator corrects, joins or strikes them."""

import pytest
from playwright.sync_api import expect

from document.models import Document
from familienarchiv.site.models import ImportRun
from person.models import Person
from tests.browser import PHONE, assert_accessible
from tests.factories import make_person
from tests.imports.sheets import (
    as_csv,
    changes,
    letters_from,
    letters_in_short,
    persons_from,
    persons_in_short,
    send,
    sheet,
    stored_edges,
    upload,
)
from tests.imports.test_page import choose_file, wait_for_preview
from tests.jobs import run_jobs
from tests.support import html, text_of

pytestmark = pytest.mark.django_db

LETTERS = sheet("""
    Nr|Von|An
    1|Max Roht|Eva Kurz
    2|Tante Eva|Kegelclub
    3|Max Roht|Eltern""")
NOTHING = ({}, {})


def cards(report):
    return {card.written: card for card in report.preview.newcomers}


def test_the_doubtful_come_first_with_their_rows_and_their_likes():
    found = cards(letters_from(LETTERS, dry_run=True))
    assert list(found) == ["Kegelclub", "Eltern von Max Roht", "Tante Eva", "Max Roht", "Eva Kurz"]
    assert (found["Max Roht"].rows, found["Max Roht"].doubt) == ([2, 4], "")
    assert [label for _answer, label in found["Tante Eva"].others] == ["Eva Kurz"]


def test_a_curator_corrects_joins_and_strikes(open_page, curator):
    page = open_page(curator, width=PHONE)
    choose_file(page, "briefe.csv", LETTERS)

    def card(name):
        found = page.locator(".import-newcomers details").filter(
            has=page.locator(f"strong:text-is('{name}')")
        )
        found.locator("summary").click()
        return found

    card("Kegelclub").get_by_label("Streichen").check()
    card("Tante Eva").get_by_label("dieselbe Person wie Eva Kurz").check()
    name = card("Max Roht").get_by_label("Name berichtigen")
    assert_accessible(page)
    name.fill("Max Roth")
    name.press("Enter")
    wait_for_preview(page)
    expect(page.locator("#personen .badge")).to_have_text(["gestrichen", "ist Eva Kurz", "wird zu Max Roth"])
    assert not Document.objects.exists()
    page.get_by_role("button", name="Jetzt einlesen").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    run_jobs()
    assert letters_in_short()[:2] == [
        "1 | Ohne Datum | Max Roth > Eva Kurz",
        "2 | Ohne Datum | Eva Kurz > | An: Kegelclub",
    ]
    assert Document.objects.get(signature="1").title == "Max Roth an Eva Kurz"


def test_what_was_decided_holds_for_the_next_import_and_can_be_taken_back():
    known = make_person("Eva Maria Voss")
    found = cards(letters_from(LETTERS, dry_run=True))
    names = {found["Max Roht"].key: "Max Roth", found["Tante Eva"].key: "Eva Maria Voss"}
    letters_from(LETTERS, names=names, answers={found["Kegelclub"].key: "nobody"})
    assert Document.objects.get(signature="2").senders.get() == known
    assert changes(letters_from(LETTERS)) == NOTHING
    assert changes(letters_from(LETTERS + "4,Max Roht,Tante Eva\n")) == ({"documents": 1}, {})
    revived = letters_from(LETTERS, answers={found["Kegelclub"].key: "new"})
    assert changes(revived) == ({"persons": 1}, {"documents": 1})


def test_two_who_are_joined_to_each_other_are_one():
    content = "Nr,Von\n1,Eva Kurz\n2,Eva Kurtz\n"
    answers = {card.key: card.others[0][0] for card in letters_from(content, dry_run=True).preview.newcomers}
    assert letters_from(content, answers=answers).created["persons"] == 1


def test_rows_of_a_list_of_persons_and_their_relatives():
    content = sheet("""
        Name|Geboren|Geburtsort|Vater
        Max Roht|1870||
        Uwe Roth|1900||Max Roht
        U. Roth||Ulm|
        Hofhund Bello|1901||
        Ida Roth|1902||Max""")
    found = cards(persons_from(content, dry_run=True))
    answers = {found["U. Roth"].key: "row-3", found["Hofhund Bello (* 1901)"].key: "nobody"}
    answers[found["Max"].key] = found["Max"].others[0][0]
    persons_from(content, answers=answers, names={found["Max Roht (* 1870)"].key: "Max Roth"})
    assert [line.partition(" | ")[0] for line in persons_in_short()] == [
        "Ida /Roth/ * 1902",
        "Max /Roth/ * 1870",
        "Uwe /Roth/ * 1900 Ulm",
    ]
    assert stored_edges() == ["Max Roth > Ida Roth", "Max Roth > Uwe Roth"]
    assert changes(persons_from(content)) == NOTHING


def test_a_correction_that_is_no_name_comes_back_with_what_was_typed(as_curator):
    field = html(upload(as_curator, "a.csv", LETTERS)).select_one("[name^=name-]")["name"]
    page = html(
        send(as_curator, ImportRun.objects.get().get_absolute_url(), {field: "Max und Eva", "confirm": ""})
    )
    assert "genau einen Namen" in text_of(page.select_one("details[open] .field-error"))
    assert (page.select_one(f"[name={field}]")["value"], Person.objects.count()) == ("Max und Eva", 0)


def test_many_persons_come_in_pages_and_turning_one_keeps_the_answers(as_curator):
    page = html(upload(as_curator, "a.csv", as_csv([["Name"], *([f"Eva Roth{n}"] for n in range(130))])))
    url, first = ImportRun.objects.get().get_absolute_url(), page.select_one("[name^=new-]")["name"]
    page = html(send(as_curator, url, {first: "nobody", "personen": "2"}))
    fields = page.select("[name^=name-]")
    assert len(fields) == 30
    send(as_curator, f"{url}?personen=2", {fields[-1]["name"]: "Ida Ott", "confirm": ""})
    assert (Person.objects.count(), Person.objects.filter(last_name="Ott").count()) == (129, 1)

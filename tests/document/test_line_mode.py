import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from playwright.sync_api import expect

from document.models import PageLines, Recognition
from document.queries.lines import lines_of
from document.services.cropping import crop_page, cut_page
from document.services.documents import delete_document
from document.services.pages import rotate_page
from document.services.regrouping import join_documents, split_document
from document.services.transcription import save_blocks, save_transcription
from document.transcript.blocks import Block
from document.transcript.lines import FoundLine, aligned
from familienarchiv.account.models import Change
from familienarchiv.account.services.visibility import set_visibility
from familienarchiv.site.chronik.restore import restore_record
from person.models import Person
from tests.browser import PHONE, assert_accessible
from tests.document.readings import read_line, text_in
from tests.document.scan_files import add_pages, marked
from tests.document.test_recognition import needs_reader
from tests.factories import make_document, make_person
from tests.jobs import run_jobs
from tests.support import SHARED, form_data, html, needs_shared, text_of

pytestmark = pytest.mark.django_db
FIRST = ["Liebe Mutler|Mutter|Muster", "wir sind gut angekomen", "", "Dein Karl"]


def url(document):
    return f"/dokumente/{document.pk}/abschrift/zeilen/"


def opened(client, document, address=None):
    form = html(client.get(address or url(document))).select_one("#lines")
    return form["action"], form_data(form)


def send(client, document, **typed):
    action, data = opened(client, document)
    return client.post(action, data | {name.replace("_", "-"): text for name, text in typed.items()})


class Window:
    """Line mode, left open: it saves itself without being loaded again."""

    def __init__(self, client, document, page=0):
        self.client = client
        address = f"{url(document)}?seite={document.pages.all()[page].pk}"
        self.action, self.data = opened(client, document, address)

    def type(self, **typed):
        self.data |= {name.replace("_", "-"): text for name, text in typed.items()}
        response = self.client.post(self.action, self.data, headers={"Accept": "application/json"})
        if response.status_code == 200:
            self.data["version"] = response.json()["version"]
        return response.status_code


def retype(actor, document, blocks):
    save_blocks(actor=actor, document_id=document.pk, blocks=blocks, base_version=text_in(document).version)


def ticked_lines(document):
    page_id = document.pages.first().pk
    return [line.text for line in lines_of([page_id])[page_id] if line.checked]


def found(*texts):
    return [FoundLine(read_line(text, number), text) for number, text in enumerate(texts)]


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["Liebe Mutter", "wir sind da", "Dein Karl"], [(0, 0), (1, 1), (2, 2)]),
        (["Liebe Mutter", "ganz anders", "Dein Karl"], [(0, 0), (1, 1), (2, 2)]),
        (["Liebe Mutter", "Dein Karl"], [(0, 0), (None, 1), (1, 2)]),
        (["[Stempel]", "Liebe Mutter", "wir sind da"], [(0, None), (1, 0), (2, 1), (None, 2)]),
    ],
)
def test_a_line_keeps_its_picture_when_the_text_around_it_changes(texts, expected):
    assert aligned(texts, found("Liebe Mutler", "wir sind da", "Dein Karl")) == expected


@given(st.lists(st.text("abc ", max_size=6), max_size=6), st.lists(st.text("abc ", max_size=6), max_size=6))
def test_no_text_and_no_line_is_lost_or_put_out_of_order(texts, read):
    pairs = aligned(texts, found(*read))
    assert [text for text, _line in pairs if text is not None] == list(range(len(texts)))
    assert [line for _text, line in pairs if line is not None] == list(range(len(read)))


def test_corrections_and_a_line_that_was_not_read_go_into_the_text_in_place(as_curator, machine):
    document = machine.letter(FIRST, ["Nachschrift"])
    before = text_in(document)
    assert before.text == "Liebe Mutler\nwir sind gut angekomen\n\nDein Karl\n\nNachschrift"
    send(as_curator, document)
    assert text_in(document).version == before.version

    send(as_curator, document, zeile_0="Liebe <b>Mutter</b>", zeile_2="und wohlauf.", geprueft_0="on")

    after = text_in(document)
    assert (
        after.text == "Liebe <b>Mutter</b>\nwir sind gut angekomen\nund wohlauf.\n\nDein Karl\n\nNachschrift"
    )
    assert [block.region for block in after.blocks] == [block.region for block in before.blocks]
    assert after.unchecked
    page = html(as_curator.get(url(document)))
    assert [box.has_attr("checked") for box in page.select(".line [type=checkbox]")] == [True, *[False] * 3]
    assert "Das ist ein Entwurf" in text_of(page)


def test_the_last_page_is_reached_by_next_and_ends_the_draft(as_curator, machine):
    document = machine.letter(FIRST, ["Nachschrif"])
    action, data = opened(as_curator, document, send(as_curator, document, next="")["Location"])
    as_curator.post(action, data | {"zeile-0": "Nachschrift", "accept": "1"})
    assert text_in(document).text.endswith("Dein Karl\n\nNachschrift")
    assert not text_in(document).unchecked


def test_what_another_curator_saved_meanwhile_is_not_overwritten_and_mine_is_shown(
    as_curator, admin, machine
):
    document = machine.letter(FIRST)
    action, data = opened(as_curator, document)
    save_transcription(actor=admin, document_id=document.pk, text="Ganz neu getippt")

    page = html(as_curator.post(action, data | {"zeile-0": "Liebste Mama"}))

    assert text_in(document).text == "Ganz neu getippt"
    assert {"Liebste Mama", "Ganz neu getippt"} <= set(re.findall("Liebste Mama|Ganz neu getippt", str(page)))


def test_a_pages_passages_stay_where_they_stand_even_when_emptied_for_a_while(as_curator, curator, machine):
    document = machine.letter(FIRST, ["Rückseite"])
    opening, closing, back = text_in(document).blocks
    spaced = Block(opening.text.replace("\n", "\n \n"), opening.region)
    retype(curator, document, [spaced, back, Block("[Stempel]"), closing, Block("[Umschlag]")])
    window = Window(as_curator, document)

    assert [window.type(zeile_3=text) for text in ("Dein Carl", "", "Euer Karl")] == [200] * 3

    assert text_in(document).text.split("\n\n") == [
        *("Liebe Mutler", "wir sind gut angekomen", "Rückseite", "[Stempel]", "Euer Karl", "[Umschlag]")
    ]


def test_two_curators_take_a_page_each_and_only_the_same_page_is_a_conflict(as_curator, machine):
    document = machine.letter(FIRST, ["Nachschrif"])
    front, back, late = (Window(as_curator, document, page) for page in (0, 1, 1))
    assert (front.type(zeile_3=""), back.type(zeile_0="Nachschrift")) == (200, 200)
    assert (front.type(zeile_3="Karl"), back.type(zeile_0="PS"), late.type(zeile_0="NB")) == (200, 200, 409)
    assert text_in(document).text == "Liebe Mutler\nwir sind gut angekomen\n\nKarl\n\nPS"


def test_a_page_that_comes_or_goes_meanwhile_neither_doubles_nor_drops_text(as_curator, curator, machine):
    grows, shrinks = machine.letter(["Liebe Mutler"]), machine.letter(["Liebe Mutler"], [""])
    retype(curator, grows, [Block("Liebe Mutler")])
    retype(curator, shrinks, [*text_in(shrinks).blocks, Block("[Umschlag]")])
    windows = Window(as_curator, grows), Window(as_curator, shrinks)
    add_pages(grows, marked(shade=100))
    split_document(actor=curator, document_id=shrinks.pk, before_pages=[], remove_pages=[2])

    assert [window.type(zeile_0="Liebe Mutter") for window in windows] == [200, 200]
    assert (text_in(grows).text, text_in(shrinks).text) == ("Liebe Mutter", "Liebe Mutter\n\n[Umschlag]")


def test_what_is_typed_follows_its_page_through_a_split_a_join_and_a_crop(as_curator, curator, machine):
    document, other = machine.letter(FIRST, ["Nachschrif"]), machine.letter(["Anfang"])
    window = Window(as_curator, document, 1)
    second = split_document(actor=curator, document_id=document.pk, before_pages=[2])[-1]
    assert (window.type(zeile_0="Nachschrift"), text_in(second).text) == (200, "Nachschrift")

    window, page_id = Window(as_curator, second), second.pages.get().pk
    join_documents(actor=curator, document_id=other.pk, other_ids=[second.pk])
    assert window.type(zeile_0="PS", accept="1") == 200
    assert (text_in(other).text, text_in(other).unchecked) == ("Anfang\n\nPS", True)

    crop_page(actor=curator, document_id=other.pk, page_id=page_id, corners=[0, 0, 1, 0, 1, 0.5, 0, 0.5])
    assert window.type(zeile_0="NB") == 409
    assert "NB" in html(as_curator.post(window.action, window.data)).select_one("#lines textarea").text


@pytest.mark.parametrize("with_scripts", [True, False])
@pytest.mark.parametrize("is_cut", [True, False])
def test_keeping_mine_after_a_crop_or_cut_doubles_nothing_and_leaves_the_passages_where_they_went(
    as_curator, curator, machine, is_cut, with_scripts
):
    document = machine.letter(["Liebe Mutler", "uns geht", "es gut", *[""] * 15, "Dein Carl"])
    window, page = Window(as_curator, document), {"page_id": document.pages.get().pk}
    if is_cut:
        cut_page(actor=curator, document_id=document.pk, side_by_side=False, **page)
    else:
        crop_page(actor=curator, document_id=document.pk, corners=[0, 0, 1, 0, 1, 0.5, 0, 0.5], **page)
    run_jobs()
    moved = [block.region for block in text_in(document).blocks]

    assert window.type(zeile_0="Liebe Mutter", zeile_18="Dein Karl") == 409
    came_back = form_data(html(as_curator.post(window.action, window.data)).select_one("#lines"))
    window.data = window.data | {"version": came_back["version"]} if with_scripts else came_back
    assert (window.type(), window.type(zeile_0="Liebste Mutter")) == (200, 200)

    assert text_in(document).blocks == [
        Block("Liebste Mutter\nuns geht\nes gut", moved[0]),
        Block("Dein Karl", moved[1]),
    ]


@pytest.mark.parametrize("pasted", ["wir sind gut angekomen", "Liebe Mutler\nwir sind gut angekomen"])
def test_a_draft_that_is_cut_and_pasted_is_still_a_draft(curator, machine, pasted):
    document = machine.letter(["Liebe Mutler", "wir sind gut angekomen"])
    for text in ("", "Kiel", f"Kiel\n{pasted}"):
        retype(curator, document, [Block(text)])
    assert text_in(document).unchecked


def test_text_that_was_typed_anew_or_accepted_does_not_become_a_draft_again(as_curator, curator, machine):
    line = "wir sind gut angekommen"
    typed, accepted = (machine.letter(["Liebe Mutter", line]) for _ in range(2))
    for text in ("", "Liebe Mutter", "Liebe Mutter\nwir sind", f"Liebe Mutter\n{line}"):
        retype(curator, typed, [Block(text)])
    send(as_curator, accepted, zeile_0="Liebste Mutter", accept="1")
    for text in ("", line):
        retype(curator, accepted, [Block(text)])
    assert (text_in(typed).unchecked, text_in(accepted).unchecked) == (False, False)


def test_ticks_stay_with_their_lines_when_the_page_is_read_again(as_curator, machine):
    document = machine.letter(["Liebe Mutter", "wir sind da"])
    window = Window(as_curator, document)
    window.type(zeile_0="Liebste Mutter")
    machine.read(document, ["Liebe Mutter", "Poststempel", "wir sind da"])
    window.type(geprueft_1="on")
    assert lines_of([document.pages.get().pk]).popitem()[1][2].checked
    assert ticked_lines(document) == ["wir sind da"]


def test_a_reading_that_misses_a_ticked_line_does_not_replace_it(as_curator, machine):
    document = machine.letter(["Liebe Mutter", "Dein Karl"])
    send(as_curator, document, geprueft_1="on")
    machine.read(document, ["Liebe Butter"])
    assert (text_in(document).text, ticked_lines(document)) == ("Liebe Mutter\nDein Karl", ["Dein Karl"])


def test_a_ticked_line_is_a_persons_work_even_if_no_letter_changed(as_curator, machine):
    untouched, ticked = machine.letter(["Liebe Mutter"]), machine.letter(["Liebe Mutter"])
    send(as_curator, ticked, geprueft_0="on")
    for document in (untouched, ticked):
        machine.read(document, ["Liebe Butter"])
    assert (text_in(untouched).text, text_in(ticked).text) == ("Liebe Butter", "Liebe Mutter")
    assert Recognition.objects.get(document=ticked).state == "PROPOSED"
    assert html(as_curator.get(url(ticked))).select("[type=checkbox][checked]")


def test_a_page_of_nonsense_gives_no_text_but_lines_to_type_into(as_curator, machine):
    document = machine.letter(["", ""])
    assert text_in(document).text == ""
    assert html(as_curator.get(f"/dokumente/{document.pk}/texterkennung/")).select(
        f"[href='{url(document)}']"
    )
    send(as_curator, document, zeile_1="Dein Karl")
    assert (text_in(document).text, text_in(document).unchecked) == ("Dein Karl", False)


def test_lines_stay_on_the_paper_when_it_is_turned_and_come_back_with_their_letter(curator, machine):
    document = machine.scanned()
    page_id = document.pages.get().pk
    rotate_page(actor=curator, document_id=document.pk, page_id=page_id, quarter_turns=1)
    machine.read(document, ["Liebe Mutter"])
    [line] = lines_of([page_id])[page_id]
    assert line.read.box == pytest.approx((0, 0.1, 0.045, 0.9))

    delete_document(actor=curator, document_id=document.pk)
    assert not PageLines.objects.exists()
    restore_record(actor=curator, change_id=Change.objects.latest("created_at").pk)
    assert lines_of([page_id]) == {page_id: [line]}


def test_the_familys_names_are_preferred_but_no_restricted_one(curator, machine):
    karl, hidden = make_person("Karl Quandt"), make_person("Vera Heimlich", family_member=True)
    set_visibility(actor=curator, model=Person, ids=[hidden.pk], visibility="CURATORS")
    machine.letter(["Gruß"], senders=[karl], receivers=[hidden], place="Zwiesel")
    assert set(machine.asked[0]["preferred"]) - {"Karl", "Quandt"} == {"Karl Quandt", "Zwiesel"}


def test_enter_ticks_and_goes_on_and_another_reading_is_a_click_away(open_page, curator, machine):
    document = machine.letter(FIRST)
    page = open_page(curator, width=PHONE)
    page.goto(url(document))
    expect(page.locator("mark")).to_have_text(["Mutler"])
    page.get_by_label("Zeile 1").click()
    assert_accessible(page)
    page.get_by_role("button", name="Mutter").click()
    expect(page.locator("mark")).to_have_count(0)
    page.keyboard.press("Enter")
    expect(page.get_by_label("Zeile 2")).to_be_focused()
    expect(page.locator("#lines-done")).to_have_text("1 von 4 Zeilen geprüft")
    expect(page.locator(".autosave [role=status]")).to_have_text("✓ Gespeichert")
    assert text_in(document).text.startswith("Liebe Mutter\nwir")

    page.context.set_offline(True)
    page.get_by_label("Zeile 2").fill("im Funkloch getippt")
    page.route(
        "**/zeilen/**", lambda route: route.abort() if route.request.method == "POST" else route.fallback()
    )
    page.context.set_offline(False)
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(page.get_by_label("Zeile 2")).to_have_value("im Funkloch getippt")
    expect(page.locator("[data-trouble=offline]")).to_be_visible()


def test_unsaved_words_come_back_to_their_line_although_the_rows_have_moved(open_page, curator, machine):
    document = machine.letter(["Liebe Mutter"])
    retype(curator, document, [Block("Liebe Mutter\nStempel\nRand\nUmschlag")])
    page = open_page(curator)
    page.goto(url(document))
    page.get_by_label("Zeile 2").fill("")
    expect(page.locator(".autosave [role=status]")).to_have_text("✓ Gespeichert")

    page.route("**/?seite=*", lambda route: route.abort())
    page.get_by_label("Zeile 3").fill("Am Rand")
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(page.get_by_label("Zeile 3")).to_have_value("Am Rand")
    page.unroute("**/?seite=*")
    page.get_by_role("button", name="Später weitermachen").click()

    expect(page.locator("#abschrift")).to_contain_text("Am Rand")
    assert text_in(document).text == "Liebe Mutter\nAm Rand\nUmschlag"


@needs_shared
@needs_reader
def test_a_kurrent_letter_from_its_scan_through_line_mode_to_a_search_hit(open_page, curator):
    document = make_document("Aus Berlin")
    page = open_page(curator)
    page.goto(f"/dokumente/{document.pk}/seiten/")
    page.set_input_files("[name=uploads]", SHARED / "data/scans/kurrent-brief-moltke.jpg")
    expect(page.locator(".outcomes")).to_contain_text("1 Seite übernommen")
    run_jobs()
    page.goto(f"/dokumente/{document.pk}/texterkennung/")
    page.get_by_role("button", name="Text erkennen", exact=True).click()
    run_jobs()
    page.get_by_role("link", name="Zeile für Zeile verbessern").click()
    assert page.locator(".line-picture").count() > 8

    # A word that the machine has read, in a line that nobody touches.
    read = max(re.findall(r"\w+", page.get_by_label("Zeile 5", exact=True).input_value()), key=len)
    page.get_by_label("Zeile 1", exact=True).fill("Feldmarschallsgruß")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Später weitermachen").click()

    expect(page.locator("main")).to_contain_text("Ungeprüft")
    page.goto(f"/suche/?q=Feldmarschallsgruß {read}")
    expect(page.locator("main").get_by_role("link", name="Aus Berlin")).to_be_visible()

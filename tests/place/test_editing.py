"""Renaming, placing, merging and splitting, and taking each back."""

import pytest

from document.models import Document
from familienarchiv.account.models import Change
from familienarchiv.place.coordinates import Position
from familienarchiv.place.models import Place
from familienarchiv.place.queries.duplicates import likely_duplicates
from familienarchiv.place.queries.places import all_places
from familienarchiv.place.services.editing import merge_places, set_position, split_off
from familienarchiv.site.chronik.undo import plan_undo, undo_change
from tests.factories import make_document
from tests.place.support import is_near, place, places, take_back, texts
from tests.site.test_admin import submit
from tests.support import error_of, form_data, html, raises_code, refused_by, text_of

pytestmark = pytest.mark.django_db


def letters(*wordings):
    for wording in wordings:
        make_document(place=wording)


def edit(client, name, /, **typed):
    address = f"/orte/{place(name).pk}/bearbeiten/"
    return client.post(address, form_data(html(client.get(address)).select_one(".place-edit > form")) | typed)


def offered():
    return {head.name: [one.name for one in others] for head, others in likely_duplicates(all_places())}


def test_only_a_sure_match_is_placed_and_it_says_so(as_reader):
    letters("Breslau", "Hartum", "im Felde")
    assert is_near(place("Breslau").position, 51.1, 17.03)
    assert (place("Hartum").position, place("im Felde").position) == (None, None)
    assert (
        "selbst nach dem Namen" in texts(as_reader, place("Breslau").get_absolute_url(), "header .muted")[0]
    )


def test_a_new_name_is_looked_up_and_taking_it_back_takes_its_position(as_curator):
    letters("Brsl.")
    edit(as_curator, "Brsl.", name="Breslau")
    assert (place("Breslau").placed_by, Document.objects.get().place) == ("ARCHIVE", "Brsl.")
    take_back(as_curator, "UPDATED")
    assert (place("Brsl.").placed_by, place("Brsl.").position) == ("NOBODY", None)


def test_a_name_of_the_familys_own_keeps_the_position(as_curator):
    letters("Breslau")
    edit(as_curator, "Breslau", name="Wo Oma herkam")
    renamed = place("Wo Oma herkam")
    assert (renamed.placed_by, is_near(renamed.position, 51.1, 17.03)) == ("ARCHIVE", True)


def test_a_pin_by_numbers_wins_until_it_is_taken_back(as_curator):
    letters("Breslau")
    edit(as_curator, "Breslau", latitude="54° 30′ N, 20° 30′ O")
    assert (place("Breslau").position, place("Breslau").placed_by) == ((54.5, 20.5), "CURATOR")
    take_back(as_curator, "UPDATED")
    assert (place("Breslau").placed_by, is_near(place("Breslau").position, 51.1, 17.03)) == ("ARCHIVE", True)
    edit(as_curator, "Breslau", latitude="0", longitude="0")
    edit(as_curator, "Breslau", name="Berlin")
    assert place("Berlin").position == (0, 0)


@pytest.mark.parametrize(
    ("typed", "field"),
    [({"latitude": "95"}, "latitude"), ({"longitude": ""}, "longitude"), ({"name": "x" * 501}, "name")],
)
def test_a_fault_stands_beside_its_field(as_curator, typed, field):
    letters("Breslau")
    page = html(edit(as_curator, "Breslau", **typed))
    assert page.select_one(f"#id_{field}_error")
    assert page.select_one(f"#id_{field}").get("value", "") == typed[field]


def test_the_database_refuses_half_a_position():
    for values in ({"latitude": 1, "placed_by": "CURATOR"}, {"placed_by": "FILE"}):
        with refused_by("chk_place_position"):
            Place.objects.create(name="Halb", **values)


def test_two_curators_see_each_others_names(as_curator, curator):
    letters("Breslau")
    address = f"/orte/{place('Breslau').pk}/bearbeiten/"
    opened = form_data(html(as_curator.get(address)).select_one(".place-edit > form"))
    edit(as_curator, "Breslau", name="Wrocław")
    assert "Wrocław" in text_of(
        html(as_curator.post(address, opened | {"name": "Brassel"})).select_one(".conflicts")
    )


def test_open_places_come_most_used_first_and_leave_once_decided(as_curator):
    letters("im Felde", "Neustadt", "Neustadt", "Breslau")
    assert texts(as_curator, "/orte/offen/", ".open-places h2") == ["Neustadt", "im Felde"]
    town, field = html(as_curator.get("/orte/offen/")).select(".open-places form")
    chosen = town.select(".place-choices button")[1]["value"]
    assert as_curator.post(town["action"], {"position": chosen}).url == "/orte/offen/?seite=1"
    assert as_curator.post(field["action"], {"position": "1;x"}).status_code == 400
    as_curator.post(field["action"], {"position": "none"})
    assert (place("Neustadt").position.text, place("Neustadt").placed_by) == (chosen, "CURATOR")
    assert texts(as_curator, "/orte/offen/", ".open-places h2") == []


def test_a_merge_changes_no_wording_keeps_the_curators_pin_and_is_taken_back(as_curator, curator):
    letters("Königsberg", "Koenigsberg", "Königsberg i. Pr.", "Kbg.")
    set_position(actor=curator, place_id=place("Kbg.").pk, position=Position(54.7, 20.5))
    kept, others = place("Königsberg"), [place("Königsberg i. Pr.").pk, place("Kbg.").pk]
    before, wordings = all_places(), sorted(Document.objects.values_list("place", flat=True))
    as_curator.post("/orte/doppelt/", {"place": kept.pk, "ticked": others})
    assert places() == {"Königsberg": wordings}
    assert (place("Königsberg").position, place("Königsberg").placed_by) == ((54.7, 20.5), "CURATOR")
    assert (
        "„Königsberg i. Pr.; Kbg.“ mit „Königsberg“ zusammengeführt"
        in texts(as_curator, "/chronik/", ".sentence")[0]
    )
    assert take_back(as_curator, "PLACES_MERGED").url == kept.get_absolute_url()
    assert all_places() == before


def test_a_place_is_not_merged_with_itself(curator):
    letters("Kiel")
    with raises_code("VALIDATION_ERROR"):
        merge_places(actor=curator, place_id=place("Kiel").pk, other_ids=[place("Kiel").pk])


def test_a_wording_is_split_off_and_comes_back(as_curator):
    letters("Münster", "Münster", "Muenster")
    address = f"/orte/{place('Münster').pk}/zusammenfuehren/"
    as_curator.post(address, {"split": "Muenster"})
    assert places() == {"Münster": ["Münster"], "Muenster": ["Muenster"]}
    assert as_curator.post(address, {"split": "Münster"}).status_code == 400
    take_back(as_curator, "WORDING_SPLIT_OFF")
    assert places() == {"Münster": ["Muenster", "Münster"]}


def test_likely_duplicates():
    letters(*["Königsberg", "Breslau", "Lüneburg", "Frankfurt am Main"] * 2)
    letters("Königsberg i. Pr.", "Wrocław", "Lünebrug", "Frankfurt an der Oder", "St. Johannis, Lüneburg")
    letters("Schloss Rastede, Lüneburg", "Kirche, Breslau")
    assert offered() == {
        "Breslau": ["Wrocław"],
        "Königsberg": ["Königsberg i. Pr."],
        "Lüneburg": ["Lünebrug"],
    }


def test_places_that_are_kept_apart_are_not_offered(as_curator):
    letters("Breslau", "Wrocław")
    as_curator.post(
        "/orte/doppelt/", {"place": place("Wrocław").pk, "ticked": place("Breslau").pk, "apart": ""}
    )
    assert offered() == {}
    take_back(as_curator, "PLACES_KEPT_APART")
    assert offered() == {"Breslau": ["Wrocław"]}


def test_the_admin_writes_through_the_service(as_admin):
    letters("Breslau")
    assert submit(as_admin, place("Breslau"), latitude="100").status_code == 200
    assert submit(as_admin, place("Breslau"), latitude="51").status_code == 302
    assert place("Breslau").placed_by == "CURATOR"


def test_the_api(api):
    letters("Breslau", "Breslau", "Wrocław", "Kiel")
    found = api.get("/api/places?q=bres").json()
    [one] = found["items"]
    assert (found["count"], one["uses"], one["placedBy"], one["wordings"]) == (1, 2, "ARCHIVE", ["Breslau"])
    address = f"/api/places/{one['id']}"
    assert api.patch(address, one | {"name": "Breslau/Oder"}).json()["placedBy"] == "ARCHIVE"
    assert error_of(api.patch(address, {"latitude": None})) == (400, "VALIDATION_ERROR")
    assert api.patch(address, {"latitude": None, "longitude": None}).json()["placedBy"] == "CURATOR"
    other = place("Wrocław").pk
    assert api.post(f"{address}/merge", {"placeIds": [other]}).json()["wordings"] == ["Breslau", "Wrocław"]
    assert error_of(api.get(f"/api/places/{other}")) == (404, "PLACE_NOT_FOUND")
    best = api.get("/api/places/suggest?text=Tilsit").json()["items"][0]
    assert (round(best["latitude"]), round(best["longitude"]), best["sure"]) == (55, 22, True)
    for text in ("", "?", "x" * 5000):
        assert api.get(f"/api/places/suggest?text={text}").json() == {"items": [], "count": 0}


@pytest.mark.parametrize(
    "wordings", [("Tilsit", "Tilsit?", "Tilsit (?)"), ("Tilsit?", "Tilsit (?)", "Tilsit")]
)
def test_a_guess_neither_borrows_a_position_nor_withholds_one(wordings):
    for wording in (*wordings, "unbekannt?"):
        letters(wording)
        all_places()
    assert places() == {"Tilsit": ["Tilsit"], "Tilsit?": ["Tilsit (?)", "Tilsit?"]}
    assert (place("Tilsit").placed_by, place("Tilsit?").placed_by) == ("ARCHIVE", "NOBODY")
    assert offered() == {}


@pytest.mark.parametrize(("kept", "other"), [("Breslau", "Omas Hof"), ("Omas Hof", "Breslau")])
def test_a_wording_that_is_split_off_takes_its_name_and_position(as_curator, curator, kept, other):
    letters(kept, other)
    merge_places(actor=curator, place_id=place(kept).pk, other_ids=[place(other).pk])
    merged = all_places()
    split_off(actor=curator, place_id=place(kept).pk, text="Breslau")
    assert {one.name: one.placed_by for one in all_places()} == {"Breslau": "ARCHIVE", "Omas Hof": "NOBODY"}
    take_back(as_curator, "WORDING_SPLIT_OFF")
    assert all_places() == merged


def test_a_position_is_taken_back_whole_or_not_at_all(curator):
    letters("Breslau")
    found = place("Breslau")
    set_position(actor=curator, place_id=found.pk, position=Position(54.5, 20.5))
    first = Change.objects.get(subject_id=found.pk)
    set_position(actor=curator, place_id=found.pk, position=Position(54.5, 21.5))
    consents = [each.consent for each in plan_undo(first, place("Breslau"))[0]]
    for some in ([], consents[:1], consents[1:]):
        with raises_code("UNDO_CONFLICT"):
            undo_change(actor=curator, change_id=first.pk, overwrite=some)
    undo_change(actor=curator, change_id=first.pk, overwrite=consents)
    assert (place("Breslau").position, place("Breslau").placed_by) == (found.position, "ARCHIVE")


@pytest.mark.parametrize(("chosen", "position"), [("54.5;20.5", (54.5, 20.5)), ("none", None)])
def test_a_suggestion_saves_the_name_that_was_typed(as_curator, chosen, position):
    letters("Neustadt")
    page = html(as_curator.get(f"/orte/{place('Neustadt').pk}/bearbeiten/"))
    assert {button["form"] for button in page.select("[name=position]")} == {
        page.select_one(".place-edit > form")["id"]
    }
    edit(as_curator, "Neustadt", name="Omas Neustadt", position=chosen)
    assert (place("Omas Neustadt").position, place("Omas Neustadt").placed_by) == (position, "CURATOR")

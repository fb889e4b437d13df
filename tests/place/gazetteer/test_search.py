import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from familienarchiv.place.gazetteer import Surroundings, locate, nearest, spelling_key, suggest

AROUND_THE_ODER = Surroundings(
    [(52.15, 14.65), (52.43, 14.53), (52.17, 14.25), (52.53, 14.38), (52.59, 14.65)]
)
NEW_ENGLAND = Surroundings([(42.52 + step / 10, -70.9 - step / 5) for step in range(-8, 8)])


def at(candidate):
    return pytest.approx((candidate.latitude, candidate.longitude), abs=0.2)


@pytest.mark.parametrize(
    ("text", "position"),
    [
        # Former German names, listed by us or only by GeoNames
        ("Breslau", (51.1, 17.0)),
        ("Tilsit", (55.1, 21.9)),
        ("Insterburg", (54.6, 21.8)),
        ("Hermannstadt", (45.8, 24.15)),
        ("Rappoltsweiler", (48.2, 7.3)),
        ("Schivelbein", (53.8, 15.8)),
        # Old spellings
        ("Cöln", (50.9, 7.0)),
        ("Coblenz", (50.35, 7.6)),
        ("Cassel", (51.3, 9.5)),
        ("Saltzburg", (47.8, 13.0)),
        ("Muenchen", (48.1, 11.6)),
        ("Sct. Gallen, Schweiz", (47.4, 9.4)),
        ("Kissingen", (50.2, 10.1)),
        # Additions
        ("Koenigsberg i. Pr.", (54.7, 20.5)),
        ("Königsberg/Nm.", (53.0, 14.4)),
        ("Landsberg a. d. Warthe", (52.7, 15.2)),
        ("Landsberg a. Lech", (48.05, 10.9)),
        ("Frankfurt a/M.", (50.1, 8.7)),
        ("Frankfurth am Mayn", (50.1, 8.7)),
        ("Frankfurt a. O.", (52.35, 14.55)),
        ("Halle (Westf.)", (52.1, 8.4)),
        ("Beuthen O/S", (50.35, 18.9)),
        ("Bazancourt bei Reims", (49.4, 4.2)),
        ("Xyzdorf bei Reims", (49.25, 4.0)),
        # Districts, streets and buildings
        ("Berlin W. 9", (52.5, 13.4)),
        ("z. Zt. Weimar", (51.0, 11.3)),
        ("Wien, den 3. Mai 1912", (48.2, 16.4)),
        ("Wien, XVIII.", (48.2, 16.4)),
        ("Danzig-Langfuhr", (54.4, 18.6)),
        ("Hauptstraße 5, 34117 Kassel", (51.3, 9.5)),
        ("Hotel Bristol, Wien", (48.2, 16.4)),
        ("Rouen Cathedral", (49.4, 1.1)),
        # Comma lists, with the borders of their time
        ("Stettin, Pommern, Preußen", (53.4, 14.55)),
        ("Breslau,,,Germany", (51.1, 17.0)),
        (", Blois, 41018, Loir-et-Cher, , FRANCE", (47.6, 1.3)),
        ("Leer, Hannover", (53.2, 7.45)),
        ("Springfield, Sangamon, Illinois, USA", (39.8, -89.65)),
        ("Springfield, Greene County, Missouri", (37.2, -93.3)),
        ("Paris, Bourbon Co., Ky.", (38.2, -84.25)),
        ("Portland, OR", (45.5, -122.7)),
        ("Memphis Tennessee", (35.15, -90.05)),
        ("New York, New York, USA", (40.7, -74.0)),
        ("London, Ontario", (43.0, -81.2)),
    ],
)
def test_a_clear_wording_is_placed(text, position):
    first, *others = suggest(text)

    assert position == at(first)
    assert first == locate(text)
    assert not any(other.sure for other in others)


@pytest.mark.parametrize(
    "text",
    [
        "Neustadt",
        "Montes",
        "Frankfurt",
        "Springfield",
        "Wien?",
        "vermutlich Breslau",
        "Berlin oder Potsdam",
        "Ostpreußen",
        "England",
        "Rügen",
        "Virginia",
        "New York, USA",
        "Cook County, Illinois",
        "Franklin, Ohio, USA",
        "Xyzville, Cook, Illinois",
        "Xyzdorf, Kreis Insterburg",
        "Xyzdorf, Posen",
        "Hamburg, Nevada",
        "Hotel Bristol",
        "Vitry-en-Xyzois",
        "Königgretzz bei Xyz",
    ],
)
def test_an_open_wording_gets_candidates_and_no_position(text):
    assert suggest(text)
    assert not any(candidate.sure for candidate in suggest(text))
    assert locate(text) is None


@pytest.mark.parametrize("text", ["", " , ,", "im Felde", "unbekannt", "o. O.", "W.", "1914", "Xqzzy"])
def test_what_names_no_place_gets_no_candidate(text):
    assert suggest(text) == []


@pytest.mark.parametrize(("text", "name"), [("Königsbg.", "Kaliningrad"), ("Insterb", "Chernyakhovsk")])
def test_a_slip_or_a_beginning_is_offered_but_never_sure(text, name):
    first = suggest(text)[0]

    assert (first.name, first.sure) == (name, False)


def test_an_unknown_village_falls_back_to_its_area_and_not_to_a_town_of_that_name():
    assert suggest("Xyzheim, Baden-Württemberg")[0].name == "Baden-Württemberg"
    assert suggest("Xyzville, Warren, Ohio")[0].name == "Warren County"
    assert suggest("Xyzham, Suffolk")[0].country == "GB"


def test_a_soldiers_hartum_is_not_khartoum():
    assert locate("Hartum") is None
    assert "SD" not in [candidate.country for candidate in suggest("Hartum")]
    assert locate("Hartum, Sudan").name == locate("Khartum").name == "Khartoum"


def test_the_other_places_of_the_family_choose_between_namesakes():
    assert suggest("Marburg")[0].country == "DE"
    assert suggest("Frankfurt")[0].name == "Frankfurt am Main"
    assert suggest("Frankfurt", AROUND_THE_ODER)[0].name == "Frankfurt (Oder)"
    assert suggest("Worcester")[0].country == "GB"
    assert locate("Worcester", NEW_ENGLAND).state == "MA"


def test_the_wording_counts_more_than_the_other_places():
    assert locate("Frankfurt a. M.", AROUND_THE_ODER).name == "Frankfurt am Main"
    assert locate("Worcester, England", NEW_ENGLAND).country == "GB"


def test_a_candidate_is_described_in_both_languages():
    assert locate("Koeln").describe() == "Köln, Nordrhein-Westfalen, Deutschland"
    assert locate("Breslau").describe("en") == "Breslau (Wrocław), Lower Silesia, Poland"


def test_the_nearest_town_may_lie_in_the_next_square_degree():
    assert nearest(54.15, 8.01).name == "Helgoland"
    assert nearest(55.0, 4.0) is None


def test_wordings_of_one_place_share_a_key():
    assert len({spelling_key(text) for text in ["Königsberg", "Koenigsberg i. Pr.", "Dom, Königsberg"]}) == 1
    assert spelling_key("Cöln a. Rh.") == spelling_key("Köln")
    assert spelling_key("Bad Ischl") == spelling_key("Ischl")
    assert spelling_key("Château, Blois") != spelling_key("Château, Amboise")
    assert spelling_key("unbekannt") != spelling_key("im Felde")


@settings(deadline=None)
@given(
    st.lists(
        st.sampled_from([*",./-( \t\n?", "bei ", " a. ", "Bad ", "Wien", "Ohio", "Co."]) | st.text(max_size=4)
    )
)
def test_any_text_gets_an_answer(pieces):
    text = "".join(pieces)

    found = suggest(text, limit=3)

    assert len(found) <= 3
    assert locate(text) == next((candidate for candidate in found if candidate.sure), None)

import itertools

import pytest
from django.utils import translation

from person.kinship import naming
from person.kinship.ties import Tie
from person.queries.family import family_of
from person.queries.kinship import ancestor_ids, descendant_ids, kinship, kinship_to_viewer, named_relatives
from tests.factories import make_person, relate
from tests.support import count_queries, error_of, html, text_of

pytestmark = pytest.mark.django_db

WOMEN = """Ich Mutter Oma Uroma Tante Schwester Halbe Zweite Tochter Nichte
    Schwiegermutter Großtante Base Pflegling"""
MEN = """Vater Opa Onkel Adoptivvetter Mann Schwager Schwipp Eidam Stiefbruder Vielleicht
    Vetter Mannsohn Gatte Ziehsohn"""
CHILDREN = {
    "Uroma": "Oma",
    "Oma Opa": "Mutter Tante",
    "Mutter Vater": "Ich Schwester",
    "Vater Zweite": "Halbe",
    "Vater": "Vielleicht",
    "Zweite": "Stiefbruder",
    "Tante Onkel": "Base",
    "Schwester Schwager": "Nichte",
    "Ich Mann": "Tochter",
    "Mann": "Mannsohn",
    "Schwiegermutter": "Mann",
    "Großtante": "Vetter",
}
COUPLES = "Ich Mann, Mutter Vater, Vater Zweite, Tante Onkel, Schwester Schwager, Tochter Eidam, Base Gatte"
EXPECTED = {
    "Mutter": ("Mutter", "mother"),
    "Uroma": ("Urgroßmutter", "great-grandmother"),
    "Schwester": ("Schwester", "sister"),
    "Halbe": ("Halbschwester", "half-sister"),
    "Vielleicht": ("Bruder", "brother"),
    "Zweite": ("Stiefmutter", "stepmother"),
    "Stiefbruder": ("Stiefbruder", "stepbrother"),
    "Mannsohn": ("Sohn des Ehemanns", "husband’s son"),
    "Ziehsohn": ("Adoptivsohn", "adopted son"),
    "Pflegling": ("Pflegetochter", "foster daughter"),
    "Tante": ("Tante", "aunt"),
    "Onkel": ("angeheirateter Onkel", "uncle by marriage"),
    "Großtante": ("Großtante", "great-aunt"),
    "Vetter": ("Onkel 2. Grades", "first cousin once removed"),
    "Base": ("Cousine", "first cousin"),
    "Adoptivvetter": ("Cousin", "first cousin"),
    "Gatte": ("Ehemann der Cousine", "first cousin’s husband"),
    "Nichte": ("Nichte", "niece"),
    "Mann": ("Ehemann", "husband"),
    "Schwiegermutter": ("Schwiegermutter", "mother-in-law"),
    "Schwager": ("Schwager", "brother-in-law"),
    "Schwipp": ("Schwippschwager", "brother-in-law by marriage"),
    "Eidam": ("Schwiegersohn", "son-in-law"),
}


@pytest.fixture
def family(db):
    people = {
        name: make_person(name, sex=sex)
        for sex, names in (("F", WOMEN), ("M", MEN))
        for name in names.split()
    }
    for parents, children in CHILDREN.items():
        for parent, child in itertools.product(parents.split(), children.split()):
            relate(people[parent], "PARENT_OF", people[child])
    for one, other in map(str.split, COUPLES.split(",")):
        relate(people[one], "SPOUSE_OF", people[other])
    relate(people["Großtante"], "SIBLING_OF", people["Opa"])
    relate(people["Schwager"], "SIBLING_OF", people["Schwipp"])
    relate(people["Tante"], "PARENT_OF", people["Adoptivvetter"], parent_kind="ADOPTION")
    relate(people["Ich"], "PARENT_OF", people["Ziehsohn"], parent_kind="ADOPTION")
    relate(people["Ich"], "PARENT_OF", people["Pflegling"], parent_kind="FOSTER")
    return people


def line(top, length, sex="F"):
    people = [top, *(make_person(sex=sex) for _ in range(length))]
    for parent, child in itertools.pairwise(people):
        relate(parent, "PARENT_OF", child)
    return people


@pytest.mark.parametrize(("column", "language"), [(0, "de"), (1, "en")])
def test_everybody_in_a_patchwork_family_has_the_usual_name(family, column, language):
    with translation.override(language):
        found = {name: kinship(family["Ich"].pk, family[name].pk).label for name in EXPECTED}
    assert found == {name: words[column] for name, words in EXPECTED.items()}


@pytest.mark.parametrize(
    ("up", "down", "sex", "german", "english"),
    [
        (4, 0, "F", "Ururgroßmutter", "great-great-grandmother"),
        (14, 0, "M", "12-facher Urgroßvater", "12× great-grandfather"),
        (0, 3, "F", "Urenkelin", "great-granddaughter"),
        (0, 2, "X", "Enkelkind", "grandchild"),
        (3, 1, "M", "Großonkel", "great-uncle"),
        (1, 4, "M", "Urgroßneffe", "great-great-nephew"),
        (2, 3, "F", "Nichte 2. Grades", "first cousin once removed"),
        (4, 4, "F", "Cousine 3. Grades", "third cousin"),
        (5, 3, "F", "Großtante 3. Grades", "second cousin twice removed"),
        (3, 2, "U", "Onkel oder Tante 2. Grades", "first cousin once removed"),
        (22, 22, "M", "Cousin 21. Grades", "21st cousin"),
    ],
)
def test_words_at_any_depth(up, down, sex, german, english):
    assert naming.short_name([(Tie("", up, down), sex)]) == german
    with translation.override("en"):
        assert naming.short_name([(Tie("", up, down), sex)]) == english


def test_two_mothers_are_both_mutter_and_their_children_full_siblings():
    one, other, first, second = (make_person(sex="F") for _ in range(4))
    relate(one, "SPOUSE_OF", other)
    for mother, child in itertools.product((one, other), (first, second)):
        relate(mother, "PARENT_OF", child)
    assert [kinship(first.pk, to.pk).label for to in (one, other, second)] == [
        "Mutter",
        "Mutter",
        "Schwester",
    ]


def test_a_wife_who_is_also_a_cousin_is_named_as_both():
    top = make_person()
    husband, wife = line(top, 3, "M")[-1], line(top, 3)[-1]
    relate(husband, "SPOUSE_OF", wife)
    found = kinship(husband.pk, wife.pk)
    assert (found.label, found.also) == ("Ehefrau", "Cousine 2. Grades")


def test_the_direct_line_comes_before_a_shorter_side_line():
    top = make_person()
    ancestor, short = line(top, 1)[-1], line(top, 2)
    relate(line(ancestor, 4)[-1], "PARENT_OF", short[-1])
    assert kinship(short[-1].pk, ancestor.pk).label == "Urururgroßmutter"


def test_api_gives_label_and_path_and_null_for_strangers(api, family):
    url, stranger = f"/api/persons/{family['Ich'].pk}/kinship/", make_person()
    relate(family["Ich"], "FRIEND", stranger)
    found = api.get(f"{url}{family['Vetter'].pk}").json()
    assert [(step["displayName"], step["label"]) for step in found["path"]] == [
        ("Ich", None),
        ("Mutter", "Mutter"),
        ("Opa", "Vater"),
        ("Großtante", "Schwester"),
        ("Vetter", "Sohn"),
    ]
    for nobody in (stranger, family["Ich"]):
        found = api.get(f"{url}{nobody.pk}").json()
        assert (found["label"], found["path"]) == (None, [])
    assert error_of(api.get(f"{url}niemand")) == (404, "PERSON_NOT_FOUND")


def test_the_number_of_queries_does_not_grow_with_the_depth():
    people = line(make_person(sex="F"), 30)
    assert {count_queries(lambda to=to: kinship(people[-1].pk, to.pk)) for to in (people[-2], people[0])} == {
        2
    }
    assert kinship(people[-1].pk, people[0].pk).label == "Ur" + "ur" * 27 + "großmutter"
    assert ancestor_ids(people[2].pk) == {people[0].pk, people[1].pk}
    assert descendant_ids(people[-2].pk) == {people[-1].pk}


def test_pages_and_cards_speak_to_the_viewer(family, reader, as_reader):
    reader.person = family["Ich"]
    reader.save()
    words = kinship_to_viewer(reader, [family[name].pk for name in ("Ich", "Onkel", "Gatte")])
    assert set(words.values()) == {"das bist du", "dein angeheirateter Onkel", "Ehemann deiner Cousine"}
    for page in ("", "karte/"):
        shown = html(as_reader.get(f"/personen/{family['Uroma'].pk}/{page}"))
        assert text_of(shown.select_one(".to-viewer")).startswith("deine Urgroßmutter")


def test_close_family_comes_with_genitives(family):
    assert count_queries(lambda: named_relatives(family_of(family["Ich"].pk))) == 2
    assert {person.display_name: words for person, words in named_relatives(family_of(family["Ich"].pk))} == {
        "Mutter": "der Mutter",
        "Vater": "des Vaters",
        "Schwester": "der Schwester",
        "Halbe": "der Halbschwester",
        "Vielleicht": "des Bruders",
        "Mann": "des Ehemanns",
        "Tochter": "der Tochter",
        "Ziehsohn": "des Adoptivsohnes",
        "Pflegling": "der Pflegetochter",
    }


def test_a_spouse_is_step_only_once_both_parents_are_known(as_reader):
    child, father, grandchild = (make_person(sex="M") for _ in range(3))
    wife = make_person(sex="F")
    relate(father, "PARENT_OF", child)
    relate(child, "PARENT_OF", grandchild)
    relate(make_person(), "PARENT_OF", grandchild)
    relate(father, "SPOUSE_OF", wife)

    def labels():
        pairs = ((child, wife), (wife, child), (grandchild, wife), (wife, grandchild))
        return [as_reader.get(f"/api/persons/{a.pk}/kinship/{b.pk}").json()["label"] for a, b in pairs]

    assert labels() == [
        "Ehefrau des Vaters",
        "Sohn des Ehemanns",
        "Ehefrau des Großvaters",
        "Enkel des Ehemanns",
    ]
    relate(make_person(sex="F"), "PARENT_OF", child)
    assert labels() == ["Stiefmutter", "Stiefsohn", "Stiefgroßmutter", "Stiefenkel"]

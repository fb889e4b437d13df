import pytest
from django.utils import translation

from familienarchiv.base.dates import read_date
from familienarchiv.base.visibility import as_reader as reading
from person.queries.family import family_of
from person.queries.kinship import kinship, kinship_to_viewer
from tests.factories import make_document, make_fact, make_person, relate
from tests.support import form_data, html, text_of

pytestmark = pytest.mark.django_db


@pytest.fixture
def karl():
    return make_person("Karl Berg", "1890", "1970", sex="M")


def wife_of(husband, since="1915", until="", death="1960", **fields):
    wife = make_person("Erna Thal", "1892", death, sex="F")
    return wife, relate(husband, "SPOUSE_OF", wife, since, until, **fields)


def son_of(*parents, born):
    son = make_person("Kurt Berg", born, sex="M")
    for parent in parents:
        relate(parent, "PARENT_OF", son)
    return son


def word(person, other, when=None):
    return kinship(person.pk, other.pk, None if when is None else read_date(when)).label


@pytest.mark.parametrize(
    ("marriage", "words"),
    [
        (
            {"until": "1920"},
            {"1914": "spätere", "3.1.1915": "", "um 1914": "", "1920": "", "1921": "frühere", "": ""}
            | {None: "frühere"},
        ),
        ({"until": "4.5.1960"}, {"1961": "", None: ""}),
        ({"until": "1960", "notes": "Geschieden"}, {None: "frühere"}),
        ({"since": "", "notes": "Ort: Kiel\r\nGeschieden\r\n"}, {"1900": "", None: "frühere"}),
        ({"notes": "Sie wurden nie geschieden"}, {None: ""}),
    ],
)
def test_a_wife_is_a_later_or_former_one_only_where_that_is_certain(karl, marriage, words):
    erna, _edge = wife_of(karl, **marriage)
    found = {when: word(karl, erna, when) for when in words}
    assert found == {when: f"{adjective} Ehefrau".strip() for when, adjective in words.items()}
    assert [one.word for one in family_of(karl.pk).partners] == [found[None]]


def test_a_couple_that_married_again_is_apart_only_in_between(karl):
    erna, edge = wife_of(karl)
    make_fact(edge, "DIV", date="1920")
    assert word(karl, erna) == "frühere Ehefrau"
    make_fact(edge, "MARR", date="1925")
    assert [word(karl, erna, when) for when in ("1918", "1922", "1925", "1930", None)] == [
        *("Ehefrau", "frühere Ehefrau", "Ehefrau", "Ehefrau", "Ehefrau")
    ]


def test_a_restricted_divorce_changes_no_word_for_a_reader(karl):
    erna, edge = wife_of(karl)
    make_fact(edge, "DIV", date="1920", visibility="CURATORS")
    assert word(karl, erna) == "frühere Ehefrau"
    with reading():
        assert word(karl, erna) == family_of(karl.pk).partners[0].word == "Ehefrau"


def test_in_laws_share_the_time_of_the_marriage(karl):
    erna, _edge = wife_of(karl, until="1920")
    father = make_person(sex="M")
    relate(father, "PARENT_OF", erna)
    assert word(karl, father, "1910") == "späterer Schwiegervater"
    with translation.override("en"):
        assert (word(karl, father, "1910"), word(erna, karl)) == ("future father-in-law", "former husband")


@pytest.mark.parametrize(
    ("marriage", "born", "she", "he"),
    [
        ({"until": "1920"}, "1930", "frühere Ehefrau des Vaters", "Sohn des früheren Ehemanns"),
        ({"death": "1920"}, "1930", "frühere Ehefrau des Vaters", "Sohn des Ehemanns"),
        ({"until": "1920"}, "1912", "frühere Stiefmutter", "früherer Stiefsohn"),
        ({"death": "1920"}, "1912", "Stiefmutter", "Stiefsohn"),
    ],
)
def test_a_marriage_that_was_over_before_the_birth_makes_no_stepmother(karl, reader, marriage, born, she, he):
    erna, _edge = wife_of(karl, **marriage)
    kurt = son_of(karl, make_person(sex="F"), born=born)
    assert (word(kurt, erna), word(erna, kurt)) == (she, he)
    reader.person = kurt
    yours = f"deine {she}" if "Stief" in she else she.replace(" des ", " deines ")
    assert kinship_to_viewer(reader, [erna.pk]) == {erna.pk: yours}


def test_nor_does_it_make_stepbrothers(karl):
    erna, _edge = wife_of(karl, until="1920")
    hers = son_of(erna, born="1912")
    assert word(son_of(karl, born="1913"), hers) == "früherer Stiefbruder"
    assert word(son_of(karl, born="1930"), hers) is None


def test_a_letter_and_the_lebensweg_speak_of_their_own_time(karl, as_reader):
    erna, _edge = wife_of(karl, until="1920")
    letter = make_document(date="1913", senders=[karl], receivers=[erna])
    assert "spätere Ehefrau von Karl Berg" in text_of(html(as_reader.get(letter.get_absolute_url())))
    life = text_of(html(as_reader.get(karl.get_absolute_url())))
    assert "Geburt der späteren Ehefrau" in life
    assert "Tod der früheren Ehefrau" in life


def test_a_parent_of_another_kind_is_not_by_birth_and_stays_so_in_the_form(karl, as_curator):
    ward, own = make_person(sex="F"), son_of(karl, born="")
    edge = relate(karl, "PARENT_OF", ward, parent_kind="OTHER")
    address = f"{karl.get_absolute_url()}beziehungen/{edge.pk}/"
    form = html(as_curator.get(address)).select_one("form.relationship-form")
    assert as_curator.post(address, form_data(form)).status_code == 302
    assert (word(ward, karl), word(own, ward)) == ("nicht leiblicher Vater", "nicht leibliche Schwester")
    assert not family_of(ward.pk).parents[0].by_birth
    with translation.override("en"):
        assert word(karl, ward) == "non-biological daughter"

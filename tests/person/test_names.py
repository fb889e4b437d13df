from importlib import import_module

import pytest
from django.apps import apps
from django.db import connection

from person.gedcom.encoding import decode
from person.gedcom.names import write_name
from person.models import Person
from person.queries.duplicates import duplicate_pairs, likely_duplicates
from person.queries.listing import filtered_persons, listed
from person.queries.profile import Profile
from person.queries.search import search_persons
from person.surnames import split_surname
from tests.factories import make_fact, make_person
from tests.person.gedcom.files import changed, empty_archive, exported, gedcom, load

pytestmark = pytest.mark.django_db

SURNAMES = [
    ("v.", "Uslar", ""),
    ("v. d.", "Goltz", ""),
    ("von und zu", "Egloffstein", ""),
    ("aus dem", "Siepen", "jun."),
    ("van 't", "Riet", ""),
    ("Ter", "Meer", ""),
    ("de la", "Motte Fouqué", "d. Ä."),
    ("", "Le Goff", "III"),
    ("", "Kumar Sen", ""),
    ("", "Van", ""),
    ("", "Junior", ""),
    ("", "Vogel von Falckenstein", "Sr."),
    ("", "Dellbrück", ""),
]


def make(first, last, **fields):
    return make_person(first_name=first, last_name=last, **fields)


@pytest.mark.parametrize("parts", SURNAMES)
def test_a_last_name_has_particle_main_word_and_suffix(parts):
    assert split_surname(" ".join(filter(None, parts))) == parts


def test_the_list_sorts_by_the_main_word():
    order = [
        ("Ida", "ten Cate"),
        ("Ida", "Dahl"),
        ("Ida", "D’Angelo"),
        ("Ida", "Le Goff"),
        ("Ida", "d'Orville"),
        ("Jo", "Riet Jr."),
        ("Zita", "van 't Riet"),
        ("Ida", "v.Uslar"),
    ]
    for name in reversed(order):
        make(*name)
    assert list(search_persons().values_list("first_name", "last_name")) == order
    assert filtered_persons(initials="U").get().last_name == "v.Uslar"


@pytest.mark.parametrize(
    ("first", "last", "shown"),
    [
        ("美玲", "王", "王美玲"),
        ("민준", "김", "김민준"),
        ("さくら", "山田", "山田さくら"),
        ("ジョン", "スミス", "ジョン スミス"),
    ],
)
def test_east_asian_names_are_shown_and_found_as_written(first, last, shown):
    person = make(first, last)
    assert person.display_name == shown
    assert Profile.of(person).initials[0] == shown[0]
    for typed in (shown, first, last):
        assert [one.given_name + one.sorted_name for one in listed(search_persons(typed))] == [shown]


@pytest.mark.parametrize(
    ("first", "last", "spellings"),
    [
        ("Pat", "O’Neill", ["ONeill", "O'Neill", "Neill"]),
        ("Pat", "McCoy", ["Mc Coy"]),
        ("Leo", "van der Velde", ["Vandervelde", "Velde"]),
        ("Hans-Peter", "Kurz", ["Hanspeter Kurz"]),
        ("Фёдор", "Чехов", ["Chekhov", "Tschechow", "Fjodor", "Fyodor", "Fedor", "Čechov", "Федор"]),
        ("Iwan", "Sorokin", ["Сорокин"]),
    ],
)
def test_a_name_is_found_in_its_other_spellings(first, last, spellings):
    person = make(first, last)
    make("Anna", "Berg")
    for typed in spellings:
        assert list(search_persons(typed)) == [person], typed


@pytest.mark.parametrize(
    ("first", "last"),
    [("N.N.", "N.N."), ("N. N.", "Berg"), ("Unbekannt", ""), ("?", "Berg"), ("", "NN"), ("unknown", "Berg")],
)
def test_two_unknown_names_are_no_duplicates(first, last):
    make(first, last)
    assert likely_duplicates(make(first, last)) == []
    assert duplicate_pairs(0, 10) == []


def test_a_shared_suffix_or_unknown_last_name_makes_no_duplicate():
    for last in ("Berg Jr.", "N.N."):
        make("Karl", last, birth_name="Berg" * (last == "N.N."))
    assert likely_duplicates(make("Karl", "Thal Jr.")) == []
    assert likely_duplicates(make("Karl", "N.N.", birth_name="Wald")) == []
    assert len(likely_duplicates(Person(first_name="Carl", last_name="Berg"))) == 2


def test_baptisms_tell_namesakes_apart():
    elder, younger = make_person("Veit Berg"), make_person("Veit Berg", "1770")
    assert len(duplicate_pairs(0, 10)) == 1
    make_fact(elder, "CHR", date="1741")
    elder.refresh_from_db()
    assert (duplicate_pairs(0, 10), likely_duplicates(elder), likely_duplicates(younger)) == ([], [], [])


def test_a_name_is_written_in_its_pieces():
    assert write_name("Dr.", "Gus", "von dem Hagen Jr.") == (
        "Gus /von dem Hagen/ Jr.",
        (("NPFX", "Dr."), ("GIVN", "Gus"), ("SPFX", "von dem"), ("SURN", "Hagen"), ("NSFX", "Jr.")),
    )
    assert write_name("", "美玲", "王").line == "/王/美玲"


@pytest.mark.parametrize("version", ["5.5.1", "7"])
def test_every_name_comes_back_from_an_export(version):
    surnames = [" ".join(filter(None, parts)) for parts in SURNAMES]
    surnames += ["Riet, Jr.", "d'Orville", "v.Uslar", "von Berg/Thal II", "王"]
    names = {(first, last) for first in ("Ida", "", "美玲") for last in surnames}
    for name in names:
        make(*name)
    data = exported(version=version)
    empty_archive()
    load(data)
    assert set(Person.objects.values_list("first_name", "last_name")) == names


@pytest.mark.parametrize("codec", ["cp1251", "cp866", "koi8-r"])
@pytest.mark.parametrize("charset", ["ANSEL", "ANSI", "ASCII", "UTF-8"])
def test_cyrillic_is_read_whatever_the_header_says(codec, charset):
    text = gedcom("0 @I1@ INDI | 1 NAME Фёдор /Чехов/ | 1 BIRT | 2 PLAC Тверь", head=f"1 CHAR {charset}")
    read, remark = decode(text.encode(codec))
    assert read == text
    assert codec in remark


@pytest.mark.parametrize("charset", ["ANSEL", "ANSI"])
def test_the_same_file_mends_the_names_that_were_garbled_and_another_does_not(charset, monkeypatch):
    def file(*names):
        records = (f"0 @I{number}@ INDI | 1 NAME {name}" for number, name in enumerate(names))
        return gedcom("\n".join(records), head=f"1 CHAR {charset}").encode("cp1251")

    tree = file("Фёдор /Чехов/", "Анна Ильинична /Чехова/", "Яков /Жуков/")
    with monkeypatch.context() as earlier:
        earlier.setattr("person.gedcom.encoding._cyrillic_codec", lambda data: "")
        load(tree)
    assert not search_persons("Чехов").exists()
    assert load(file("Иван /Титов/", "Вера /Титова/", "Олег /Белов/")).created["persons"] == 3
    assert changed(load(tree)) == ({}, {"persons": 3})
    assert search_persons("Jakow Schukow").get().display_name == "Яков Жуков"


def test_the_migration_renews_the_keys_and_the_file_still_matches():
    names = ("/王/美玲", "Ida /ten Cate/", "Пётр /Чехов/")
    file = "\n".join(f"0 @I{number}@ INDI | 1 NAME {name}" for number, name in enumerate(names))
    load(file)
    columns = ("display_name", "sort_name", "match_text", "sound_text")
    fresh = set(Person.objects.values_list(*columns))
    Person.objects.update(**dict.fromkeys(columns, "as release 0.1.0 had it"))
    with connection.schema_editor() as editor:
        import_module("person.migrations.0010_names_and_the_dead").refresh_name_keys(apps, editor)
    assert set(Person.objects.values_list(*columns)) == fresh
    assert changed(load(file)) == ({}, {})

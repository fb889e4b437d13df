"""Lists as people keep them for themselves, with shorthand and remarks."""

import pytest
from django.utils import translation

from document.models import Document
from person.models import Person
from tests.factories import make_person
from tests.imports.sheets import changes, letters_from, persons_from, sheet, stored_edges, warned

pytestmark = pytest.mark.django_db


def persons(*fields):
    return sorted(Person.objects.values_list(*fields))


def test_shorthand_in_name_and_place_columns():
    content = sheet("""
        Name|Vorname|geb.|in|gest.|in|Vater
        Berg|Dr. Karl|*1880|Celle|†1950|Ulm|Otto Berg
        dto.|Fritz|1882|"||-|s. o.
        Roth, geb. Berg|Emma|1884|ebd.|||dito
        dto.|Ute|1910||||""")
    report = persons_from(content)
    assert (warned(report), report.preview.headings[0].field) == ([], "last_name")
    assert persons("display_name", "birth_name", "birth_place", "death_place", "notes") == [
        ("Dr. Karl Berg", "", "Celle", "Ulm", ""),
        ("Emma Roth", "Berg", "Celle", "", ""),
        ("Fritz Berg", "", "Celle", "", ""),
        ("Otto Berg", "", "", "", ""),
        ("Ute Roth", "", "", "", ""),
    ]
    karl = Person.objects.get(title="Dr.")
    assert (karl.birth.label, karl.death.label, len(stored_edges())) == ("1880", "1950", 3)


def test_remarks_beside_relatives_become_neither_persons_nor_dates():
    content = sheet("""
        Name|Vater|Ehepartner
        BERG Karl|Otto Berg ?|Anna Lind (1905)
        Emma Berg verh. Kurz|Uwe Berg (Stiefvater)|1. Paul Roth (gesch.) 2. Hans Kurz
        Ida Berg||verwitwet
        Eva Berg||nein""")
    assert len(persons_from(content).warnings) == 5
    assert persons("first_name", "last_name", "birth_name", "birth_date") == [
        ("Anna", "Lind", "", None),
        ("Emma", "Kurz", "Berg", None),
        ("Eva", "Berg", "", None),
        ("Hans", "Kurz", "", None),
        ("Ida", "Berg", "", None),
        ("Karl", "BERG", "", None),
        ("Paul", "Roth", "", None),
    ]
    assert stored_edges() == ["Anna Lind ⚭ Karl BERG", "Emma Kurz ⚭ Hans Kurz", "Emma Kurz ⚭ Paul Roth"]
    notes = Person.objects.get(first_name="Karl").notes
    assert notes == "Vater: Otto Berg ?\nVerheiratet mit: Anna Lind (1905)"
    assert changes(persons_from(content)) == ({}, {})


@pytest.mark.parametrize(
    ("heading", "life"), [("Lebensdaten", "1880-1950"), ("Geburtsjahr/Sterbejahr", "1880/1950")]
)
def test_a_life_in_one_cell_and_columns_about_somebody_else(heading, life):
    persons_from(sheet(f"Name|Sterbedatum (Ehemann)|Geburtsort (Vater)|{heading}\nAnna Berg|1916|Ulm|{life}"))
    anna = Person.objects.get()
    assert (anna.birth.label, anna.death.label, anna.birth_place) == ("1880", "1950", "")
    assert anna.notes == "Sterbedatum (Ehemann): 1916\nGeburtsort (Vater): Ulm"


def test_forms_of_address_and_doubts_in_a_list_of_letters():
    karl, anna = make_person("Karl Berg"), make_person("Anna Berg")
    report = letters_from(
        sheet("Nr|Von|An (Empfänger)\n1|Karl Berg?|Frau Anna Berg\n2|Frau Karl Berg|Herrn Karl Berg")
    )
    first, second = Document.objects.order_by("signature")
    assert (first.senders.get(), second.receivers.get(), first.notes) == (karl, karl, "Von: Karl Berg?")
    assert first.receivers.get() == anna
    assert [question.name for question in report.preview.questions.values()] == ["Frau Karl Berg"]


@pytest.mark.parametrize("languages", [("de", "en"), ("en", "de")])
def test_the_same_lists_in_the_other_language_change_nothing(languages):
    for _namesake in range(2):
        make_person("Otto Lind", "vor 1850")
    people = sheet("""
        Name|Geschlecht|Geboren|Gestorben|Geburtsjahr|Vater|Heirat|
        Anna Berg|Mädel|März 1880|Mai 1870|1890|Otto Lind (* vor 1850)|1905|ohne Kopf""")
    letters = sheet("""
        Signatur|Von|An|Art|Tag|
        A|Otto Lind (* vor 1850)|unbekannt|Telegramm|3|ohne Kopf
        A|Anna Berg||||""")
    results = []
    for language in languages:
        with translation.override(language):
            results.append([changes(persons_from(people)), changes(letters_from(letters))])
    assert results == [[({"persons": 1}, {}), ({"documents": 2}, {})], [({}, {})] * 2]

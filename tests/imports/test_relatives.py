"""The columns Eltern, Kinder, ∞ and Kekulé."""

import pytest

from person.models import Person, Relationship
from tests.imports.sheets import changes, persons_from, persons_in_short, sheet, stored_edges, warned

pytestmark = pytest.mark.django_db


def imported(text):
    """Twice, and the second time changes nothing."""
    report = persons_from(sheet(text))
    assert changes(persons_from(sheet(text))) == ({}, {})
    return report


def sexes():
    return dict(Person.objects.values_list("first_name", "sex"))


def test_parents_in_one_cell():
    imported("""
        Name|Eltern
        Max Roth|unbekannt
        Uwe Roth|Eva geb. Ott und Max R.
        Jan Roth|S. d. Uwe Roth u. d. Ida Voss
        Ute Roth|dieselben
        Tim Kurz|Xaveria Kurz""")
    assert stored_edges() == [
        *("Eva Roth > Uwe Roth", "Ida Voss > Jan Roth", "Ida Voss > Ute Roth", "Max Roth > Uwe Roth"),
        *("Uwe Roth > Jan Roth", "Uwe Roth > Ute Roth", "Xaveria Kurz > Tim Kurz"),
    ]
    assert [sexes()[name] for name in ("Eva", "Ida", "Xaveria")] == ["F", "F", "U"]


def test_husband_and_wife_list_the_same_children_and_a_brother_has_his_own():
    imported("""
        Name|∞|Kinder
        Max Roth|Eva Ott|Otto, Ida und Karl Heinz
        Eva Ott|Max Roth|3 (Otto, Ida, Karl Heinz)
        Uwe Roth||Otto
        Ida Kurz geb. Roth||2""")
    assert stored_edges() == [
        *("Eva Ott > Ida Kurz", "Eva Ott > Karl Heinz", "Eva Ott > Otto", "Eva Ott ⚭ Max Roth"),
        *("Max Roth > Ida Kurz", "Max Roth > Karl Heinz", "Max Roth > Otto", "Uwe Roth > Otto"),
    ]
    assert Person.objects.filter(first_name="Otto").count() == 2
    assert Person.objects.get(first_name="Ida").notes == "Kinder: 2"


def test_children_in_numbered_columns_and_in_the_rows_below():
    imported("""
        Name|1. Kind|2. Kind
        Max Roth|Otto Roth|Ida Roth
        |Emil Roth (†1916)|
        Eva Ott||""")
    assert stored_edges() == ["Max Roth > Emil Roth", "Max Roth > Ida Roth", "Max Roth > Otto Roth"]
    assert "Emil /Roth/ † 1916" in persons_in_short()


def test_a_child_with_another_father_is_not_taken():
    report = imported("Name|m/w|Vater|Kinder\nMax Roth|m||\nUwe Roth|m||Otto Roth\nOtto Roth|m|Max Roth|")
    assert Relationship.objects.filter(related_person__sex="M").get().person.first_name == "Max"
    assert "Vielleicht ist aber gemeint" in warned(report)[0]


def test_relatives_by_their_numbers():
    imported("""
        Nr.|Name|Eltern|Kinder
        1.|Max Roth||3, 4
        2.|Eva Roth||
        3.|Ida Roth|1 u. 2|
        4.|Uwe Roth|s. Nr. 2|""")
    assert stored_edges() == [
        "Eva Roth > Ida Roth",
        "Eva Roth > Uwe Roth",
        "Max Roth > Ida Roth",
        "Max Roth > Uwe Roth",
    ]


def test_kekule_numbers_give_parents_sexes_and_the_couple_of_a_wedding():
    report = imported("""
        Ahnen-Nr.|Name|∞|in
        1|Ute Roth||
        2|Max Roth|4.6.1938|Ulm
        3|Eva Ott||
        4|Uwe Roth||
        4a|Jan Roth||
        7|unbekannt||""")
    assert stored_edges() == [
        "Eva Ott > Ute Roth",
        "Eva Ott ⚭ Max Roth",
        "Max Roth > Ute Roth",
        "Uwe Roth > Max Roth",
    ]
    assert sexes() == {"Ute": "U", "Max": "M", "Eva": "F", "Uwe": "M", "Jan": "U"}
    assert Relationship.objects.get(relation_type="SPOUSE_OF").since.label == "4. Juni 1938"
    assert Person.objects.get(first_name="Max").notes == "∞ in: Ulm\nKekulé: 2"
    assert [warning.where for warning in report.warnings] == ["Zeile 4", "Zeile 7"]


def test_birth_names_tell_namesakes_apart_and_what_a_link_cannot_hold_is_reported():
    report = imported("""
        Name|Mutter
        Eva Roth geb. Ott|
        Eva Roth geb. Voss|
        Ida Roth|
        Max Roth|Eva Roth geb. Voss
        Uwe Roth|Ida Roth geb. Kurz""")
    assert Relationship.objects.get(related_person__first_name="Max").person.birth_name == "Voss"
    assert ["geb. Kurz" in line for line in warned(report)] == [True]

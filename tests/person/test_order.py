import pytest

from familienarchiv.base.dates import read_date
from person.models import Person
from person.order import in_birth_order, of_several_couples


def child(name, born="", order=0, baptised=""):
    return Person(display_name=name, birth=read_date(born), baptism=read_date(baptised), birth_order=order)


def names(children):
    return "".join(one.display_name for one in children)


@pytest.mark.parametrize(
    ("children", "expected"),
    [
        ([("A", "", 3), ("B", "", 1), ("C", "", 2)], "BCA"),
        ([("A", "1905", 1), ("B", "1900", 2)], "BA"),
        ([("A", "1900", 1), ("B", "", 2), ("C", "1905", 3)], "ABC"),
        ([("A", "3.5.1900", 2), ("B", "3.5.1900", 1)], "BA"),
        ([("A", "um 1900", 2), ("B", "1901", 1)], "BA"),
        ([("A", "1901"), ("B", "um 1900"), ("C",)], "BAC"),
        ([("A", "1905", 1), ("B", "", 2), ("C", "1900")], "CAB"),
        ([("A", "1743", 1), ("B", "", 2, "1741")], "BA"),
    ],
)
def test_dates_decide_where_they_can_and_the_told_order_elsewhere(children, expected):
    persons = [child(*one) for one in children]
    assert names(in_birth_order(persons)) == names(in_birth_order(reversed(persons))) == expected


def test_undated_children_of_two_marriages_are_not_interleaved():
    first, second = [child("B", order=1), child("A", order=2)], [child("D", order=1), child("C", order=2)]
    assert names(of_several_couples([first, second])) == "BADC"


def test_dates_interleave_half_siblings_and_each_couple_keeps_its_order():
    first = [child("A", "1890", 1), child("B", "1900", 2)]
    second = [child("C", "", 1), child("D", "1895", 2)]
    assert names(of_several_couples([first, second])) == "ACDB"

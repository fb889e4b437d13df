import re

import pytest
from playwright.sync_api import expect

from familienarchiv.account.models import Change
from familienarchiv.site.chronik.taking_back import take_back_whole
from person.queries.family import family_of
from person.queries.tree import stammbaum
from person.services.order import order_children
from person.tree.selection import Extent
from tests.browser import PHONE, assert_accessible
from tests.factories import make_fact, make_person, relate
from tests.person.gedcom.files import exported
from tests.support import form_data, html, raises_code

pytestmark = pytest.mark.django_db


@pytest.fixture
def father(db):
    return make_person("Vater")


def children_of(*parents, **born):
    children = [
        make_person(name, date, birth_order=place) for place, (name, date) in enumerate(born.items(), 1)
    ]
    for child in children:
        for parent in parents:
            relate(parent, "PARENT_OF", child)
    return children


def on_page(relatives):
    return "".join(one.person.display_name for one in relatives)


def in_tree(person, generation):
    cards = [box.card for column in stammbaum(person.pk, Extent()).columns for box in column.boxes]
    cards.sort(key=lambda card: card.y)
    return "".join(card.name_lines[0] for card in cards if card.generation == generation)


def in_export():
    text = exported().decode()
    names = dict(re.findall(r"(?s)0 (@\w+@) INDI.*?1 NAME /(\w+)/", text))
    return "".join(names[child] for child in re.findall(r"1 CHIL (@\w+@)", text))


def test_page_stammbaum_and_export_have_one_order(father):
    first, second = make_person("Zora"), make_person("Anna")
    for wife in (first, second):
        relate(father, "SPOUSE_OF", wife)
    baptised = children_of(father, first, D="", B="1745", E="")[-1]
    youngest = children_of(father, second, C="", A="")[-1]
    make_fact(baptised, "CHR", date="1741")
    assert on_page(family_of(father.pk).children) == in_tree(father, 1) == "DEBCA"
    assert on_page(family_of(youngest.pk).siblings) == "CDEB"
    assert in_export() in ("DEBCA", "CADEB")
    assert "CA" in in_tree(youngest, 0)
    assert "DEB" in in_tree(youngest, 0)


def test_children_of_whom_nothing_is_told_stand_as_they_were_entered(father):
    for name in "CAB":
        relate(father, "PARENT_OF", make_person(name))
    assert on_page(family_of(father.pk).children) == in_tree(father, 1) == "CAB"


def test_a_curator_moves_children_and_takes_it_back(father, as_curator, curator):
    c, _a, b = children_of(father, C="1900", A="", B="1905")
    address = html(as_curator.get(father.get_absolute_url())).find("a", string="Reihenfolge ändern")["href"]

    def press(page, **button):
        return as_curator.post(address, form_data(html(page).select_one("main form")) | button)

    # The second move would put B before C, who is older.
    page = press(press(as_curator.get(address), up=b.pk), up=b.pk)
    assert on_page(family_of(father.pk).children) == "CAB"
    assert press(page, save="").status_code == 302
    assert on_page(family_of(father.pk).children) == in_tree(father, 1) == in_tree(c, 0) == "CBA"
    line = Change.objects.get(part_of=None, action="CHILDREN_ORDERED")
    take_back_whole(actor=curator, change=line)
    assert on_page(family_of(father.pk).children) == "CAB"


def test_no_order_is_offered_or_taken_against_the_dates(father, as_curator):
    a, b = children_of(father, A="1900", B="1905")
    assert "Reihenfolge ändern" not in as_curator.get(father.get_absolute_url()).text
    assert order_children(actor=None, person_id=father.pk, broods=[[a.pk, b.pk]]) is None
    with raises_code("VALIDATION_ERROR"):
        order_children(actor=None, person_id=father.pk, broods=[[b.pk, a.pk]])


def test_siblings_without_parents_are_put_in_order_with_the_keyboard(open_page, curator):
    anna, berta, clara = map(make_person, ("Anna", "Berta", "Clara"))
    for sister in (berta, clara):
        relate(anna, "SIBLING_OF", sister)
    page = open_page(curator, width=PHONE)
    page.goto(anna.get_absolute_url())
    page.get_by_role("link", name="Reihenfolge ändern").click()
    page.get_by_role("button", name="Nach oben: Clara").focus()
    for place in (1, 0):
        page.keyboard.press("Enter")
        expect(page.locator(".birth-order li").nth(place)).to_contain_text("Clara")
        expect(page.locator(".htmx-settling")).to_have_count(0)
    assert_accessible(page)
    page.get_by_role("button", name="Speichern").click()
    expect(page.locator("#siblings [data-person]")).to_have_text(["Clara", "Berta"])

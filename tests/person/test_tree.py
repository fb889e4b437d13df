import itertools
import random
import re
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from familienarchiv.base.dates import UNKNOWN, read_date
from person.gedcom.importer import import_gedcom
from person.kinship.graph import Edge, Graph
from person.models import Person
from person.queries.kinship import kinship
from person.queries.tree import stammbaum
from person.tree.chart import Member
from person.tree.drawing import draw
from person.tree.lettering import wrap
from person.tree.selection import MAX_CARDS, Extent, Kin, select
from tests.factories import make_person, relate
from tests.support import SHARED, count_queries, html, needs_shared, text_of


def kin_of(edges, people=(), name=str):
    people = {*people, *(end for edge in edges for end in edge[:2])}
    members = {one: Member(name(one), "1900–1950", "FMU"[len(one) % 3], UNKNOWN) for one in sorted(people)}
    weddings = {frozenset(edge[:2]): read_date("1920") for edge in edges if edge.relation_type == "SPOUSE_OF"}
    return Kin(Graph(edges), members, weddings)


def random_family(rng):
    """Remarriage, cousins and generations that marry, adoption, and parents who are unknown."""
    people, edges, couples = [], set(), []
    for number in range(rng.randint(1, 70)):
        person, near = str(number), people[-14:]
        if couples and rng.random() < 0.65:
            edges |= {Edge(parent, person, "PARENT_OF") for parent in rng.choice(couples[-5:])}
        elif near and rng.random() < 0.4:
            kind = rng.choice(["BIRTH", "BIRTH", "ADOPTION", "STEP"])
            parents = rng.sample(near, min(len(near), rng.randint(1, 3)))
            edges |= {Edge(parent, person, "PARENT_OF", kind) for parent in parents}
        elif near and rng.random() < 0.2:
            edges.add(Edge(rng.choice(near), person, "SIBLING_OF"))
        for spouse in rng.sample(near, min(len(near), rng.choice([0, 0, 1, 1, 3]))):
            edges.add(Edge(spouse, person, "SPOUSE_OF"))
            couples.append((spouse, person))
        people.append(person)
    return people, edges


def cards_of(drawing):
    return [box.card for column in drawing.columns for box in column.boxes]


def assert_readable(drawing):
    cards = cards_of(drawing)
    assert max(Counter(card.person for card in cards if not card.repeated).values()) == 1
    assert {card.person for card in cards} == {card.person for card in cards if not card.repeated}
    for card in cards:
        assert 0 < card.x < card.x + card.width < drawing.width
        assert 0 < card.y < card.bottom < drawing.height
    for one, other in itertools.combinations(cards, 2):
        beside = one.x + one.width < other.x or other.x + other.width < one.x
        assert beside or one.bottom < other.y or other.bottom < one.y
    for trunk in set(map(int, re.findall(r"Q(\d+)", drawing.birth_lines + drawing.other_lines))):
        assert not any(card.x <= trunk <= card.x + card.width for card in cards)


@settings(max_examples=200)
@given(st.integers())
def test_random_families_have_no_overlapping_boxes_and_only_true_lines(seed):
    rng = random.Random(seed)
    people, edges = random_family(rng)
    kin = kin_of(edges, people, lambda one: "Name " * rng.randint(1, 9))
    extent = Extent(rng.randint(1, 6), rng.choice([None, 1, 4, 8]), rng.sample(people, len(people) // 2))
    chart = select(kin, rng.choice(people), extent)
    assert_readable(draw(chart, kin.members))
    for link in chart.links:
        for parent, child in itertools.product(link.parents, link.children):
            assert child.person in kin.graph.children[parent.person]
            assert child.generation == parent.generation + 1


def test_cousins_who_marry_share_their_grandparents_boxes():
    lines = "opa a, oma a, opa b, oma b, a er, b sie, er kind, sie kind"
    kin = kin_of(
        [Edge(*pair.split(), "PARENT_OF") for pair in lines.split(",")] + [Edge("er", "sie", "SPOUSE_OF")]
    )
    upward = cards_of(draw(select(kin, "kind", Extent()), kin.members))
    assert sorted(card.person for card in upward) == sorted(kin.members)
    downward = cards_of(draw(select(kin, "opa", Extent()), kin.members))
    assert sorted(card.person for card in downward if card.repeated) == ["er", "sie"]
    assert [card.person for card in downward if card.generation == 3] == ["kind"]


def test_a_chart_is_bounded_and_says_so():
    edges = [Edge(str(child // 8), str(child), "PARENT_OF") for child in range(1, 3000)]
    kin = kin_of(edges)
    drawing = draw(select(kin, "0", Extent(descendants=8)), kin.members)
    assert drawing.full
    assert MAX_CARDS - 8 <= len(cards_of(drawing)) <= MAX_CARDS
    assert len(draw(select(kin, "0", Extent()), kin.members).columns) == 2


def test_long_names_break_at_spaces_and_hyphens_and_end_in_an_ellipsis():
    assert wrap("Anna Sophie Müller-Lüdenscheidt", 170, 3) == ["Anna Sophie Müller-", "Lüdenscheidt"]
    assert wrap("W" * 99, 170, 2) == ["W" * 11, "W" * 10 + "…"]


@pytest.mark.django_db
def test_the_page_extends_branch_by_branch_with_the_same_queries(as_reader):
    people = [make_person(f"Nummer{number} <b>", f"14.3.{1990 - 25 * number}") for number in range(7)]
    for child, parent in itertools.pairwise(people):
        relate(parent, "PARENT_OF", child)
    address, counts = f"/stammbaum/?person={people[0].pk}", set()
    for shown in (4, 5, 6):
        page = html(as_reader.get(address))
        counts.add(count_queries(lambda address=address: as_reader.get(address)))
        assert len(page.select(".box")) == len(page.select(".tree-list li")) == shown
        address = page.select_one(".handle")["href"]
    assert len(counts) == 1
    assert text_of(page.select_one(".centre")) == "Nummer0 <b> * 1990"
    assert text_of(page.select(".tree-list li")[-1]).endswith("Kind von Nummer1 <b>")
    assert len(html(as_reader.get(page.select(".handle")[-1]["href"])).select(".box")) == 4


@pytest.mark.django_db
def test_an_empty_archive_and_a_bad_address_get_a_page(as_reader):
    assert html(as_reader.get("/stammbaum/")).select(".empty")
    make_person(family_member=False)
    assert html(as_reader.get("/stammbaum/?vorfahren=99&offen=x,")).select(".centre")
    assert as_reader.get("/stammbaum/?person=niemand").status_code == 404


@needs_shared
@pytest.mark.django_db
def test_the_royal_family():
    with (SHARED / "data/gedcom/royal92.ged").open("rb") as file:
        import_gedcom(actor=None, file=file, file_name="royal92.ged")
    victoria, elizabeth, henry = (
        Person.objects.get(first_name__startswith=name, birth_date__year=year).pk
        for name, year in (("Victoria", 1819), ("Elizabeth", 1926), ("Henry", 1491))
    )
    assert kinship(elizabeth, victoria).label == "Ururgroßmutter"
    assert kinship(victoria, elizabeth).label == "Ururenkelin"
    assert kinship(elizabeth, henry).short_label == "12-facher Urgroßonkel"
    for person, marriages in ((victoria, 1), (henry, 6)):
        assert_readable(stammbaum(person, Extent(8, 8)))
        cards = cards_of(stammbaum(person, Extent()))
        assert sum(card.married for card in cards if card.generation == 0) == marriages

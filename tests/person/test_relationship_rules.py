import itertools
import uuid
from functools import partial

import pytest

from person.models import Person, Relationship
from tests.factories import make_person, relate
from tests.support import JsonClient, at_once, error_of, logged_in, refused_by

pytestmark = pytest.mark.django_db


@pytest.fixture
def people(db):
    return [make_person(f"{name} Berg", family_member=False) for name in ("Anna", "Bert", "Cleo", "Dirk")]


def url(person, edge=None):
    return f"/api/persons/{person.pk}/relationships" + (f"/{edge.pk}" if edge else "")


def to(other, relation_type, **more):
    return {"relatedPersonId": str(other.pk), "relationType": relation_type, **more}


@pytest.fixture(params=["create", "update"])
def write(request, api):
    """Sends the body as a new edge, or as the edit of a harmless one."""

    def write(person, body):
        if request.param == "create":
            return api.post(url(person), body)
        return api.put(url(person, relate(person, "OTHER", make_person("Zoe Fremd"))), body)

    return write


def test_nobody_is_related_to_themselves(write, people):
    anna = people[0]
    assert error_of(write(anna, to(anna, "FRIEND"))) == (400, "VALIDATION_ERROR")
    with refused_by("chk_relationship_not_self"):
        relate(anna, "FRIEND", anna)


@pytest.mark.parametrize("end", ["from", "to"])
@pytest.mark.parametrize(
    ("date", "precision", "constraint"),
    [
        (None, "YEAR", "coherence"),
        ("1923-01-01", "UNKNOWN", "coherence"),
        ("1923-01-01", "X", "precision_values"),
    ],
)
def test_date_and_precision_must_agree(write, people, end, date, precision, constraint):
    body = to(people[1], "FRIEND", **{f"{end}Date": date, f"{end}DatePrecision": precision})
    assert error_of(write(people[0], body)) == (400, "INVALID_DATE_PRECISION")
    relate(people[2], "FRIEND", people[3])
    with refused_by(f"chk_relationship_{end}_{constraint}"):
        Relationship.objects.update(**{f"{end}_date": date, f"{end}_date_precision": precision})


def test_only_a_certainly_wrong_order_is_refused(write, people):
    anna, bert, cleo, _ = people
    wrong = to(bert, "SPOUSE_OF", fromDateText="1924", toDateText="1923")
    assert error_of(write(anna, wrong)) == (400, "INVALID_RELATIONSHIP_DATES")
    assert write(anna, wrong | {"fromDateText": "14.6.1923"}).json()["dateLabel"].startswith("14. Juni 1923")
    with refused_by("chk_relationship_date_order"):
        relate(anna, "FRIEND", cleo, "1924", "1923")


def test_nobody_becomes_their_own_ancestor(write, people):
    for parent, child in itertools.pairwise(people):
        relate(parent, "PARENT_OF", child)
    assert error_of(write(people[3], to(people[0], "PARENT_OF"))) == (409, "CIRCULAR_RELATIONSHIP")


@pytest.mark.parametrize(
    ("relation_type", "reverse", "constraint"),
    [("PARENT_OF", False, "unique_relationship"), ("SPOUSE_OF", True, "unique_spouse_pair")],
)
def test_duplicates_are_refused_from_both_sides(write, people, relation_type, reverse, constraint):
    relate(people[0], relation_type, people[1])
    one, other = people[1::-1] if reverse else people[:2]
    assert error_of(write(one, to(other, relation_type))) == (409, "DUPLICATE_RELATIONSHIP")
    with refused_by(constraint):
        relate(one, relation_type, other)


@pytest.mark.parametrize(("relation_type", "flagged"), [("SIBLING_OF", 2), ("FRIEND", 0)])
def test_a_family_type_flags_both_ends(write, people, relation_type, flagged):
    write(people[0], to(people[1], relation_type))
    assert Person.objects.filter(last_name="Berg", family_member=True).count() == flagged


def test_editing_from_the_childs_page_keeps_the_direction_and_the_creation_time(api, people):
    mother, child, other_mother, _ = people
    edge = relate(mother, "PARENT_OF", child)
    saved = api.put(url(child, edge), to(other_mother, "PARENT_OF", notes="berichtigt")).json()
    assert (saved["personId"], saved["relatedPersonId"]) == (str(other_mother.pk), str(child.pk))
    assert Relationship.objects.get().created_at == edge.created_at


@pytest.mark.parametrize("method", ["put", "delete"])
def test_another_persons_edge_is_like_one_that_does_not_exist(api, people, method):
    edge = relate(people[0], "FRIEND", people[1])
    send = partial(getattr(api, method), data=to(people[3], "FRIEND"))
    foreign, missing = send(url(people[2], edge)), send(f"{url(people[2])}/{uuid.uuid4()}")
    assert error_of(foreign) == (404, "RELATIONSHIP_NOT_FOUND")
    assert foreign.json() == missing.json()


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("relation_type", "code"),
    [("SPOUSE_OF", "DUPLICATE_RELATIONSHIP"), ("PARENT_OF", "CIRCULAR_RELATIONSHIP")],
)
def test_of_two_simultaneous_requests_that_contradict_one_wins(curator, people, relation_type, code):
    pairs = (people[:2], people[1::-1])
    requests = [partial(logged_in(curator, JsonClient).post, url(a), to(b, relation_type)) for a, b in pairs]
    won, lost = sorted(at_once(*requests), key=lambda response: response.status_code)
    assert (won.status_code, error_of(lost)) == (201, (409, code))
    assert Relationship.objects.count() == 1


def test_an_edge_can_be_sent_back_as_it_was_read_from_either_end(api, people):
    edge = relate(people[0], "PARENT_OF", people[1])
    for person in people[:2]:
        (read,) = api.get(url(person)).json()["items"]
        assert api.put(url(person, edge), read).json() == read

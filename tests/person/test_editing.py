import io
import itertools
import uuid
from functools import partial

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from familienarchiv.base.dates import read_date
from person.models import Person, Relationship
from tests.factories import make_document, make_person, relate
from tests.person.test_person_rules import IMPOSSIBLE, POSSIBLE
from tests.support import at_once, html, logged_in, text_of

pytestmark = pytest.mark.django_db


def as_shown(client, url):
    """What a browser would send if nothing in the form were touched."""
    form, data = html(client.get(url)).select_one("main form[method=post]"), {}
    for control in form.select("input[name], select[name], textarea[name]"):
        if control.find_parent("template"):
            continue
        if control.name == "select":
            value = (control.select_one("[selected]") or control.option)["value"]
        elif control.name == "textarea":
            value = control.text.removeprefix("\n").replace("\n", "\r\n")
        elif control["type"] in ("checkbox", "radio") and not control.has_attr("checked"):
            continue
        else:
            value = control.get("value", "on" if control["type"] == "checkbox" else "")
        data.setdefault(control["name"], []).append(value)
    return data


def submit(client, url, **typed):
    return client.post(url, as_shown(client, url) | typed)


def errors(response):
    assert response.status_code == 200
    return {name: found[0].code for name, found in response.context["form"].errors.as_data().items()}


def add_url(person, preset="andere"):
    return f"/personen/{person.pk}/beziehungen/neu/?als={preset}"


def edit_url(person, edge):
    return f"/personen/{person.pk}/beziehungen/{edge.pk}/"


def parents_of(name):
    edges = Relationship.objects.filter(relation_type="PARENT_OF", related_person__display_name=name)
    return {(str(edge.person), edge.parent_kind) for edge in edges}


@pytest.fixture(params=["create", "update"])
def save_person(request, as_curator):
    url = "/personen/neu/" if request.param == "create" else f"/personen/{make_person('Alt').pk}/bearbeiten/"
    return partial(submit, as_curator, url, first_name="Katharina", last_name="")


@pytest.fixture(params=["create", "update"])
def save_edge(request, as_curator):
    def save_edge(person, role, other, **typed):
        url = add_url(person)
        if request.param == "update":
            url = edit_url(person, relate(person, "OTHER", make_person("Zoe Fremd")))
        return submit(as_curator, url, role=role, related_person_id=other.pk, **typed)

    return save_edge


@pytest.fixture
def people(db):
    return [make_person(f"{name} Berg", family_member=False) for name in ("Anna", "Bert", "Cleo", "Dirk")]


def test_only_a_certainly_wrong_life_is_refused_and_the_input_stays(save_person):
    for birth, death in IMPOSSIBLE[:3]:
        response = save_person(birth_date=birth, death_date=death, notes="bleibt")
        assert errors(response) == {"death_date": "BIRTH_AFTER_DEATH"}
    assert text_of(html(response).select_one("[name=notes]")) == "bleibt"
    assert "liegt nach dem Tod" in text_of(html(response).select_one(".field.invalid .field-error"))
    birth, death = POSSIBLE[0]
    assert save_person(birth_date=birth, death_date=death).status_code == 302
    assert Person.objects.get(first_name="Katharina").birth == read_date(birth)


def test_bad_input_is_named_beside_its_field(save_person):
    for field, typed in (
        ("first_name", " "),
        ("last_name", "x" * 256),
        ("notes", "a\x00"),
        ("birth_date", "31.2.1900"),
        ("birth_date", "1.1.0000"),
        ("death_date", "99999"),
        ("sex", "Q"),
    ):
        assert list(errors(save_person(**{field: typed}))) == [field]


def test_the_select_makes_a_date_coarser_but_never_finer(save_person):
    dates = {"birth_date": "14.3.1901", "birth_date_precision": "MONTH"}
    save_person(**dates, death_date="1950", death_date_precision="MONTH")
    person = Person.objects.get(first_name="Katharina")
    assert (person.birth.label, person.death.label) == ("März 1901", "1950")


@pytest.mark.parametrize("birth", ["ca. 1850", "vor 1850", "Sommer 1850", "1850–1855"])
def test_an_untouched_date_shows_as_jahr_and_survives(as_curator, birth):
    person = make_person(birth=birth, notes="eins\nzwei")
    url = f"/personen/{person.pk}/bearbeiten/"
    assert as_shown(as_curator, url)["birth_date_precision"] == ["YEAR"]
    submit(as_curator, url, first_name="Anne")
    person.refresh_from_db()
    assert (person.first_name, person.birth, person.notes) == ("Anne", read_date(birth), "eins\nzwei")


def test_what_was_typed_stays_when_the_person_has_gone_meanwhile(as_curator):
    response = as_curator.post(f"/personen/{uuid.uuid4()}/bearbeiten/", {"first_name": "Anna"})
    assert errors(response) == {"__all__": "PERSON_NOT_FOUND"}
    assert html(response).select_one("[name=first_name]")["value"] == "Anna"


def test_a_likely_duplicate_is_pointed_out_before_saving(as_curator):
    make_person("Anna Maria Berg", "1901", birth_name="Meyer")
    make_person("Anna Maier", "1790")
    make_person("Anna Mayr", death="1850")
    typed = {"first_name": "Anna", "last_name": "Maier", "birth_date": "um 1900"}
    page = html(submit(as_curator, "/personen/neu/", **typed))
    assert [text_of(link) for link in page.select(".candidates a")] == ["Anna Maria Berg"]
    assert Person.objects.count() == 3
    assert submit(as_curator, "/personen/neu/", **typed, not_a_duplicate="1").status_code == 302


def test_deleting_asks_first_and_drops_only_links(as_curator, people):
    relate(people[0], "PARENT_OF", people[1])
    letter, url = make_document(senders=people[:2]), f"/personen/{people[0].pk}/loeschen/"
    assert "ihre Beziehung" in text_of(html(as_curator.get(url)).main)
    as_curator.post(url)
    assert (Person.objects.count(), Relationship.objects.count(), letter.senders.count()) == (3, 0, 1)


def test_each_broken_rule_of_a_relationship_stands_beside_its_field(save_edge, people):
    anna, bert, cleo, dirk = people
    for parent, child in itertools.pairwise((anna, bert, cleo)):
        relate(parent, "PARENT_OF", child)
    relate(dirk, "SPOUSE_OF", anna)
    for person, role, other, code in (
        (anna, "FRIEND", anna, "VALIDATION_ERROR"),
        (cleo, "CHILD", anna, "CIRCULAR_RELATIONSHIP"),
        (anna, "PARENT", cleo, "CIRCULAR_RELATIONSHIP"),
        (bert, "PARENT", anna, "DUPLICATE_RELATIONSHIP"),
        (anna, "SPOUSE", dirk, "DUPLICATE_RELATIONSHIP"),
    ):
        assert errors(save_edge(person, role, other)) == {"related_person_id": code}
    response = save_edge(bert, "SPOUSE", dirk, from_date="1924", to_date="1923")
    assert errors(response) == {"to_date": "INVALID_RELATIONSHIP_DATES"}
    assert html(response).select_one("details[open] [name=from_date]")["value"] == "1924"
    assert errors(save_edge(bert, "SPOUSE", dirk, from_date="31.2.1924")) == {"from_date": "INVALID_DATE"}
    assert save_edge(bert, "SPOUSE", dirk, from_date="14.6.1923", to_date="1923").status_code == 302


@pytest.mark.parametrize(("role", "flagged"), [("SIBLING", 2), ("GODPARENT", 0)])
def test_a_family_type_flags_both_ends(save_edge, people, role, flagged):
    save_edge(people[0], role, people[1])
    assert Person.objects.filter(last_name="Berg", family_member=True).count() == flagged


@pytest.mark.parametrize("relation_type", ["PARENT_OF", "EMPLOYER", "SPOUSE_OF", "OTHER"])
def test_editing_from_either_page_keeps_direction_dates_and_creation(as_curator, people, relation_type):
    edge = relate(people[0], relation_type, people[1], "um 1920")
    for person in people[:2]:
        submit(as_curator, edit_url(person, edge), notes=person.first_name)
        saved = Relationship.objects.get()
        assert (saved.person, saved.relation_type, saved.notes) == (
            people[0],
            relation_type,
            person.first_name,
        )
        assert (saved.since, saved.created_at) == (edge.since, edge.created_at)


def test_only_the_persons_own_edge_can_be_edited_or_removed(as_curator, people):
    edge = relate(people[0], "SIBLING_OF", people[1])
    for action in ("", "entfernen/"):
        assert as_curator.post(edit_url(people[2], edge) + action).status_code == 404
    assert as_curator.get(edit_url(people[1], edge) + "entfernen/").status_code == 200
    assert Relationship.objects.exists()
    as_curator.post(edit_url(people[1], edge) + "entfernen/")
    assert not Relationship.objects.exists()


def test_a_child_gets_the_spouse_and_a_sibling_the_parents(as_curator, people):
    anna, bert, cleo, _ = people
    relate(anna, "SPOUSE_OF", bert)
    submit(as_curator, add_url(anna, "kind"), related_person_id=cleo.pk)
    submit(as_curator, add_url(cleo, "geschwister"), first_name="Emil")
    submit(as_curator, add_url(anna, "kind"), first_name="Finn", parent_kind="STEP")
    submit(as_curator, add_url(anna, "kind"), first_name="Gesa", further_parents="")
    assert parents_of("Cleo Berg") == parents_of("Emil") == {("Anna Berg", "BIRTH"), ("Bert Berg", "BIRTH")}
    assert parents_of("Finn") == {("Anna Berg", "STEP"), ("Bert Berg", "BIRTH")}
    assert parents_of("Gesa") == {("Anna Berg", "BIRTH")}


def test_a_person_made_on_the_spot_is_saved_only_with_the_relationship(as_curator, people):
    add = partial(submit, as_curator, add_url(people[0], "mutter"))
    assert list(errors(add())) == ["related_person_id"]
    assert list(errors(add(first_name="Ida", related_person_id=people[1].pk))) == ["related_person_id"]
    assert list(errors(add(first_name="Ida", from_date="1924", to_date="1923"))) == ["to_date"]
    assert html(add(first_name="Cleo", last_name="Berg")).select_one("[name=instead]")["value"] == str(
        people[2].pk
    )
    add(first_name="Cleo", last_name="Berg", instead=people[2].pk)
    assert Person.objects.count() == 4
    add(first_name="Ida", related_person_id_q="Ida")
    assert parents_of("Anna Berg") == {("Cleo Berg", "BIRTH"), ("Ida", "BIRTH")}
    assert Person.objects.get(first_name="Ida").sex == "F"


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("editing", [False, True])
@pytest.mark.parametrize(
    ("role", "code"), [("SPOUSE", "DUPLICATE_RELATIONSHIP"), ("CHILD", "CIRCULAR_RELATIONSHIP")]
)
def test_of_two_simultaneous_forms_that_contradict_one_wins(curator, people, editing, role, code):
    def request(one, other):
        url = edit_url(one, relate(one, "OTHER", people[2])) if editing else add_url(one)
        return partial(logged_in(curator).post, url, {"role": role, "related_person_id": other.pk})

    responses = at_once(request(*people[:2]), request(*people[1::-1]))
    lost, won = sorted(responses, key=lambda response: response.status_code)
    assert (lost.status_code, won.status_code) == (200, 302)
    sentence = {"DUPLICATE_RELATIONSHIP": "schon eingetragen", "CIRCULAR_RELATIONSHIP": "von sich selbst"}[
        code
    ]
    assert sentence in text_of(html(lost).select_one(".field-error"))
    assert Relationship.objects.exclude(relation_type="OTHER").count() == 1


def test_a_portrait_is_turned_upright_scaled_and_stripped(as_curator, as_reader, client, people):
    url, photo, exif = f"/personen/{people[0].pk}/portraet/", io.BytesIO(), Image.Exif()
    exif.update({274: 6, 271: "Kamera"})
    Image.new("RGB", (3000, 2400)).save(photo, "JPEG", exif=exif)

    def upload(content):
        return as_curator.post(f"{url}bearbeiten/", {"portrait": SimpleUploadedFile("oma.jpg", content)})

    for broken in (b"<svg/>", photo.getvalue()[:900]):
        assert errors(upload(broken)) == {"portrait": "VALIDATION_ERROR"}
    upload(photo.getvalue())
    served = Image.open(io.BytesIO(b"".join(as_reader.get(url).streaming_content)))
    assert (served.size, dict(served.getexif())) == ((960, 1200), {})
    assert client.get(url).status_code == 302
    as_curator.post(f"{url}bearbeiten/", {"remove": ""})
    assert as_reader.get(url).status_code == 404


def test_a_reader_says_who_they_are_and_takes_it_back(as_reader, reader, people):
    for data, expected in (({}, people[0]), ({"not_me": ""}, None)):
        as_reader.post(f"/personen/{people[0].pk}/ich/", data)
        reader.refresh_from_db()
        assert reader.person == expected

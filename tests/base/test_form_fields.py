import pytest
from bs4 import BeautifulSoup
from django.http import QueryDict

from familienarchiv.base.dates import read_date
from familienarchiv.base.forms import ArchiveDateField, Form, PickerField
from person.queries.search import PERSONS
from tests.factories import make_person


class ExampleForm(Form):
    day = ArchiveDateField(label="Datum", with_precision=True)
    who = PickerField(PERSONS, label="Wer", multiple=True)


def sent(initial="", **data):
    posted = QueryDict(mutable=True)
    posted.update(data)
    form = ExampleForm(posted, initial={"day": read_date(initial)})
    form.is_valid()
    return form


@pytest.mark.parametrize(
    ("initial", "text", "selected", "followed", "label"),
    [
        ("um 1850", "ca. 1850", "YEAR", "YEAR", "ca. 1850"),
        ("1923", "14.6.1923", "YEAR", "YEAR", "14. Juni 1923"),
        ("14.6.1923", "14. Juni 1923", "MONTH", "DAY", "Juni 1923"),
        ("", "1923", "DAY", "YEAR", "1923"),
        ("1923", "", "YEAR", "YEAR", "Ohne Datum"),
    ],
)
def test_the_select_cuts_a_date_only_when_somebody_chose_it(initial, text, selected, followed, label):
    form = sent(initial, day=text, day_precision=selected, day_followed=followed)
    assert form.cleaned_data["day"].label == label


def test_unreadable_wording_is_refused_or_kept_on_request():
    assert "day" in sent(day="als der Schnee lag").errors
    assert sent(day="als der Schnee lag", day_keep="on").cleaned_data["day"].wording == "als der Schnee lag"


def test_without_javascript_a_typed_name_comes_back_as_choices(db):
    anna = make_person("Anna Berg", "1900")
    page = BeautifulSoup(str(sent(who_q="berg")), "html.parser")
    assert [box["value"] for box in page.select("[name=who_match]")] == [str(anna.pk)]
    assert page.select_one(".error-summary a")["href"] == "#id_who"
    assert sent(who_q="berg", who_match=str(anna.pk)).cleaned_data["who"] == (anna.pk,)

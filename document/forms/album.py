"""The album's filters. The fields' names are the keys in the address."""

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from document.forms.filters import ALL, tag_field
from document.queries.album import AlbumFilter, places_in_album
from document.queries.tags import all_tags
from familienarchiv.base.forms import Form, PickerField
from familienarchiv.base.text import fold
from person.queries.search import PERSONS


class AlbumForm(Form):
    person = PickerField(PERSONS, label=_("Zu sehen"))
    ort = forms.CharField(label=_("Ort"), required=False, strip=False, widget=forms.Select)
    tag = tag_field()
    frage = forms.BooleanField(label=_("Nur mit „Wer ist das?“"), required=False)

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data, auto_id="filter_%s")
        self.tags = all_tags()
        self.fields["tag"].choices = [ALL, *((tag.id, tag.name) for tag in self.tags)]  # type: ignore[attr-defined]

    def offer_places(self) -> None:
        places = {*places_in_album(), self.chosen().place} - {""}
        self.fields["ort"].widget.choices = [ALL, *((place, place) for place in sorted(places, key=fold))]

    def chosen(self) -> AlbumFilter:
        """A field with an error shows it, and does not filter."""
        self.is_valid()
        value = self.cleaned_data.get
        return AlbumFilter(
            person_id=value("person"),
            place=value("ort", ""),
            tag_id=value("tag"),
            asked=value("frage", False),
        )

    def query(self) -> dict[str, str]:
        """What is chosen, for an address."""
        chosen = self.chosen()
        values = {
            "person": chosen.person_id,
            "ort": chosen.place,
            "tag": chosen.tag_id,
            "frage": chosen.asked,
        }
        return {key: str(value) for key, value in values.items() if value}

    def in_words(self) -> list[str]:
        chosen = self.chosen()
        words = (
            *(person.label for person in PERSONS.by_ids([chosen.person_id] if chosen.person_id else [])),
            chosen.place,
            *(tag.name for tag in self.tags if tag.id == chosen.tag_id),
            _("Wer ist das?") if chosen.asked else "",
        )
        return [str(word) for word in words if word]

"""The filters of the list and the search. The fields' names are the keys in the address."""

import uuid
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from document.models import DocumentKind
from document.queries.filters import DocumentFilter
from document.queries.tags import all_tags
from familienarchiv.base.forms import Form, PickerField
from person.queries.search import PERSONS

ALL = ("", _("Alle"))


def _year(label: Any) -> forms.IntegerField:
    message = _("Bitte gib ein Jahr an, etwa 1914.")
    return forms.IntegerField(
        label=label,
        required=False,
        min_value=1,
        max_value=9998,
        widget=forms.TextInput({"inputmode": "numeric"}),
        error_messages=dict.fromkeys(("invalid", "min_value", "max_value"), message),
    )


def tag_field() -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        label=_("Schlagwort"),
        coerce=uuid.UUID,
        empty_value=None,
        required=False,
        error_messages={"invalid_choice": _("Dieses Schlagwort gibt es nicht mehr.")},
    )


class FilterForm(Form):
    person = PickerField(PERSONS, label=_("Von oder an"))
    tag = tag_field()
    art = forms.ChoiceField(label=_("Art"), choices=[ALL, *DocumentKind.choices], required=False)
    von = _year(_("Ab dem Jahr"))
    bis = _year(_("Bis zum Jahr"))
    ohne_datum = forms.BooleanField(label=_("Nur ohne Datum"), required=False)
    ohne_abschrift = forms.BooleanField(label=_("Nur ohne Abschrift"), required=False)

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data, auto_id="filter_%s")
        self.tags = all_tags()
        self.fields["tag"].choices = [ALL, *((tag.id, tag.name) for tag in self.tags)]  # type: ignore[attr-defined]

    def clean(self) -> None:
        first, last = self.cleaned_data.get("von"), self.cleaned_data.get("bis")
        if first and last and last < first:
            self.add_error("bis", _("Das letzte Jahr liegt vor dem ersten."))

    def chosen(self) -> DocumentFilter:
        """A field with an error shows it, and does not filter."""
        self.is_valid()
        value = self.cleaned_data.get
        return DocumentFilter(
            person_id=value("person"),
            tag_id=value("tag"),
            kind=value("art"),
            from_year=value("von"),
            to_year=value("bis"),
            undated=value("ohne_datum", False),
            untranscribed=value("ohne_abschrift", False),
        )

    def in_words(self) -> list[str]:
        """The filters that are set, for the line that shows while the form is folded away."""
        chosen = self.chosen()
        persons = PERSONS.by_ids([chosen.person_id]) if chosen.person_id else []
        words = (
            *(gettext("von oder an %(name)s") % {"name": person.label} for person in persons),
            *(tag.name for tag in self.tags if tag.id == chosen.tag_id),
            chosen.kind and DocumentKind(chosen.kind).label,
            chosen.from_year and gettext("ab %(year)d") % {"year": chosen.from_year},
            chosen.to_year and gettext("bis %(year)d") % {"year": chosen.to_year},
            chosen.undated and gettext("ohne Datum"),
            chosen.untranscribed and gettext("ohne Abschrift"),
        )
        return [str(word) for word in words if word]

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.forms import Form, FrameField, GuardedForm, PickerField, VisibilityField
from familienarchiv.place.widget import PlaceInput
from person.forms.fields import LinesField, date_field, name_field
from person.models import Sex
from person.queries.search import PERSONS
from person.services.persons import PersonValues


class PersonForm(GuardedForm):
    title = name_field(_("Titel"))
    first_name = name_field(_("Vornamen"))
    last_name = name_field(_("Nachname"))
    birth_name = name_field(_("Geburtsname"))
    other_names = LinesField(label=_("Weitere Namen"), help_text=_("Auch Spitznamen, einer je Zeile"), rows=2)
    sex = forms.ChoiceField(label=_("Geschlecht"), choices=Sex, required=False, widget=forms.RadioSelect)
    birth_date = date_field(_("Geburtsdatum"))
    birth_place = forms.CharField(
        label=_("Geburtsort"), required=False, help_text=_("Stadt oder Dorf"), widget=PlaceInput
    )
    death_date = date_field(_("Sterbedatum"))
    death_place = forms.CharField(
        label=_("Sterbeort"), required=False, help_text=_("Stadt oder Dorf"), widget=PlaceInput
    )
    deceased = forms.BooleanField(label=_("Verstorben, Datum unbekannt"), required=False)
    stillborn = forms.BooleanField(label=_("Tot geboren"), required=False)
    notes = LinesField(label=_("Notizen"), rows=5)
    notes_visibility = VisibilityField(label=_("Wer darf die Notizen lesen?"))
    visibility = VisibilityField(label=_("Wer darf diese Person sehen?"))
    family_member = forms.BooleanField(
        label=_("Gehört zur Familie"),
        help_text=_("Geburt und Tod stehen dann auf dem Zeitstrahl."),
        required=False,
    )

    def __init__(self, data: Any, values: PersonValues, **options: Any) -> None:
        dates = {"birth_date": values.birth, "death_date": values.death}
        super().__init__(data, initial=vars(values) | dates, **options)
        self._stored_values = values

    def values(self) -> PersonValues:
        typed = dict(self.cleaned_data)
        typed.update(
            birth=typed.pop("birth_date"), death=typed.pop("death_date"), sex=typed["sex"] or Sex.UNKNOWN
        )
        return replace(self._stored_values, **typed)


class PortraitForm(Form):
    """With a frame and no file, it crops the portrait that is there."""

    portrait = forms.FileField(
        label=_("Bild auswählen"),
        help_text=_("Es darf auch ein Gruppenbild sein: Den Ausschnitt wählst du danach."),
        required=False,
        widget=forms.FileInput({"accept": "image/*"}),
    )
    frame = FrameField(label=_("Ausschnitt"), required=False)

    def clean(self) -> None:
        if not (self.errors or self.cleaned_data["portrait"] or self.cleaned_data["frame"]):
            self.add_error("portrait", _("Bitte wähle zuerst ein Bild aus."))


class SecondPersonForm(Form):
    """`?mit=ID`, for kinship and for merging."""

    mit = PickerField(PERSONS, label=_("Die andere Person"), required=True)

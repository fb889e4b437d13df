from django import forms
from django.utils.translation import gettext_lazy as _

from document.queries.suggestions import DOCUMENTS
from familienarchiv.base.forms import ArchiveDateField, Form, PickerField
from person.queries.search import PERSONS
from timeline.models import EventType
from timeline.services.events import EventValues


class EventForm(Form):
    title = forms.CharField(label=_("Titel"), help_text=_("Zum Beispiel „Umzug nach Hamburg“."))
    event_date = ArchiveDateField(
        label=_("Datum"),
        required=True,
        help_text=_("So genau, wie du es weißt: 14.3.1901, Sommer 1914, um 1920 oder 1914–1918."),
    )
    type = forms.ChoiceField(label=_("Art"), choices=EventType.choices, widget=forms.RadioSelect)
    description = forms.CharField(label=_("Beschreibung"), required=False, widget=forms.Textarea({"rows": 5}))
    person_ids = PickerField(PERSONS, label=_("Wer war dabei?"), multiple=True)
    document_ids = PickerField(DOCUMENTS, label=_("Briefe und Dokumente dazu"), multiple=True)
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)

    @staticmethod
    def initial_from(values: EventValues, version: int = 0) -> dict[str, object]:
        return {**vars(values), "event_date": values.date, "version": version}

    def values(self) -> EventValues:
        typed = {
            name: value for name, value in self.cleaned_data.items() if name not in ("event_date", "version")
        }
        return EventValues(date=self.cleaned_data["event_date"], **typed)

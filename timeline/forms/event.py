from django import forms
from django.utils.translation import gettext_lazy as _

from document.queries.suggestions import DOCUMENTS
from familienarchiv.base.forms import ArchiveDateField, GuardedForm, PickerField, VisibilityField
from familienarchiv.place.widget import PlaceInput
from person.queries.search import PERSONS
from timeline.models import EventType
from timeline.services.events import EventValues


class EventForm(GuardedForm):
    conflict_code = "TIMELINE_EVENT_CONFLICT"

    title = forms.CharField(label=_("Titel"), help_text=_("Zum Beispiel „Umzug nach Hamburg“."))
    event_date = ArchiveDateField(
        label=_("Datum"),
        required=True,
        help_text=_("So genau, wie du es weißt: 14.3.1901, Sommer 1914, um 1920 oder 1914–1918."),
    )
    place = forms.CharField(label=_("Ort"), required=False, widget=PlaceInput)
    type = forms.ChoiceField(label=_("Art"), choices=EventType.choices, widget=forms.RadioSelect)
    description = forms.CharField(label=_("Beschreibung"), required=False, widget=forms.Textarea({"rows": 5}))
    person_ids = PickerField(PERSONS, label=_("Wer war dabei?"), multiple=True)
    document_ids = PickerField(DOCUMENTS, label=_("Briefe und Dokumente dazu"), multiple=True)
    visibility = VisibilityField()

    @staticmethod
    def initial_from(values: EventValues) -> dict[str, object]:
        return {**vars(values), "event_date": values.date}

    def values(self) -> EventValues:
        typed = dict(self.cleaned_data)
        return EventValues(date=typed.pop("event_date"), **typed)

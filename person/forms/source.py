from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.forms import Form, GuardedForm, PickerField, VisibilityField
from person.forms.fields import LinesField
from person.queries.sources import DOCUMENTS
from person.services.sources import SourceValues


class SourceForm(GuardedForm):
    title = LinesField(label=_("Titel"), help_text=_("Etwa „Kirchenbuch Husum, Taufen 1850–1875“"), rows=1)
    author = LinesField(label=_("Verfasst von"), rows=1)
    publication = LinesField(
        label=_("Erschienen"), help_text=_("Ort und Jahr, oder eine Internetadresse"), rows=1
    )
    repository = forms.CharField(
        label=_("Aufbewahrt bei"),
        help_text=_("Ein Archiv, ein Amt oder jemand aus der Familie"),
        required=False,
    )
    call_number = forms.CharField(
        label=_("Signatur"), help_text=_("Die Nummer, unter der sie dort zu finden ist"), required=False
    )
    document_id = PickerField(
        DOCUMENTS, label=_("Dokument im Archiv"), help_text=_("Wenn die Quelle eingescannt ist")
    )
    text = LinesField(label=_("Text der Quelle"), rows=5)
    note = LinesField(label=_("Notiz"), rows=2)
    visibility = VisibilityField(label=_("Wer darf diese Quelle sehen?"))

    def __init__(self, data: Any, values: SourceValues, **options: Any) -> None:
        super().__init__(data, initial=vars(values), **options)

    def values(self) -> SourceValues:
        return SourceValues(**self.cleaned_data)


class SourceFilterForm(Form):
    q = forms.CharField(label=_("Quelle suchen"), required=False, widget=forms.SearchInput)

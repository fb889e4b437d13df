import uuid
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from document.forms.document import TagNames, correspondents_field
from document.models import DocumentKind
from familienarchiv.base.forms import ArchiveDateField, Form
from familienarchiv.base.forms.picker import Picked
from familienarchiv.base.visibility import Visibility
from familienarchiv.place.widget import PlaceInput

_AS_IT_IS = ("", _("Nicht ändern"))


class TickedForm(Form):
    def __init__(self, data: QueryDict | None) -> None:
        super().__init__(data)
        self.document_ids: list[uuid.UUID] = Picked.of(data.getlist("document_ids") if data else []).ids
        #: It was sent to go on ticking, and nothing is to be saved yet.
        self.is_browsing = "turn_to" in self.data or "tick_all" in self.data

    def is_finished(self) -> bool:
        return not self.is_browsing and self.is_valid()

    def clean(self) -> None:
        if not (self.document_ids or self.is_browsing):
            raise forms.ValidationError(_("Bitte kreuze zuerst die Dokumente an."))


class GridForm(TickedForm):
    """What the ticked documents are to get. A field that is left empty changes nothing."""

    sender_ids = correspondents_field(_("Von"))
    receiver_ids = correspondents_field(_("An"))
    date = ArchiveDateField(label=_("Datum"))
    place = forms.CharField(label=_("Ort"), required=False, widget=PlaceInput)
    kind = forms.ChoiceField(label=_("Art"), choices=[_AS_IT_IS, *DocumentKind.choices], required=False)
    tags = TagNames(
        label=_("Schlagwort dazu"), required=False, widget=forms.TextInput({"list": "known-tags"})
    )
    visibility = forms.ChoiceField(
        label=_("Wer darf das sehen?"), choices=[_AS_IT_IS, *Visibility.choices], required=False
    )
    finished = forms.BooleanField(label=_("Damit sind sie fertig beschrieben"), required=False)

    def clean(self) -> None:
        super().clean()
        if not (self.is_browsing or self.errors or self.changes() or self.cleaned_data["tags"]):
            raise forms.ValidationError(_("Bitte trage ein, was die angekreuzten Dokumente bekommen sollen."))

    def changes(self) -> dict[str, Any]:
        """By the names of `DocumentValues`."""
        data = self.cleaned_data
        names = ("sender_ids", "receiver_ids", "place", "kind", "visibility")
        changes = {name: data[name] for name in names if data[name]}
        # "o. D." is typed too, and takes a wrong date away.
        if self["date"].data.text:
            changes["date"] = data["date"]
        if data["finished"]:
            changes["undescribed"] = False
        return changes

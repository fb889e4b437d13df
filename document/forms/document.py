import uuid
from dataclasses import fields
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from document.forms.tags import TagChoices
from document.models import DocumentKind, Tag
from document.services.documents import DocumentValues
from document.services.tags import find_or_create_tag
from familienarchiv.account.models import User
from familienarchiv.base.forms import ArchiveDateField, GuardedForm, PickerField, VisibilityField
from person.queries.search import PERSONS
from person.services.persons import PersonValues, create_person

_LONGEST_NAME = 255


def _text(label: Any, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, required=False, **options)


class DocumentForm(GuardedForm):
    sender_ids = PickerField(PERSONS, multiple=True, label=_("Von"))
    new_sender_first_name = _text(_("Vornamen"), max_length=_LONGEST_NAME)
    new_sender_last_name = _text(_("Nachname"), max_length=_LONGEST_NAME)
    receiver_ids = PickerField(PERSONS, multiple=True, label=_("An"))
    new_receiver_first_name = _text(_("Vornamen"), max_length=_LONGEST_NAME)
    new_receiver_last_name = _text(_("Nachname"), max_length=_LONGEST_NAME)
    date = ArchiveDateField(
        label=_("Datum"), help_text=_("So genau, wie du es weißt: „14.3.1901“, „Sommer 1914“ oder „um 1920“.")
    )
    place = _text(_("Ort"))
    title = _text(
        _("Titel"), help_text=_("Lässt du ihn leer, heißt das Dokument danach, wer an wen schrieb.")
    )
    kind = forms.ChoiceField(label=_("Art"), choices=DocumentKind.choices, required=False)
    signature = _text(_("Signatur"), help_text=_("Deine Nummer, unter der das Original zu finden ist."))
    tag_ids = TagChoices(label=_("Schlagwörter"))
    new_tags = _text(_("Neue Schlagwörter"), help_text=_("Mehrere trennst du mit Komma."))
    summary = _text(_("Zusammenfassung"), widget=forms.Textarea({"rows": 4}))
    notes = _text(_("Notizen"), widget=forms.Textarea({"rows": 3}))
    visibility = VisibilityField()

    def clean_kind(self) -> str:
        return str(self.cleaned_data["kind"] or self.initial["kind"])

    def clean_new_tags(self) -> list[str]:
        names = [name.strip() for name in self.cleaned_data["new_tags"].split(",") if name.strip()]
        for name in names:
            Tag._meta.get_field("name").run_validators(name)
        return names

    def values(self, actor: User) -> DocumentValues:
        """Creates the new persons and tags. Call it in the transaction that saves the document."""
        names = {field.name for field in fields(DocumentValues)}
        data = {name: value for name, value in self.cleaned_data.items() if name in names}
        data["sender_ids"] += self._new_person(actor, "sender")
        data["receiver_ids"] += self._new_person(actor, "receiver")
        new_tags = [find_or_create_tag(actor=actor, name=name) for name in self.cleaned_data["new_tags"]]
        data["tag_ids"] = (*data["tag_ids"], *new_tags)
        return DocumentValues(**data)

    def _new_person(self, actor: User, role: str) -> tuple[uuid.UUID, ...]:
        first, last = (self.cleaned_data[f"new_{role}_{part}_name"] for part in ("first", "last"))
        if not (first or last):
            return ()
        return (create_person(actor=actor, values=PersonValues(first_name=first, last_name=last)).pk,)

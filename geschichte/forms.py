from typing import Any

from django import forms
from django.urls import reverse_lazy
from django.utils.text import normalize_newlines
from django.utils.translation import gettext_lazy as _

from document.queries.suggestions import DOCUMENTS
from familienarchiv.base.forms import Form, GuardedForm, PickerField
from geschichte.models import GeschichteType
from person.mentions import without_mentions
from person.queries.search import PERSONS


class TextField(forms.CharField):
    """A text in the format of `geschichte.text`, with the `@` list."""

    def __init__(self, *, rows: int, **kwargs: Any) -> None:
        attrs = {
            "rows": rows,
            "data-mentions": reverse_lazy("person:suggestions"),
            "data-mentions-label": _("Personen"),
        }
        super().__init__(widget=forms.Textarea(attrs), required=False, **kwargs)

    def to_python(self, value: Any) -> str:
        return normalize_newlines(super().to_python(value) or "")

    def in_words(self, text: str) -> str:
        return without_mentions(text)


class LinksField(PickerField):
    """Half a name in the search box must not keep a form from saving itself."""

    saves_itself = False

    def clean(self, value: Any) -> Any:
        return super().clean(value.ids if self.saves_itself else value)


class NewForm(Form):
    title = forms.CharField(label=_("Titel"), required=False, help_text=_("Du kannst ihn später ändern."))
    type = forms.ChoiceField(
        label=_("Was soll es werden?"),
        widget=forms.RadioSelect,
        choices=[
            (GeschichteType.STORY, _("Eine Geschichte: dein eigener Text, mit Bildern aus dem Archiv")),
            (GeschichteType.JOURNEY, _("Eine Lesereise: ausgewählte Briefe, die du erklärst")),
        ],
    )


class GeschichteForm(GuardedForm):
    conflict_code = "GESCHICHTE_CONFLICT"

    title = forms.CharField(label=_("Titel"), required=False)
    body = TextField(label=_("Text"), rows=18)
    person_ids = LinksField(PERSONS, multiple=True, label=_("Um wen geht es?"))
    document_ids = LinksField(DOCUMENTS, multiple=True, label=_("Welche Dokumente gehören dazu?"))

    def __init__(self, *args: Any, journey: bool, saves_itself: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            if isinstance(field, LinksField):
                field.saves_itself = saves_itself
        if journey:
            self.fields["body"].label = _("Einleitung")
            self.fields["body"].widget.attrs["rows"] = 7
            if not self.initial.get("document_ids"):
                del self.fields["document_ids"]


class NoteForm(GuardedForm):
    conflict_code = "GESCHICHTE_CONFLICT"

    note = TextField(label=_("Text"), rows=3)


class AddLettersForm(Form):
    letters = PickerField(
        DOCUMENTS,
        multiple=True,
        required=True,
        label=_("Briefe hinzufügen"),
        help_text=_("Suche nach Titel, Signatur oder einem Wort aus dem Brief. Du kannst mehrere wählen."),
    )

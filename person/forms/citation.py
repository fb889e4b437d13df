import uuid
from collections.abc import Sequence
from typing import Any, cast

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.forms import Form, PickerField
from familienarchiv.base.forms.guard import Guard
from familienarchiv.base.forms.picker import Picked
from person.forms.fields import LinesField
from person.models import Citation
from person.queries.citation_refs import Subject
from person.queries.life import Line
from person.queries.sources import SOURCES_AND_DOCUMENTS


def _with_new_title(data: QueryDict) -> QueryDict:
    """What was looked for in vain is the title of a new source, unless another is given."""
    sought, title = data.get("source_id_q", "").strip(), data.get("title", "").strip()
    if not sought or (not title and SOURCES_AND_DOCUMENTS.matches(sought)):
        return data
    data = data.copy()
    data["title"], data["source_id_q"] = title or sought, ""
    return data


class CitationForm(Form):
    source_id = PickerField(
        SOURCES_AND_DOCUMENTS,
        label=_("Quelle oder Dokument aus dem Archiv"),
        help_text=_("Ein Brief, eine Urkunde oder eine Quelle, die schon eingetragen ist"),
    )
    title = forms.CharField(
        label=_("Oder eine neue Quelle"),
        help_text=_("Etwa „Kirchenbuch Husum“ oder „Erzählung von Tante Mimi“"),
        required=False,
    )
    page = LinesField(label=_("Seite oder Fundstelle"), rows=1)
    quotation = LinesField(label=_("Was steht dort wörtlich?"), rows=3)
    note = LinesField(label=_("Notiz"), rows=2)

    def __init__(self, data: Any, *, slot: str, **options: Any) -> None:
        data = data and _with_new_title(data)
        # Several of these forms may be open on one page.
        super().__init__(data, auto_id=f"cite-{slot}-%s", **options)

    def clean_title(self) -> str:
        title: str = self.cleaned_data["title"]
        if "source_id" in self.errors:
            return title
        picked = self.cleaned_data["source_id"]
        if title and picked and picked not in Picked.of(self.initial.get("source_id")).ids:
            raise forms.ValidationError(
                _("Bitte wähle entweder etwas aus dem Archiv oder nenne eine neue Quelle.")
            )
        if not (title or picked):
            self.add_error("source_id", _("Bitte wähle etwas aus dem Archiv oder nenne eine neue Quelle."))
        return title

    def source(self) -> uuid.UUID | str:
        """What was picked, or the title of a new one."""
        return cast("uuid.UUID | str", self.cleaned_data["title"] or self.cleaned_data["source_id"])

    def texts(self) -> dict[str, str]:
        return {name: self.cleaned_data[name] for name in ("page", "quotation", "note")}


class NewCitationForm(CitationForm):
    subject = forms.ChoiceField(
        label=_("Wofür ist es die Quelle?"),
        error_messages={"invalid_choice": _("Diese Angabe ist nicht oder nicht mehr eingetragen.")},
    )

    def __init__(self, data: Any, *, lines: Sequence[Line], asked: str) -> None:
        """`asked` is the key of the line from which the form was opened."""
        self.subjects = {line.subject.key: line.subject for line in lines}
        self.asked = next((line for line in lines if line.subject.key == asked), None)
        super().__init__(data, slot=asked if self.asked else "new", initial={"subject": asked})
        choices = [(line.subject.key, str(line)) for line in lines]
        cast(forms.ChoiceField, self.fields["subject"]).choices = choices

    def chosen_subject(self) -> Subject:
        return self.subjects[self.cleaned_data["subject"]]


class StoredCitationForm(Guard, CitationForm):
    def __init__(self, data: Any, citation: Citation, **options: Any) -> None:
        initial = {name: getattr(citation, name) for name in ("source_id", "page", "quotation", "note")}
        super().__init__(data, slot=str(citation.pk), initial=initial | {"title": ""}, **options)

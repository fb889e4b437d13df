import uuid
from collections.abc import Sequence
from typing import Any, cast

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.forms import ArchiveDateField, Form, VisibilityField
from familienarchiv.base.forms.guard import Guard
from familienarchiv.base.text import fold
from familienarchiv.base.visibility import Visibility
from familienarchiv.place.widget import PlaceInput
from person.fact_types import LABELS, NAMED, OF_COUPLES, OF_PERSONS
from person.forms.fields import LinesField, name_field
from person.models import Fact
from person.services.facts import FactValues

_COMMON = ("CHR", "CONF", "EDUC", "OCCU", "RESI", "_MILT", "ENGA", "EMIG", "_FLIGHT", "BURI")
#: Only files bring these; "Taufe" and "Etwas anderes" say the same.
_NOT_OFFERED = ("BAPM", "FACT")


def _type_choices(tags: Sequence[str], current: str = "") -> list[Any]:
    """The common ones in the order of a life, then the rest by name."""
    twin = "CHR" if current == "BAPM" else ""
    labels = {tag: str(LABELS[tag]) for tag in tags if tag == current or tag not in (*_NOT_OFFERED, twin)}
    common = [(tag, labels.pop(tag)) for tag in _COMMON if tag in labels]
    del labels[NAMED]
    rare = sorted(labels.items(), key=lambda choice: fold(choice[1]))
    other = (NAMED, gettext("Etwas anderes …"))
    return [("", gettext("Bitte wählen")), *common, other, (gettext("Seltener"), rare)]


class _TypeSelect(forms.Select):
    def create_option(self, name: str, value: Any, *args: Any, **options: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *args, **options)
        if value in OF_COUPLES:
            option["attrs"]["data-shared"] = "maybe" if value in OF_PERSONS else "always"
        return option


class FactForm(Form):
    type = forms.ChoiceField(
        widget=_TypeSelect,
        label=_("Worum geht es?"),
        error_messages={"required": _("Bitte wähle, worum es geht, etwa Taufe, Beruf oder Wohnort.")},
    )
    name = name_field(_("Wie soll es heißen?"), help_text=_("Etwa „Kriegsgefangenschaft“"))
    value = LinesField(label=_("Was genau?"), help_text=_("Beim Beruf etwa „Uhrmacher“"), rows=1)
    date = ArchiveDateField(label=_("Wann?"), help_text=_("Etwa 14.3.1901, um 1900 oder 1914–1918"))
    place = forms.CharField(label=_("Wo?"), required=False, help_text=_("Stadt oder Dorf"), widget=PlaceInput)
    note = LinesField(label=_("Notiz"), rows=2)
    visibility = VisibilityField(label=_("Wer darf diese Angabe sehen?"))

    def __init__(self, data: Any, *, slot: str, types: list[Any], **options: Any) -> None:
        # Several of these forms may be open on one page.
        super().__init__(data, auto_id=f"{slot}-%s", **options)
        cast(forms.ChoiceField, self.fields["type"]).choices = types

    @property
    def has_particulars(self) -> bool:
        """Whether something stands in the part that is folded away at first."""
        return bool(self["note"].value()) or self["visibility"].value() == Visibility.CURATORS

    def values(self) -> FactValues:
        return FactValues(**{name: self.cleaned_data[name] for name in FactForm.base_fields})


class NewFactForm(FactForm):
    relationship_id = forms.TypedChoiceField(
        label=_("Gemeinsam mit"), coerce=uuid.UUID, empty_value=None, required=False
    )

    def __init__(self, data: Any, *, couples: dict[uuid.UUID, str]) -> None:
        """`couples` are the names of the partners, by relationship."""
        super().__init__(data, slot="new-fact", types=_type_choices(list(LABELS)))
        self.couples = couples
        choices = [("", gettext("niemandem")), *couples.items()]
        cast(forms.ChoiceField, self.fields["relationship_id"]).choices = choices

    def clean_relationship_id(self) -> uuid.UUID | None:
        tag, chosen = self.cleaned_data.get("type"), self.cleaned_data["relationship_id"]
        if chosen or not tag or tag in OF_PERSONS:
            return cast("uuid.UUID | None", chosen)
        if not self.couples:
            message = _(
                "„%(label)s“ gehört zu einem Paar. Trage die andere Person zuerst unter „Familie“ ein: "
                "als Ehepartner oder, wenn die beiden nie geheiratet haben, als „Anders verbunden“."
            )
            self.add_error("type", message % {"label": LABELS[tag]})
            return None
        message = _("„%(label)s“ gehört zu einem Paar. Bitte gib an, mit wem.")
        raise forms.ValidationError(message % {"label": LABELS[tag]})


class StoredFactForm(Guard, FactForm):
    def __init__(self, data: Any, fact: Fact, **options: Any) -> None:
        types = _type_choices(list(OF_PERSONS if fact.person_id else OF_COUPLES), fact.type)
        initial = vars(FactValues.of(fact))
        super().__init__(data, slot=f"edit-{fact.pk}", types=types, initial=initial, **options)
        if fact.name:
            self.fields["name"].help_text = ""

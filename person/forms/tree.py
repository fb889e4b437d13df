from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.forms import Form, PickerField
from familienarchiv.base.forms.picker import Picked
from person.queries.search import PERSONS
from person.tree.selection import DEFAULT_GENERATIONS, MAX_GENERATIONS, Extent

MAX_OPENED = 60
_GENERATIONS = [(str(count), str(count)) for count in range(1, MAX_GENERATIONS + 1)]


class TreeForm(Form):
    """Its field names are the Stammbaum's address, and so they are German."""

    wechseln = PickerField(PERSONS, label=_("Andere Person in die Mitte"))
    vorfahren = forms.TypedChoiceField(
        label=_("Generationen zurück"), choices=_GENERATIONS, coerce=int, required=False
    )
    nachkommen = forms.TypedChoiceField(
        label=_("Generationen voraus"),
        choices=[("", _("passend")), *_GENERATIONS],
        coerce=int,
        empty_value=None,
        required=False,
    )

    def __init__(self, query: QueryDict) -> None:
        data = query.copy()
        data.setdefault("vorfahren", str(DEFAULT_GENERATIONS))
        super().__init__(data)
        self.opened = [str(pk) for pk in Picked.of(query.get("offen", "").split(",")[-MAX_OPENED:]).ids]

    def extent(self) -> Extent:
        self.is_valid()
        chosen = self.cleaned_data
        return Extent(chosen.get("vorfahren") or DEFAULT_GENERATIONS, chosen.get("nachkommen"), self.opened)

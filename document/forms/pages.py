"""Forms that split, join, move, crop and cut."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from document.queries.pages import PageRef
from document.queries.suggestions import DOCUMENTS
from document.scanning import crop
from document.services.cropping import NARROWEST_HALF
from familienarchiv.base.forms import Form, PickerField

_CORNERS = (_("Links oben"), _("Rechts oben"), _("Rechts unten"), _("Links unten"))
_AXES = {"x": _("von links"), "y": _("von oben")}


class SplitForm(Form):
    """It names pages by id, so that it cannot cut in the wrong place if somebody has moved one meanwhile."""

    before_pages = forms.MultipleChoiceField(required=False)
    remove_pages = forms.MultipleChoiceField(required=False)
    every = forms.IntegerField(label=_("Seiten je Brief"), min_value=1, required=False, initial=2)

    def __init__(self, *args: Any, pages: Sequence[PageRef], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._numbers = {str(page.id): number for number, page in enumerate(pages, 1)}
        gone = _("Eine gewählte Seite gehört nicht mehr zu diesem Dokument. Bitte prüfe deine Auswahl.")
        for name in ("before_pages", "remove_pages"):
            field: Any = self.fields[name]
            field.choices = list(self._numbers.items())
            field.error_messages["invalid_choice"] = gone

    def numbers(self, name: str) -> set[int]:
        return {self._numbers[pk] for pk in self[name].value() or () if pk in self._numbers}


class JoinForm(Form):
    others = PickerField(
        DOCUMENTS,
        multiple=True,
        required=True,
        label=_("Dokument suchen"),
        help_text=_("Tippe ein paar Buchstaben des Titels oder die Signatur."),
    )


class MoveForm(Form):
    target = PickerField(
        DOCUMENTS,
        required=True,
        label=_("Dokument suchen"),
        help_text=_("Tippe ein paar Buchstaben des Titels oder die Signatur."),
    )
    may_reveal = forms.BooleanField(
        label=_("Die ganze Familie darf diese Seite und ihren Text danach sehen"), required=False
    )


class CropForm(Form):
    """The corners in per cent of the picture as it is shown, which is turned by `rotation`."""

    rotation = forms.TypedChoiceField(
        choices=[(degrees, degrees) for degrees in (0, 90, 180, 270)], coerce=int, widget=forms.HiddenInput
    )

    def __init__(self, *args: Any, corners: crop.Corners | None, rotation: int, **kwargs: Any) -> None:
        super().__init__(*args, initial={"rotation": rotation}, **kwargs)
        shown = iter(crop.turned(corners, rotation))
        for index, corner in enumerate(_CORNERS):
            for axis, direction in _AXES.items():
                self.fields[f"{axis}{index}"] = forms.FloatField(
                    label=f"{corner}, {direction}", initial=round(100 * next(shown), 3)
                )

    @property
    def corner_names(self) -> Sequence[object]:
        return _CORNERS

    @property
    def corners(self) -> list[float]:
        shown = [self.cleaned_data[f"{axis}{index}"] / 100 for index in range(4) for axis in _AXES]
        return crop.turned(shown, -self.cleaned_data["rotation"])


class CutForm(Form):
    direction = forms.ChoiceField(
        label=_("Die beiden Seiten stehen"),
        choices=[("beside", _("nebeneinander")), ("above", _("übereinander"))],
        widget=forms.RadioSelect,
    )
    at = forms.FloatField(
        label=_("Lage des Schnitts"),
        initial=50,
        min_value=100 * NARROWEST_HALF,
        max_value=100 - 100 * NARROWEST_HALF,
        widget=forms.NumberInput({"type": "range", "step": "0.5"}),
    )

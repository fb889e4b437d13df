from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.forms import ArchiveDateField


class LinesField(forms.CharField):
    """Browsers send CR LF, which would make an untouched text look edited."""

    def __init__(self, *, rows: int, **kwargs: Any) -> None:
        super().__init__(required=False, widget=forms.Textarea({"rows": rows}), **kwargs)

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


def name_field(label: Any, **kwargs: Any) -> forms.CharField:
    # The browser would offer the curator's own name.
    widget = forms.TextInput({"autocomplete": "off"})
    return forms.CharField(label=label, required=False, max_length=255, widget=widget, **kwargs)


def date_field(label: Any, *, explained: bool = True) -> ArchiveDateField:
    help_text = _("Etwa 14.3.1901, März 1901 oder um 1900") if explained else ""
    return ArchiveDateField(label=label, with_precision=True, help_text=help_text)

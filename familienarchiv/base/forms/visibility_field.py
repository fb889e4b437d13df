from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.visibility import Visibility


class VisibilityField(forms.ChoiceField):
    """A form that says nothing about it leaves it as it is."""

    widget = forms.RadioSelect

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"label": _("Wer darf das sehen?"), **options}, choices=Visibility, required=False)

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        if not form.initial.get(field_name):
            form.initial = {**form.initial, field_name: Visibility.FAMILY}
        return super().get_bound_field(form, field_name)

    def _clean_bound_field(self, bound: forms.BoundField) -> str:
        return str(self.clean(bound.data) or bound.initial)

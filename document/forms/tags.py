import uuid
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from document.models import TagColour
from document.queries.tags import all_tags
from familienarchiv.base.forms import GuardedForm


class TagChoices(forms.TypedMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def __init__(self, **options: Any) -> None:
        super().__init__(
            choices=lambda: [(tag.id, tag.name) for tag in all_tags()],
            coerce=uuid.UUID,
            required=False,
            error_messages={"invalid_choice": _("Eines der Schlagwörter gibt es nicht mehr.")},
            **options,
        )


class TagForm(GuardedForm):
    name = forms.CharField(label=_("Name"), required=False)
    colour = forms.ChoiceField(
        label=_("Farbe"), choices=TagColour.choices, initial=TagColour.GREY, widget=forms.RadioSelect
    )

from django import forms
from django.utils.translation import gettext as _

from familienarchiv.base.errors import invalid
from familienarchiv.base.forms import Form
from familienarchiv.review.models import Kind
from familienarchiv.review.queries import HintKey


class HintForm(Form):
    """The hidden fields that name a hint."""

    kind = forms.ChoiceField(choices=Kind)
    person_id = forms.UUIDField()
    other_id = forms.UUIDField(required=False)
    document_id = forms.UUIDField(required=False)
    dates = forms.RegexField("^[0-9a-f]{32}$")

    def key(self) -> HintKey:
        if not self.is_valid():
            raise invalid(_("Diesen Hinweis gibt es nicht."))
        return HintKey(**self.cleaned_data)

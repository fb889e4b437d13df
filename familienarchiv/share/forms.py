from django import forms
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.forms import Form
from familienarchiv.share.services import LONGEST_DAYS


class ShareForm(Form):
    guest = forms.CharField(
        label=_("Für wen"),
        help_text=_("Freiwillig, als Gedächtnisstütze. Der Gast sieht es nicht."),
        required=False,
    )
    days = forms.TypedChoiceField(
        label=_("Der Link gilt"),
        choices={1: _("einen Tag"), 7: _("eine Woche"), 30: _("einen Monat"), LONGEST_DAYS: _("ein Jahr")},
        coerce=int,
        initial=30,
    )

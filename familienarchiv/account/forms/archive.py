from django import forms
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.forms import GuardedForm


class ArchiveForm(GuardedForm):
    name = forms.CharField(
        label=_("Name des Archivs"),
        required=False,
        help_text=_("Zum Beispiel „Familie Voß“ oder „Die Bergs aus Kiel“."),
    )

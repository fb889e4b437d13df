from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from familienarchiv.base.forms import Form
from person.models import Person, Sex
from person.queries.listing import filtered_persons

#: Rare letters share a place, so that the alphabet fits on one line.
INITIALS = (*"ABCDEFGHIJKLMNO", "PQ", *"RSTUVW", "XYZ")


class PersonFilterForm(Form):
    """Its field names are the list's address, and so they are German."""

    q = forms.CharField(
        label=_("Person suchen"),
        required=False,
        max_length=200,
        widget=forms.SearchInput({"placeholder": _("Vorname, Nachname, Spitzname"), "autocomplete": "off"}),
    )
    kreis = forms.ChoiceField(
        label=_("Personenkreis"),
        required=False,
        choices=[("", _("alle")), ("familie", _("nur die Familie")), ("andere", _("nur Außenstehende"))],
    )
    geschlecht = forms.ChoiceField(
        label=_("Geschlecht"), required=False, choices=[("", _("alle")), *Sex.choices]
    )
    von = forms.IntegerField(label=_("Geboren ab dem Jahr"), required=False, min_value=1, max_value=9999)
    bis = forms.IntegerField(label=_("Geboren bis zum Jahr"), required=False, min_value=1, max_value=9999)
    buchstabe = forms.ChoiceField(
        label=_("Anfangsbuchstabe"), required=False, choices=[(group, group) for group in INITIALS]
    )

    @property
    def narrowed(self) -> bool:
        return any(self.data.get(name) for name in ("kreis", "geschlecht", "von", "bis"))

    def persons(self) -> QuerySet[Person]:
        """A field that cannot be read narrows nothing; the page shows its error."""
        self.is_valid()
        chosen = self.cleaned_data
        return filtered_persons(
            text=chosen.get("q", ""),
            initials=chosen.get("buchstabe", ""),
            family_member={"familie": True, "andere": False}.get(chosen.get("kreis", "")),
            sex=chosen.get("geschlecht", ""),
            born_from=chosen.get("von"),
            born_until=chosen.get("bis"),
        )

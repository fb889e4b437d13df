"""A date typed as free text, with a line below that says how it was understood."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from familienarchiv.base.dates import UNKNOWN, ArchiveDate, Precision, read_date
from familienarchiv.base.errors import DomainError
from familienarchiv.base.models import check_text

MAX_LENGTH = 500
_FINE_TO_COARSE = [Precision.DAY, Precision.MONTH, Precision.YEAR]
_CHOICES = {"DAY": gettext_lazy("Tag"), "MONTH": gettext_lazy("Monat"), "YEAR": gettext_lazy("Jahr")}


def offered_precision(value: ArchiveDate) -> Precision:
    """What the select shows: every precision that it does not offer shows as Jahr."""
    if not value.known:
        return Precision.DAY
    return value.precision if value.precision in _FINE_TO_COARSE else Precision.YEAR


def coarsened(value: ArchiveDate, precision: str) -> ArchiveDate:
    """A plain day or month, cut to the chosen precision. The select never adds certainty."""
    if value.detail or value.precision not in _FINE_TO_COARSE:
        return value
    coarser = _FINE_TO_COARSE[_FINE_TO_COARSE.index(value.precision) + 1 :]
    return ArchiveDate.of(value.date, Precision(precision)) if precision in coarser else value


@dataclass(frozen=True)
class TypedDate:
    text: str
    #: Empty while the select merely follows the text.
    chosen_precision: str = ""
    keep_wording: bool = False

    @classmethod
    def of(cls, value: "TypedDate | ArchiveDate | str | None") -> "TypedDate":
        if isinstance(value, ArchiveDate):
            return cls(value.label if value.known else value.wording, keep_wording=bool(value.wording))
        return value if isinstance(value, TypedDate) else cls(value or "")

    def read(self) -> ArchiveDate:
        return coarsened(read_date(self.text), self.chosen_precision)


class ArchiveDateWidget(forms.TextInput):
    template_name = "base/forms/date.html"
    with_precision = False
    may_keep_wording = True

    class Media:
        js = [forms.widgets.Script("base/date-field.js", type="module")]

    def value_from_datadict(self, data: Mapping[str, Any], files: object, name: str) -> TypedDate:
        selected = data.get(f"{name}_precision", "")
        chosen = selected if selected != data.get(f"{name}_followed") else ""
        return TypedDate(data.get(name, "").strip(), chosen, f"{name}_keep" in data)

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        typed = TypedDate.of(value)
        try:
            followed, understood = offered_precision(read_date(typed.text)), typed.read()
        except DomainError:
            followed, understood = Precision.DAY, None
        context = super().get_context(name, typed.text, attrs)
        context["widget"].update(
            typed=typed,
            understood=understood,
            followed=followed.value,
            selected=typed.chosen_precision or followed.value,
            choices=_CHOICES if self.with_precision else None,
            may_keep_wording=self.may_keep_wording,
        )
        return context


class ArchiveDateField(forms.Field):
    """Cleans to an `ArchiveDate`. Give the stored date as `initial`: untouched, it comes back as it is."""

    widget = ArchiveDateWidget

    def __init__(self, *, with_precision: bool = False, required: bool = False, **kwargs: Any) -> None:
        super().__init__(required=required, **kwargs)
        self.widget.with_precision = with_precision
        self.widget.may_keep_wording = not required

    def _clean_bound_field(self, bound: forms.BoundField) -> ArchiveDate:
        if isinstance(bound.initial, ArchiveDate) and not self.has_changed(bound.initial, bound.data):
            return bound.initial
        return self.clean(bound.data)

    def has_changed(self, initial: Any, data: Any) -> bool:
        typed = TypedDate.of(data)
        return typed.text != TypedDate.of(initial).text or bool(typed.chosen_precision)

    def clean(self, value: Any) -> ArchiveDate:
        typed, date = TypedDate.of(value), UNKNOWN
        try:
            check_text(typed.text, label=str(self.label), field="", max_length=MAX_LENGTH)
            date = typed.read()
        except DomainError as error:
            if not (typed.keep_wording and error.code == "INVALID_DATE"):
                raise forms.ValidationError(error.message, code=error.code) from error
            date = ArchiveDate.unreadable(typed.text)
        if self.required and not date.known:
            raise forms.ValidationError(_("Bitte gib ein Datum an. Ein Jahr genügt."), code="required")
        return date

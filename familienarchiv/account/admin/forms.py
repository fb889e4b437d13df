from collections.abc import Callable
from typing import Any, ClassVar

from django import forms
from django.db import models, transaction

from familienarchiv.account.queries.changes import last_editor
from familienarchiv.base.errors import DomainError
from familienarchiv.base.forms import errors_on
from familienarchiv.base.forms.guard import Guard
from familienarchiv.base.models import DateBlock


class ServiceForm(Guard, forms.ModelForm):  # type: ignore[type-arg]
    """Hands its data to a service while it is being cleaned, so that a broken rule is a form error.

    Cleaning therefore writes. The admin has opened a transaction and locked the record by then.
    """

    write: ClassVar[Callable[["ServiceForm"], models.Model]]
    version_name = "seen_version"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.is_new = self.instance._state.adding
        if not self.is_new:
            self.changed_by = last_editor(self.instance.pk)
        for name in DateBlock.of(self._meta.model):
            self.initial[name] = None if self.is_new else getattr(self.instance, name)
        for field in self.fields.values():
            # A browser would silently cut pasted text at this length.
            field.widget.attrs.pop("maxlength", None)
            if isinstance(field, forms.CharField) and isinstance(field.widget, forms.Textarea):
                field.strip = False

    def values(self, *names: str) -> dict[str, Any]:
        """The cleaned data under the names that the services use."""
        return {
            name: _plain(self.cleaned_data[self._field_for(name)]) for name in names if self._field_for(name)
        }

    def _post_clean(self) -> None:
        if self.errors:
            return
        with errors_on(self), transaction.atomic():
            try:
                self.instance = self.write()
            except DomainError as error:
                error.field = self._field_for(error.field or "")
                raise

    def _field_for(self, name: str) -> str:
        dates = {block.column: date for date, block in DateBlock.of(self._meta.model).items()}
        candidates = (name, dates.get(name, ""), name.removesuffix("_id"), name.removesuffix("_ids") + "s")
        return next((candidate for candidate in candidates if candidate in self.fields), "")


def _plain(value: object) -> object:
    if isinstance(value, models.Model):
        return value.pk
    if isinstance(value, models.QuerySet):
        return tuple(record.pk for record in value)
    return value.replace("\r\n", "\n") if isinstance(value, str) else value

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.db import IntegrityError

from familienarchiv.base.errors import DomainError
from familienarchiv.base.models.record import write_conflict


class BoundField(forms.BoundField):
    @property
    def template_name(self) -> str:
        return "base/forms/field.html"


class Form(forms.Form):
    """`{{ form }}` is the error summary and every field; `{{ form.x.as_field_group }}` is one field."""

    template_name = "base/forms/form.html"
    bound_field_class = BoundField
    # The server's sentences are clearer than the browser's bubbles, and the same everywhere.
    use_required_attribute = False

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"label_suffix": "", **kwargs})
        for field in self.fields.values():
            # A browser would silently cut pasted text at this length.
            field.widget.attrs.pop("maxlength", None)


@contextmanager
def errors_on(form: forms.BaseForm) -> Iterator[None]:
    """Shows a service's error beside the form field of the same name, and carries on after the block."""
    try:
        yield
    except DomainError as error:
        field = error.field if error.field in form.fields else None
        form.add_error(field, forms.ValidationError(error.message, code=error.code))
    except IntegrityError:
        form.add_error(None, write_conflict().message)

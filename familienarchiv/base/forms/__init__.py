from familienarchiv.base.forms.date_field import ArchiveDateField
from familienarchiv.base.forms.form import Form, errors_on
from familienarchiv.base.forms.guard import GuardedForm
from familienarchiv.base.forms.picker import Option, PickerField, PickerSource, suggestions

__all__ = [
    "ArchiveDateField",
    "Form",
    "GuardedForm",
    "Option",
    "PickerField",
    "PickerSource",
    "errors_on",
    "suggestions",
]

from familienarchiv.base.forms.date_field import ArchiveDateField
from familienarchiv.base.forms.form import Form, errors_on
from familienarchiv.base.forms.frame import FrameField
from familienarchiv.base.forms.guard import GuardedForm
from familienarchiv.base.forms.picker import Option, PickerField, PickerSource, suggestions
from familienarchiv.base.forms.visibility_field import VisibilityField

__all__ = [
    "ArchiveDateField",
    "Form",
    "FrameField",
    "GuardedForm",
    "Option",
    "PickerField",
    "PickerSource",
    "VisibilityField",
    "errors_on",
    "suggestions",
]

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from document.forms.document import correspondents_field
from document.queries.faces import FaceRef
from document.queries.pages import PageRef
from document.services.faces import FaceValues
from familienarchiv.base.forms import FrameField, GuardedForm


class FaceForm(GuardedForm):
    """Of its buttons, `ask` marks the face "Wer ist das?", and `offered` names the person in its value."""

    person_id = correspondents_field(_("Name"), multiple=False)
    frame = FrameField(
        label=_("Rahmen"), error_messages={"required": _("Bitte ziehe zuerst einen Rahmen um das Gesicht.")}
    )

    def __init__(self, data: QueryDict | None, page: PageRef, face: FaceRef | None, **options: Any) -> None:
        if data and ("offered" in data or "ask" in data):
            data = data.copy()
            data["person_id"], data["person_id_q"] = data.get("offered", ""), ""
            data.pop("person_id_match", None)
        if data and face is None:
            # There is nothing to compare with, also where somebody has removed the frame meanwhile.
            data = self.without_version(data)
        person_id = face.person.id if face and face.person else None
        super().__init__(
            data, initial={"person_id": person_id, "frame": face.box if face else None}, **options
        )
        self.face = face
        #: Names the turn and the crop on which the frame is drawn.
        self.shown_as = f"{page.rotation} {page.edition}".strip()

    def clean(self) -> dict[str, Any] | None:
        is_stale = self.data.get("shown_as", self.shown_as) != self.shown_as
        if is_stale and self.face is None:
            message = gettext("Das Bild wurde inzwischen gedreht oder zugeschnitten. Bitte prüfe den Rahmen.")
            raise forms.ValidationError(message, code="stale")
        return super().clean()

    def values(self) -> FaceValues:
        """Saving without a name takes back a "Wer ist das?" only with the button for that."""
        stays_asked = bool(self.face and self.face.asked) and "unask" not in self.data
        return FaceValues(
            box=self.cleaned_data["frame"],
            person_id=self.cleaned_data["person_id"],
            asked="ask" in self.data or stays_asked,
        )

"""What the editors share: a save never overwrites a text that the writer has not seen.

The version is a digest of the text itself, so publishing or reordering elsewhere is no conflict.
"""

import hashlib
import json

from django.forms import BaseForm
from django.http import JsonResponse
from django.utils.translation import gettext as _

from familienarchiv.base.errors import DomainError
from person.mentions import without_mentions

_CONFLICT = "GESCHICHTE_CONFLICT"


def version_of(*texts: str) -> str:
    return hashlib.sha256(json.dumps(texts).encode()).hexdigest()[:20]


class Guard:
    def __init__(self, form: BaseForm) -> None:
        self.form = form
        #: The other version, to show beside what was typed.
        self.theirs: str | None = None
        self._version = ""

    def check(self, *, stored: tuple[str, ...], typed: tuple[str, ...]) -> None:
        """Call it with the row locked. Sending the form once more after a conflict overwrites."""
        self._version = version_of(*stored)
        if stored != typed and self.form.cleaned_data["version"] != self._version:
            self.theirs = without_mentions("\n\n".join(stored))
            self.form.data = self.form.data.copy()  # type: ignore[attr-defined]
            self.form.data["version"] = self._version
            message = _("Der Text wurde inzwischen an anderer Stelle geändert. Nichts wurde überschrieben.")
            raise DomainError(_CONFLICT, message)
        self._version = version_of(*typed)

    def answer(self) -> JsonResponse:
        """As static/base/autosave.js expects it."""
        if not self.form.errors:
            return JsonResponse({"version": self._version})
        message = " ".join(str(error) for errors in self.form.errors.values() for error in errors)
        if self.theirs is None:
            return JsonResponse({"code": "VALIDATION_ERROR", "message": message}, status=400)
        answer = {"code": _CONFLICT, "message": message, "version": self._version, "theirs": self.theirs}
        return JsonResponse(answer, status=409)

"""Buttons that fill fields of the document form, as static/document/describing.js expects them."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from document.file_names import is_camera_name
from document.models import Document
from document.queries.desk import last_place_of
from document.queries.documents import DocumentRef
from document.queries.hints import Hint, hints_for
from person.queries.persons import PersonRef

#: By field: a text, or the persons of a picker.
Values = dict[str, str | list[dict[str, str]]]


@dataclass(frozen=True)
class Fill:
    values: Values
    label: str = ""
    text: str = ""
    remark: str = ""
    wording: str = ""
    is_clear: bool = True

    @property
    def json(self) -> str:
        return json.dumps(self.values)


def same_as(letter: DocumentRef) -> Fill:
    return _letter(letter.senders, letter.receivers, letter.place)


def answer_to(letter: DocumentRef) -> Fill | None:
    """From wherever its receiver wrote last."""
    if not (letter.senders or letter.receivers):
        return None
    place = last_place_of(letter.receivers[0].id) if letter.receivers else ""
    return _letter(letter.receivers, letter.senders, place)


def suggested(letter: DocumentRef, text: str, previous: DocumentRef | None = None) -> list[Fill]:
    return [_of_hint(hint) for hint in hints_for(letter, text, previous)]


def file_name_as_title(document: Document) -> Fill | None:
    """Somebody may have taken trouble over the file's name."""
    is_file_name = document.undescribed and document.title_made_in and not document.senders.exists()
    if is_file_name and not document.receivers.exists() and not is_camera_name(document.title):
        return Fill({"title": document.title}, text=document.title)
    return None


def _letter(senders: Sequence[PersonRef], receivers: Sequence[PersonRef], place: str) -> Fill:
    parts = (
        senders and _("von %(names)s") % {"names": _names(senders)},
        receivers and _("an %(names)s") % {"names": _names(receivers)},
    )
    text = ", ".join(filter(None, (" ".join(part for part in parts if isinstance(part, str)), place)))
    return Fill({"sender_ids": _picks(senders), "receiver_ids": _picks(receivers), "place": place}, text=text)


def _of_hint(hint: Hint) -> Fill:
    labels = {"sender_ids": _("Von"), "receiver_ids": _("An"), "date": _("Datum"), "place": _("Ort")}
    values: Values = {hint.field: _picks(hint.persons) or hint.text}
    text = _names(hint.persons) or hint.text
    return Fill(values, labels[hint.field], text, hint.remark, hint.wording, hint.is_clear)


def _picks(persons: Sequence[PersonRef]) -> list[dict[str, str]]:
    return [{"id": str(person.id), "label": person.display_name, "hint": person.life} for person in persons]


def _names(persons: Sequence[PersonRef]) -> str:
    return ", ".join(person.display_name for person in persons)

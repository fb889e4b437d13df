"""Portraits from named faces. A portrait is a piece of its photo, so it is hidden and erased with it."""

import io
import uuid

from django.db import transaction
from django.utils.translation import gettext as _

from document.models import Document
from document.queries.documents import get_document
from document.queries.faces import get_face, head_of, named_faces
from familienarchiv.account.models import User
from familienarchiv.base.errors import invalid
from person.models import Person
from person.services.portraits import set_portrait, withdraw_portraits


@transaction.atomic
def portrait_from_face(*, actor: User | None, document_id: uuid.UUID, face_id: uuid.UUID | str) -> Person:
    document = get_document(document_id, for_update=True)
    face = get_face(face_id, document.pk)
    if not (face.person_id and named_faces().filter(pk=face.pk).exists()):
        raise invalid(_("Bitte trage zuerst ein, wer das ist."), field="person_id")
    if document.restricted:
        raise invalid(_("Dieses Foto ist nur für Bearbeitende. Ein Porträt daraus sähe die ganze Familie."))
    head = io.BytesIO()
    head_of(face).save(head, "BMP")
    return set_portrait(actor=actor, person_id=face.person_id, file=head, origin=face.page_id)


def withdraw_portraits_of(document: Document) -> None:
    withdraw_portraits(actor=None, origins=[document.pk, *document.pages.values_list("pk", flat=True)])

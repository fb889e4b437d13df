"""Portraits from named faces. A portrait is a piece of its photo, so it is hidden and erased with it."""

import io
import uuid

from django.db import transaction
from django.utils.translation import gettext as _

from document.models import Document, Face, Page
from document.queries.documents import get_document
from document.queries.faces import get_face, head_of, named_faces
from familienarchiv.account.models import User
from familienarchiv.base.errors import invalid
from familienarchiv.base.visibility import Visibility
from person.models import Person
from person.services.portraits import origins_of, set_portrait, withdraw_portraits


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
    # Both, since a cut takes the frame to another page, and the frame may be removed.
    return set_portrait(actor=actor, person_id=face.person_id, file=head, origins=[face.page_id, face.pk])


def withdraw_portraits_of(document: Document) -> None:
    pages = document.pages.values_list("pk", flat=True)
    faces = Face.objects.filter(page__document=document).values_list("pk", flat=True)
    withdraw_portraits(actor=None, origins=[document.pk, *pages, *faces])


def is_of_restricted_photo(file_name: str) -> bool:
    if not (ids := origins_of(file_name)):
        return False
    pages, faces = Page.objects.filter(pk__in=ids), Face.objects.filter(pk__in=ids)
    homes = [*ids, *pages.values_list("document", flat=True), *faces.values_list("page__document", flat=True)]
    return Document.objects.filter(pk__in=homes, visibility=Visibility.CURATORS).exists()

"""Frames, and the names in them, follow their pages. Callers hold the documents' row locks."""

import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from document.models import Document, Face, Page
from document.photos import frames
from document.queries.faces import named_faces


def hand_over_faces(source: Page, target: Page) -> None:
    """For two crops of one picture: those that lie on `target` go there."""
    going = [face.pk for face in source.faces.all() if frames.on_page(face.frame, target.corners, 0)]
    Face.objects.filter(pk__in=going).update(page=target)


@contextmanager
def names_following(documents: Iterable[Document]) -> Iterator[None]:
    """While pages move between the documents. It makes no line in the history, since they can move back."""
    named = named_faces().filter(page__document__in=list(documents))
    homes = {pk: (home, person) for pk, home, person in named.values_list("pk", "page__document", "person")}
    yield
    now: set[tuple[uuid.UUID, uuid.UUID]] = set(
        Face.objects.filter(pk__in=homes).values_list("page__document", "person")
    )
    links = Document.shown_persons.through.objects
    for document_id, person_id in now - set(homes.values()):
        links.get_or_create(document_id=document_id, person_id=person_id)
    for document_id, person_id in set(homes.values()) - now:
        links.filter(document_id=document_id, person_id=person_id).delete()

"""Keeps titles that nobody typed in step with the persons whom they name."""

import uuid
from collections import defaultdict

from django.db.models import QuerySet
from django.utils import translation

from document.models import Document
from document.queries.documents import as_refs, involving
from document.titles import automatic_title, language_of_automatic
from familienarchiv.base.visibility import Visibility
from person.models import Person

_BATCH = 500


def recognise_automatic_titles(documents: QuerySet[Document]) -> None:
    """Marks those from an import or an earlier release. Call it while the names still fit."""
    found: dict[str, list[uuid.UUID]] = defaultdict(list)
    for ref in as_refs(documents.filter(title_made_in="")):
        senders, receivers = ([person.display_name for person in end] for end in (ref.senders, ref.receivers))
        if any(name in ref.title for name in (*senders, *receivers)):
            found[language_of_automatic(ref.title, ref.kind, senders, receivers)].append(ref.id)
    for language, ids in found.items():
        if language:
            Document.objects.filter(pk__in=ids).update(title_made_in=language)


def refresh_titles(documents: QuerySet[Document]) -> None:
    """It follows from other changes, and so makes no line in the history."""
    automatic = documents.exclude(title_made_in="")
    changed = []
    for language in automatic.order_by().values_list("title_made_in", flat=True).distinct():
        with translation.override(language):
            for ref in as_refs(automatic.filter(title_made_in=language)):
                title = automatic_title(ref.kind, ref.senders, ref.receivers)
                if title and title != ref.title:
                    changed.append(Document(pk=ref.id, title=title))
    Document.objects.bulk_update(changed, ["title"], batch_size=_BATCH)


def take_out_restricted_names(documents: QuerySet[Document]) -> None:
    """For documents that were written past the service, and may name somebody who is restricted."""
    restricted = Person.objects.filter(visibility=Visibility.CURATORS).values_list("pk", flat=True)
    concerned = documents.filter(involving(list(restricted)))
    recognise_automatic_titles(concerned)
    refresh_titles(concerned)

"""Who sees which Geschichte, and which of them tell of a person or a document."""

import uuid

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from document.models import Document
from familienarchiv.account.models import User
from familienarchiv.base.errors import DomainError
from familienarchiv.base.models import get_or_raise
from geschichte.models import Geschichte, GeschichteStatus, JourneyItem
from geschichte.models.geschichte import MENTIONED_IDS
from person.queries.persons import known_ids


def all_geschichten() -> QuerySet[Geschichte]:
    """Newest first, drafts included. Pages use `visible_geschichten`."""
    newest = Coalesce("published_at", "created_at").desc()
    return Geschichte.objects.order_by(newest, "id")


def published_geschichten() -> QuerySet[Geschichte]:
    return all_geschichten().filter(status=GeschichteStatus.PUBLISHED)


def visible_geschichten(user: User) -> QuerySet[Geschichte]:
    """For readers a draft does not exist."""
    return all_geschichten() if user.can_write else published_geschichten()


def get_geschichte(user: User, geschichte_id: uuid.UUID | str) -> Geschichte:
    geschichten = visible_geschichten(user).select_related("author").defer("search_vector")
    return get_or_raise(geschichten, geschichte_id, _not_found())


def locked_geschichte(geschichte_id: uuid.UUID | str) -> Geschichte:
    """For services. The lock on this row also puts all writers of its items in a line."""
    return get_or_raise(Geschichte.objects.select_for_update(no_key=True), geschichte_id, _not_found())


def get_item(geschichte: Geschichte, item_id: uuid.UUID | str) -> JourneyItem:
    return get_or_raise(geschichte.items.all(), item_id, item_not_found())


def item_not_found() -> DomainError:
    message = _("Diese Station gehört nicht oder nicht mehr zu dieser Lesereise.")
    return DomainError("JOURNEY_ITEM_NOT_FOUND", message)


def about_person(geschichten: QuerySet[Geschichte], person_id: uuid.UUID) -> QuerySet[Geschichte]:
    """Linked, mentioned, or at either end of one of a Lesereise's letters."""
    mentioning = Geschichte.objects.alias(mentioned=MENTIONED_IDS).filter(
        mentioned__overlap=list(known_ids(person_id))
    )
    ends = (Document.senders.field.name, Document.receivers.field.name)
    by_letter = (
        JourneyItem.objects.filter(**{f"document__{end}": person_id}).order_by().values("geschichte_id")
        for end in ends
    )
    linked = Geschichte.persons.through.objects.filter(person_id=person_id).values("geschichte_id")
    return geschichten.filter(pk__in=linked.union(mentioning.values("pk"), *by_letter, all=True))


def about_document(geschichten: QuerySet[Geschichte], document_id: uuid.UUID) -> QuerySet[Geschichte]:
    linked = Geschichte.documents.through.objects.filter(document_id=document_id).values("geschichte_id")
    as_item = JourneyItem.objects.filter(geschichte=OuterRef("pk"), document_id=document_id)
    return geschichten.filter(Q(pk__in=linked) | Exists(as_item))


def _not_found() -> DomainError:
    return DomainError("GESCHICHTE_NOT_FOUND", _("Diese Geschichte gibt es nicht oder nicht mehr."))

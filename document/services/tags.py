import uuid
from collections.abc import Collection
from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _

from document.models import Document, Tag, TagColour
from document.queries.documents import require_documents
from document.queries.tags import get_tag, tag_named
from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.errors import DomainError, invalid
from familienarchiv.base.locks import lock
from familienarchiv.base.models import check_fields, saving
from familienarchiv.base.values import Values


@dataclass(frozen=True, kw_only=True)
class TagValues(Values):
    name: str = ""
    colour: str = TagColour.GREY


@transaction.atomic
def create_tag(*, actor: User | None, values: TagValues) -> Tag:
    tag = Tag()
    _save(tag, values)
    history.record_created(actor, tag)
    return tag


@transaction.atomic
def find_or_create_tag(*, actor: User | None, name: str) -> uuid.UUID:
    lock("tags")
    known = tag_named(_tidy(name))
    return known.id if known else create_tag(actor=actor, values=TagValues(name=name)).pk


@transaction.atomic
def update_tag(*, actor: User | None, tag_id: uuid.UUID | str, values: TagValues) -> Tag:
    tag = get_tag(tag_id, for_update=True)
    before = history.snapshot(tag)
    _save(tag, values)
    history.record_updated(actor, tag, before)
    return tag


@transaction.atomic
def delete_tag(*, actor: User | None, tag_id: uuid.UUID | str) -> None:
    tag = get_tag(tag_id, for_update=True)
    history.record_deleted(actor, tag)
    tag.delete()


@transaction.atomic
def tag_documents(
    *, actor: User | None, tag_id: uuid.UUID, document_ids: Collection[uuid.UUID], remove: bool = False
) -> int:
    """Gives the tag to the documents, or takes it away. Returns how many of them that changed."""
    tag = get_tag(tag_id)
    require_documents(document_ids, field="document_ids")
    chosen = Document.objects.filter(pk__in=document_ids).select_for_update(of=["self"]).order_by("pk")
    changing = list(chosen.filter(tags=tag) if remove else chosen.exclude(tags=tag))
    for document in changing:
        before = history.snapshot(document)
        if remove:
            document.tags.remove(tag)
        else:
            document.tags.add(tag)
        history.record_updated(actor, document, before)
    return len(changing)


def _tidy(name: str) -> str:
    return " ".join(name.split())


def _save(tag: Tag, values: TagValues) -> None:
    values.assign_to(tag)
    tag.name = _tidy(tag.name)
    if not tag.name:
        raise invalid(_("Bitte gib dem Schlagwort einen Namen."), field="name")
    check_fields(tag)
    message = _("Das Schlagwort „%(name)s“ gibt es schon.") % {"name": tag.name}
    taken = DomainError("TAG_NAME_CONFLICT", message, field="name")
    lock("tags")
    if (namesake := tag_named(tag.name)) and namesake.id != tag.pk:
        raise taken
    with saving({"unique_tag_name": taken}):
        tag.save()

"""Which service takes an edit of each model back, and which rules a restored record has to pass."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import F
from django.utils.translation import gettext as _

from document.models import Document, Page, Scan, Tag
from document.queries.documents import get_document
from document.queries.tags import tag_named
from document.services.documents import DocumentValues, check_document, update_document
from document.services.jobs import queue_previews
from document.services.tags import TagValues, update_tag
from document.services.transcription import save_transcription
from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.errors import invalid
from familienarchiv.base.models import check_fields
from familienarchiv.site.chronik.fields import Model
from geschichte.models import Geschichte, JourneyItem
from geschichte.services.geschichten import GeschichteValues, update_geschichte
from geschichte.services.items import ItemValues, update_item
from person.models import MergedPerson, Person, Relationship
from person.services.persons import PersonValues, check_person, update_person
from person.services.relationships import RelationshipValues, check_relationship, update_relationship
from timeline.models import TimelineEvent
from timeline.services.events import EventValues, check_event, update_event

Changes = dict[str, Any]


def _assign(actor: User, record: Any, changes: Changes) -> None:
    """For what no rule is about, and which was stored before: a portrait's file, a page's rotation."""
    before = history.snapshot(record)
    for name, value in changes.items():
        setattr(record, name, value)
    record.save(update_fields=changes)
    history.record_updated(actor, record, before)


def insert(actor: User, record: Any) -> None:
    check_fields(record)
    record.save(force_insert=True)


@dataclass(frozen=True)
class Rule:
    update: Callable[[User, Any, Changes], object] = _assign
    insert: Callable[[User, Any], object] = insert


def _update_person(actor: User, person: Person, changes: Changes) -> None:
    if "portrait" in changes:
        _assign(actor, person, {"portrait": changes.pop("portrait")})
    update_person(actor=actor, person_id=person.pk, values=replace(PersonValues.of(person), **changes))


def _insert_person(actor: User, person: Person) -> None:
    check_person(person)
    MergedPerson.objects.filter(pk=person.pk).delete()
    insert(actor, person)


def _update_relationship(actor: User, edge: Relationship, changes: Changes) -> None:
    start = changes.pop("person_id", edge.person_id)
    end = changes.pop("related_person_id", edge.related_person_id)
    # The service wants to be told the end that stays.
    incoming = start not in (edge.person_id, edge.related_person_id)
    update_relationship(
        actor=actor,
        person_id=end if incoming else start,
        other_id=start if incoming else end,
        incoming=incoming,
        relationship_id=edge.pk,
        values=replace(RelationshipValues.of(edge), **changes),
    )


def _insert_relationship(actor: User, edge: Relationship) -> None:
    check_relationship(edge)
    insert(actor, edge)
    # Flags both ends as family.
    _update_relationship(actor, edge, {})


def _update_document(actor: User, document: Document, changes: Changes) -> None:
    if "transcription" in changes:
        save_transcription(actor=actor, document_id=document.pk, text=changes.pop("transcription"))
    if changes:
        values = replace(DocumentValues.of(document), **changes)
        update_document(actor=actor, document_id=document.pk, values=values)


def _insert_document(actor: User, document: Document) -> None:
    check_document(document)
    if document.signature and (other := Document.objects.filter(signature=document.signature).first()):
        message = _(
            "Die Signatur „%(signature)s“ gehört inzwischen zum Dokument „%(title)s“. "
            "Gib diesem zuerst eine andere Signatur."
        )
        raise invalid(message % {"signature": document.signature, "title": other.title})
    insert(actor, document)


def _insert_scan(actor: User, scan: Scan) -> None:
    if Scan.objects.filter(document=scan.document_id, sha256=scan.sha256).exists():
        raise invalid(_("Genau diese Datei gehört schon zu diesem Dokument."))
    insert(actor, scan)


def _insert_page(actor: User, page: Page) -> None:
    pages = get_document(page.document_id, for_update=True).pages
    page.position = min(page.position, pages.count() + 1)
    pages.filter(position__gte=page.position).update(position=F("position") + 1)
    insert(actor, page)
    if not (page.width or page.fault):
        queue_previews(page.scan_id)


def _update_tag(actor: User, tag: Tag, changes: Changes) -> None:
    update_tag(actor=actor, tag_id=tag.pk, values=replace(TagValues.of(tag), **changes))


def _insert_tag(actor: User, tag: Tag) -> None:
    if tag_named(tag.name):
        raise invalid(_("Das Schlagwort „%(name)s“ gibt es schon.") % {"name": tag.name})
    insert(actor, tag)


def _update_event(actor: User, event: TimelineEvent, changes: Changes) -> None:
    values = replace(EventValues.of(event), **changes)
    update_event(actor=actor, event_id=event.pk, version=event.version, values=values)


def _insert_event(actor: User, event: TimelineEvent) -> None:
    check_event(event)
    event.version, event.updated_by = event.version + 1, actor.pk
    insert(actor, event)


def _update_geschichte(actor: User, geschichte: Geschichte, changes: Changes) -> None:
    values = replace(GeschichteValues.of(geschichte), **changes)
    update_geschichte(actor=actor, geschichte_id=geschichte.pk, values=values)


def _update_item(actor: User, item: JourneyItem, changes: Changes) -> None:
    values = replace(ItemValues.of(item), **changes)
    update_item(actor=actor, geschichte_id=item.geschichte_id, item_id=item.pk, values=values)


RULES: dict[Model, Rule] = {
    Person: Rule(_update_person, _insert_person),
    Relationship: Rule(_update_relationship, _insert_relationship),
    Document: Rule(_update_document, _insert_document),
    Scan: Rule(insert=_insert_scan),
    Page: Rule(insert=_insert_page),
    Tag: Rule(_update_tag, _insert_tag),
    TimelineEvent: Rule(_update_event, _insert_event),
    Geschichte: Rule(_update_geschichte),
    JourneyItem: Rule(_update_item),
}

import uuid
from dataclasses import dataclass

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.errors import invalid
from familienarchiv.base.models import check_fields, get_or_raise, saving
from familienarchiv.base.values import Values
from person.models import About, Citation, Relationship
from person.queries.facts import get_citation
from person.queries.persons import get_person
from person.queries.relationships import relationship_not_found
from person.queries.sources import get_source
from person.services.facts import lock_fact
from person.services.relationships import lock_relationships

_OF_PERSONS = (About.WHOLE, About.NAME, About.BIRTH, About.DEATH)
_OF_RELATIONSHIPS = (About.WHOLE, About.WEDDING, About.END)


@dataclass(frozen=True, kw_only=True)
class CitationValues(Values):
    source_id: uuid.UUID
    about: str = About.WHOLE
    page: str = ""
    quotation: str = ""
    note: str = ""


def check_citation(citation: Citation) -> None:
    """It reads no database, so that bulk imports can afford it."""
    check_fields(citation)
    subjects = (citation.person_id, citation.relationship_id, citation.fact_id)
    if sum(map(bool, subjects)) != 1:
        raise invalid(_("Ein Beleg gehört zu genau einer Person, Beziehung oder Angabe."))
    fitting = _OF_PERSONS if citation.person_id else _OF_RELATIONSHIPS
    if citation.about not in fitting or (citation.fact_id and citation.about):
        message = _("„%(about)s“ lässt sich an dieser Stelle nicht belegen.")
        raise invalid(message % {"about": citation.get_about_display()}, field="about")


@transaction.atomic
def create_citation(
    *,
    actor: User | None,
    person_id: uuid.UUID | str | None = None,
    relationship_id: uuid.UUID | str | None = None,
    fact_id: uuid.UUID | str | None = None,
    values: CitationValues,
) -> Citation:
    """For one of the three."""
    citation = Citation()
    if relationship_id:
        lock_relationships()
        edges = Relationship.objects.all()
        citation.relationship = get_or_raise(edges, relationship_id, relationship_not_found())
    if person_id:
        citation.person = get_person(person_id, for_update=True)
    if fact_id:
        citation.fact = lock_fact(fact_id)
    others = Citation.objects.filter(
        person=citation.person_id, relationship=citation.relationship_id, fact=citation.fact_id
    )
    citation.position = others.aggregate(last=Max("position", default=0))["last"] + 1
    _save(citation, values)
    history.record_created(actor, citation)
    return citation


@transaction.atomic
def update_citation(*, actor: User | None, citation_id: uuid.UUID | str, values: CitationValues) -> Citation:
    citation = get_citation(citation_id, Citation.objects.select_for_update())
    before = history.snapshot(citation)
    _save(citation, values)
    history.record_updated(actor, citation, before)
    return citation


@transaction.atomic
def delete_citation(*, actor: User | None, citation_id: uuid.UUID | str) -> None:
    citation = get_citation(citation_id, Citation.objects.select_for_update())
    history.record_deleted(actor, citation)
    citation.delete()


def _save(citation: Citation, values: CitationValues) -> None:
    values.assign_to(citation)
    citation.source = get_source(values.source_id, field="source_id")
    citation.page = citation.page.strip()
    check_citation(citation)
    with saving():
        citation.save()

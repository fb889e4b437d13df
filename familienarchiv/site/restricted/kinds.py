"""What can be restricted, for the page that does it in bulk."""

import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from document.models import Document
from document.queries.suggestions import DOCUMENTS
from familienarchiv.base.forms import Option, PickerSource
from familienarchiv.base.visibility import Visibility
from familienarchiv.site.chronik.lines import address_of
from person.models import Fact, Person, Relationship, Source
from person.queries.facts import fact_options
from person.queries.relationships import relationship_options
from person.queries.search import PERSONS
from person.queries.sources import source_options
from timeline.models import TimelineEvent
from timeline.queries.suggestions import EVENTS


@dataclass(frozen=True)
class Kind:
    #: Its name in the address.
    key: str
    label: StrOrPromise
    model: type[Any]
    #: None for what cannot be picked by typing.
    source: PickerSource | None
    order: str
    field: str = "visibility"
    #: For what cannot be picked: how it is named, and where it is restricted instead.
    by_ids: Callable[[Sequence[uuid.UUID]], list[Option]] = relationship_options
    advice: StrOrPromise = ""

    def restricted(self) -> QuerySet[Any]:
        records: QuerySet[Any] = self.model.objects.all()
        return records.filter(**{self.field: Visibility.CURATORS}).order_by(self.order, "pk")

    def described(self, ids: list[uuid.UUID]) -> list[tuple[Option, str]]:
        """Each with its address."""
        options = self.source.by_ids(ids) if self.source else self.by_ids(ids)
        records = self.model.objects.in_bulk(ids)
        return [(option, address_of(records.get(option.id))) for option in options]


KINDS = [
    Kind("dokumente", _("Briefe und Dokumente"), Document, DOCUMENTS, Document.date.sort_column),
    Kind("personen", _("Personen"), Person, PERSONS, "sort_name"),
    Kind("notizen", _("Notizen zu Personen"), Person, PERSONS, "sort_name", "notes_visibility"),
    Kind(
        "beziehungen",
        _("Beziehungen"),
        Relationship,
        None,
        "created_at",
        advice=_("Wer eine Beziehung sehen darf, wählst du auf der Seite der Person unter „Bearbeiten“."),
    ),
    Kind(
        "lebensdaten",
        pgettext_lazy("facts", "Lebensdaten"),
        Fact,
        None,
        "created_at",
        by_ids=fact_options,
        advice=_("Wer eine Angabe sehen darf, wählst du auf der Seite der Person unter „Ändern“."),
    ),
    Kind(
        "quellen",
        _("Quellen"),
        Source,
        None,
        "title",
        by_ids=source_options,
        advice=_("Wer eine Quelle sehen darf, wählst du auf ihrer Seite unter „Quelle bearbeiten“."),
    ),
    Kind("ereignisse", _("Ereignisse"), TimelineEvent, EVENTS, TimelineEvent.date.sort_column),
]

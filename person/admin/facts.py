from typing import Any, cast

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from familienarchiv.account.admin.base import VISIBILITY_ACTIONS, ReadOnlyAdmin, ServiceAdmin
from familienarchiv.account.admin.forms import ServiceForm
from familienarchiv.account.models import User
from familienarchiv.base.search.matching import Search
from familienarchiv.base.search.query import parse_query
from person.models import CarriedLines, Citation, Fact, Source
from person.queries.search import search_persons
from person.services import citations, facts, sources
from person.services.carried import delete_carried_lines

_COUPLE = ("relationship__person", "relationship__related_person")


@admin.register(Fact)
class FactAdmin(ServiceAdmin[Fact]):
    values_class = facts.FactValues
    fields = ("person", "relationship", "type", "name", "value", "date", "place", "note", "visibility")
    autocomplete_fields = ("person", "relationship")
    list_display = ("__str__", "whose", "when")
    list_filter = ("type", "visibility")
    actions = VISIBILITY_ACTIONS
    search_fields = ("value",)

    @admin.display(description=_("Person"))
    def whose(self, fact: Fact) -> str:
        return " & ".join(map(str, fact.persons))

    @admin.display(description=_("Datum"), ordering="fact_date_sort")
    def when(self, fact: Fact) -> str:
        return fact.date.label

    def option_label(self, record: Fact) -> str:
        return record.history_label

    def get_queryset(self, request: HttpRequest) -> QuerySet[Fact]:
        return super().get_queryset(request).prefetch_related("person", *_COUPLE)

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Fact], search_term: str
    ) -> tuple[QuerySet[Fact], bool]:
        if not search_term.strip():
            return queryset, False
        by_words = Search(Fact.objects.all(), parse_query(search_term, while_typing=True), ()).matching
        named = search_persons(search_term).order_by()
        return queryset.filter(Q(pk__in=by_words.values("pk")) | Q(person__in=named)), False

    def get_readonly_fields(self, request: HttpRequest, obj: Fact | None = None) -> Any:
        return ("person", "relationship") if obj else ()

    def lock(self, record: Fact) -> None:
        facts.lock_fact(record.pk)

    def create(self, actor: User, values: facts.FactValues, form: ServiceForm) -> Fact:
        return facts.create_fact(actor=actor, values=values, **form.values("person_id", "relationship_id"))

    def update(self, actor: User, record: Fact, values: facts.FactValues, form: ServiceForm) -> Fact:
        return facts.update_fact(actor=actor, fact_id=record.pk, values=values)

    def delete(self, actor: User, record: Fact) -> None:
        facts.delete_fact(actor=actor, fact_id=record.pk)


@admin.register(Source)
class SourceAdmin(ServiceAdmin[Source]):
    values_class = sources.SourceValues
    fields = (
        *("title", "author", "publication", "repository", "call_number"),
        *("text", "note", "document", "visibility"),
    )
    autocomplete_fields = ("document",)
    list_display = ("__str__", "repository", "call_number")
    list_filter = ("visibility",)
    actions = VISIBILITY_ACTIONS
    search_fields = ("title", "author", "repository", "call_number", "document__title")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Source]:
        return super().get_queryset(request).prefetch_related("document")

    def create(self, actor: User, values: sources.SourceValues, form: ServiceForm) -> Source:
        return sources.create_source(actor=actor, values=values)

    def update(self, actor: User, record: Source, values: sources.SourceValues, form: ServiceForm) -> Source:
        return sources.update_source(actor=actor, source_id=record.pk, values=values)

    def delete(self, actor: User, record: Source) -> None:
        sources.delete_source(actor=actor, source_id=record.pk)


@admin.register(Citation)
class CitationAdmin(ServiceAdmin[Citation]):
    values_class = citations.CitationValues
    fields = ("source", "person", "relationship", "fact", "about", "page", "quotation", "note")
    autocomplete_fields = ("source", "person", "relationship", "fact")
    list_display = ("__str__", "person", "fact", "about")
    list_filter = ("about",)
    search_fields = ("page", "source__title", "person__display_name")
    list_select_related = ()

    def get_queryset(self, request: HttpRequest) -> QuerySet[Citation]:
        return super().get_queryset(request).prefetch_related("source__document", "person", "fact")

    def get_readonly_fields(self, request: HttpRequest, obj: Citation | None = None) -> Any:
        return ("person", "relationship", "fact") if obj else ()

    def create(self, actor: User, values: citations.CitationValues, form: ServiceForm) -> Citation:
        subject = form.values("person_id", "relationship_id", "fact_id")
        return citations.create_citation(actor=actor, values=values, **subject)

    def update(
        self, actor: User, record: Citation, values: citations.CitationValues, form: ServiceForm
    ) -> Citation:
        return citations.update_citation(actor=actor, citation_id=record.pk, values=values)

    def delete(self, actor: User, record: Citation) -> None:
        citations.delete_citation(actor=actor, citation_id=record.pk)


@admin.register(CarriedLines)
class CarriedLinesAdmin(ReadOnlyAdmin[CarriedLines]):
    """Only a file writes them. Deleting is the way to keep them out of the next export."""

    list_display = ("__str__", "created_at")
    search_fields = ("person__display_name", "carried")

    def get_queryset(self, request: HttpRequest) -> QuerySet[CarriedLines]:
        return super().get_queryset(request).prefetch_related("person", *_COUPLE)

    def has_delete_permission(self, request: HttpRequest, obj: CarriedLines | None = None) -> bool:
        return True

    def delete_model(self, request: HttpRequest, obj: CarriedLines) -> None:
        delete_carried_lines(actor=cast(User, request.user), ids=[obj.pk])

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[CarriedLines]) -> None:
        delete_carried_lines(actor=cast(User, request.user), ids=list(queryset.values_list("pk", flat=True)))

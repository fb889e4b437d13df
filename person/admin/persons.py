from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from familienarchiv.account.admin.base import VISIBILITY_ACTIONS, ReadOnlyAdmin, ServiceAdmin
from familienarchiv.account.admin.forms import ServiceForm
from familienarchiv.account.models import User
from person.models import DistinctPersons, MergedPerson, Person, PersonSource, Relationship
from person.queries.persons import PersonRef
from person.queries.search import BY_NAME, search_persons
from person.services import persons, relationships


@admin.register(Person)
class PersonAdmin(ServiceAdmin[Person]):
    values_class = persons.PersonValues
    fields = (
        *("title", "first_name", "last_name", "birth_name", "other_names", "sex"),
        *("birth", "birth_place", "death", "death_place", "deceased", "stillborn", "birth_order"),
        *("notes", "family_member", "visibility", "notes_visibility"),
    )
    list_display = ("name", "years", "birth_place", "family_member")
    list_filter = ("family_member", "sex", "deceased", "stillborn", "visibility")
    actions = VISIBILITY_ACTIONS
    search_fields = ("match_text",)
    ordering = BY_NAME

    @admin.display(description=_("Name"), ordering="sort_name")
    def name(self, person: Person) -> str:
        return person.display_name

    @admin.display(description=_("Lebensdaten"), ordering="birth_date_sort")
    def years(self, person: Person) -> str:
        return PersonRef.of(person).years

    def option_label(self, record: Person) -> str:
        years = self.years(record)
        return f"{record} ({years})" if years else str(record)

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Person], search_term: str
    ) -> tuple[QuerySet[Person], bool]:
        if not search_term.strip():
            return queryset, False
        # Best matches first, unless a column was chosen to sort by.
        found = search_persons(search_term)
        return queryset & (found.order_by() if "o" in request.GET else found), False

    def create(self, actor: User, values: persons.PersonValues, form: ServiceForm) -> Person:
        return persons.create_person(actor=actor, values=values)

    def update(self, actor: User, record: Person, values: persons.PersonValues, form: ServiceForm) -> Person:
        return persons.update_person(actor=actor, person_id=record.pk, values=values)

    def delete(self, actor: User, record: Person) -> None:
        persons.delete_person(actor=actor, person_id=record.pk)


@admin.register(Relationship)
class RelationshipAdmin(ServiceAdmin[Relationship]):
    values_class = relationships.RelationshipValues
    fields = (
        "person",
        "relation_type",
        "related_person",
        "parent_kind",
        "since",
        "until",
        "notes",
        "visibility",
    )
    autocomplete_fields = ("person", "related_person")
    list_display = ("person", "relation_type", "related_person")
    list_filter = ("relation_type", "parent_kind", "visibility")
    actions = VISIBILITY_ACTIONS
    search_fields = ("person__match_text", "related_person__match_text")
    list_select_related = ()

    def get_queryset(self, request: HttpRequest) -> QuerySet[Relationship]:
        # A join would fetch both ends of every edge before sorting, not just those of one page.
        return super().get_queryset(request).prefetch_related("person", "related_person")

    def lock(self, record: Relationship) -> None:
        relationships.lock_relationships()

    def get_readonly_fields(self, request: HttpRequest, obj: Relationship | None = None) -> Any:
        """As on a person's page, one end of an edge stays."""
        return ("person",) if obj else ()

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Relationship], search_term: str
    ) -> tuple[QuerySet[Relationship], bool]:
        if not search_term.strip():
            return queryset, False
        found = search_persons(search_term).order_by()
        return queryset.filter(Q(person__in=found) | Q(related_person__in=found)), False

    def create(
        self, actor: User, values: relationships.RelationshipValues, form: ServiceForm
    ) -> Relationship:
        person, other = form.cleaned_data["person"], form.cleaned_data["related_person"]
        return relationships.create_relationship(
            actor=actor, person_id=person.pk, other_id=other.pk, values=values
        )

    def update(
        self, actor: User, record: Relationship, values: relationships.RelationshipValues, form: ServiceForm
    ) -> Relationship:
        return relationships.update_relationship(
            actor=actor,
            person_id=record.person_id,
            relationship_id=record.pk,
            other_id=form.cleaned_data["related_person"].pk,
            values=values,
        )

    def delete(self, actor: User, record: Relationship) -> None:
        relationships.delete_relationship(actor=actor, person_id=record.person_id, relationship_id=record.pk)


@admin.register(PersonSource)
class PersonSourceAdmin(ReadOnlyAdmin[PersonSource]):
    list_display = ("key", "source", "person")
    list_filter = ("source",)
    search_fields = ("key", "person__display_name")


@admin.register(MergedPerson)
class MergedPersonAdmin(ReadOnlyAdmin[MergedPerson]):
    list_display = ("id", "person")
    search_fields = ("id", "person__display_name")
    ordering = ("id",)


@admin.register(DistinctPersons)
class DistinctPersonsAdmin(ReadOnlyAdmin[DistinctPersons]):
    list_display = ("person", "other")
    search_fields = ("person__display_name", "other__display_name")

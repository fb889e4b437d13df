from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from familienarchiv.account.admin.base import ReadOnlyAdmin, ServiceAdmin
from familienarchiv.account.admin.forms import ServiceForm
from familienarchiv.account.models import User
from geschichte.models import Book, Geschichte, JourneyItem, ReadingPlace
from geschichte.queries.geschichten import locked_geschichte
from geschichte.services.geschichten import (
    GeschichteValues,
    create_geschichte,
    delete_geschichte,
    update_geschichte,
)
from geschichte.services.items import ItemValues, append_item, remove_item, update_item


@admin.register(Geschichte)
class GeschichteAdmin(ServiceAdmin[Geschichte]):
    values_class = GeschichteValues
    readonly_fields = ("author", "published_at")
    fields = ("title", "type", "status", "body", "persons", "documents", *readonly_fields)
    autocomplete_fields = ("persons", "documents")
    list_display = ("title", "type", "status", "author")
    list_select_related = ("author",)
    list_filter = ("type", "status")
    search_fields = ("title", "body")

    def create(self, actor: User, values: GeschichteValues, form: ServiceForm) -> Geschichte:
        return create_geschichte(actor=actor, values=values)

    def update(
        self, actor: User, record: Geschichte, values: GeschichteValues, form: ServiceForm
    ) -> Geschichte:
        return update_geschichte(actor=actor, geschichte_id=record.pk, values=values)

    def delete(self, actor: User, record: Geschichte) -> None:
        delete_geschichte(actor=actor, geschichte_id=record.pk)


@admin.register(JourneyItem)
class JourneyItemAdmin(ServiceAdmin[JourneyItem]):
    values_class = ItemValues
    fields = ("geschichte", "position", "document", "note")
    autocomplete_fields = ("geschichte", "document")
    list_display = ("__str__", "geschichte", "position")
    list_filter = (("document", admin.EmptyFieldListFilter),)
    search_fields = ("geschichte__title", "document_title", "note")
    ordering = ("geschichte", "position")

    def lock(self, record: JourneyItem) -> None:
        locked_geschichte(record.geschichte_id)

    def get_readonly_fields(self, request: HttpRequest, obj: JourneyItem | None = None) -> Any:
        return ("geschichte", "position") if obj else ("position",)

    def create(self, actor: User, values: ItemValues, form: ServiceForm) -> JourneyItem:
        return append_item(actor=actor, geschichte_id=form.cleaned_data["geschichte"].pk, values=values)

    def update(self, actor: User, record: JourneyItem, values: ItemValues, form: ServiceForm) -> JourneyItem:
        return update_item(actor=actor, geschichte_id=record.geschichte_id, item_id=record.pk, values=values)

    def delete(self, actor: User, record: JourneyItem) -> None:
        remove_item(actor=actor, geschichte_id=record.geschichte_id, item_id=record.pk)


@admin.register(Book)
class BookAdmin(ReadOnlyAdmin[Book]):
    list_display = ("geschichte", "language", "percent", "failed")
    list_filter = ("language", "failed")
    search_fields = ("geschichte__title",)


@admin.register(ReadingPlace)
class ReadingPlaceAdmin(ReadOnlyAdmin[ReadingPlace]):
    list_display = ("geschichte", "user", "item")
    list_filter = ("user",)
    search_fields = ("geschichte__title",)

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from familienarchiv.account.admin.base import ReadOnlyAdmin, ServiceAdmin
from familienarchiv.account.admin.forms import ServiceForm
from familienarchiv.account.models import User
from familienarchiv.place.models import Place, Wording
from familienarchiv.place.services.editing import PlaceValues, update_place


@admin.register(Place)
class PlaceAdmin(ServiceAdmin[Place]):
    """A place comes and goes with the records that name it."""

    values_class = PlaceValues
    readonly_fields = ("placed_by",)
    fields = ("name", "latitude", "longitude", *readonly_fields)
    list_display = fields
    list_filter = ("placed_by",)
    search_fields = ("name", "wordings__text")
    ordering = ("words", "id")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Place | None = None) -> bool:
        return False

    def create(self, actor: User, values: PlaceValues, form: ServiceForm) -> Place:
        raise PermissionDenied

    def update(self, actor: User, record: Place, values: PlaceValues, form: ServiceForm) -> Place:
        return update_place(actor=actor, place_id=record.pk, values=values)

    def delete(self, actor: User, record: Place) -> None:
        raise PermissionDenied


@admin.register(Wording)
class WordingAdmin(ReadOnlyAdmin[Wording]):
    list_display = ("text", "place")
    list_select_related = ("place",)
    search_fields = ("text", "place__name")
    ordering = ("words", "id")

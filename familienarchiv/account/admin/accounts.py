from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from familienarchiv.account.admin.base import ReadOnlyAdmin, ServiceAdmin
from familienarchiv.account.admin.forms import ServiceForm
from familienarchiv.account.forms.login import new_password_field
from familienarchiv.account.models import Change, Invitation, User
from familienarchiv.account.services.users import UserValues, create_user, update_user


class UserForm(ServiceForm):
    first_password = new_password_field(_("Passwort"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.is_new:
            del self.fields["first_password"]


@admin.register(User)
class UserAdmin(ServiceAdmin[User]):
    values_class = UserValues
    form = UserForm
    autocomplete_fields = ("person",)
    readonly_fields = ("last_login",)
    list_display = ("username", "name", "role", "is_active", "last_login")
    list_filter = ("role", "is_active")
    search_fields = ("username", "name")
    ordering = ("username",)

    def get_fields(self, request: HttpRequest, obj: User | None = None) -> Any:
        shared = ("username", "name", "role", "language", "person")
        return (*shared, "is_active", "last_login") if obj else (*shared, "first_password")

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        """An account is deactivated instead, so that the history keeps its name."""
        return False

    def create(self, actor: User, values: UserValues, form: ServiceForm) -> User:
        password = form.cleaned_data["first_password"]
        return create_user(username=values.username, password=password, role=values.role, profile=values)

    def update(self, actor: User, record: User, values: UserValues, form: ServiceForm) -> User:
        return update_user(actor=actor, user_id=record.pk, values=values)


@admin.register(Invitation)
class InvitationAdmin(ReadOnlyAdmin[Invitation]):
    list_display = ("__str__", "role", "invited_by", "expires_at", "used_at")
    list_filter = ("role", ("used_at", admin.EmptyFieldListFilter))
    search_fields = ("name",)


@admin.register(Change)
class ChangeAdmin(ReadOnlyAdmin[Change]):
    list_display = ("created_at", "action", "subject_type", "subject_label")
    list_filter = ("created_at", "action", "subject_type")
    search_fields = ("subject_label",)

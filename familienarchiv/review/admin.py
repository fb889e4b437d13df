from django.contrib import admin

from familienarchiv.account.admin.base import ReadOnlyAdmin
from familienarchiv.review.models import DismissedHint


@admin.register(DismissedHint)
class DismissedHintAdmin(ReadOnlyAdmin[DismissedHint]):
    list_display = ("person", "kind", "other", "document", "created_at")
    list_filter = ("kind",)
    list_select_related = ("person", "other", "document")
    search_fields = ("person__display_name", "other__display_name", "document__title")

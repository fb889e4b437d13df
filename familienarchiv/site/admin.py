from django.contrib import admin

from familienarchiv.account.admin.base import ReadOnlyAdmin
from familienarchiv.site.models import ImportRun


@admin.register(ImportRun)
class ImportRunAdmin(ReadOnlyAdmin[ImportRun]):
    list_display = ("file_name", "kind", "state", "created_at")
    list_filter = ("kind", "state")
    search_fields = ("file_name",)

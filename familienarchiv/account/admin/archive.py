from django.contrib import admin

from familienarchiv.account.admin.base import ReadOnlyAdmin
from familienarchiv.account.models import Archive


@admin.register(Archive)
class ArchiveNameAdmin(ReadOnlyAdmin[Archive]):
    list_display = search_fields = ("name",)

from django.contrib import admin

from familienarchiv.account.admin.base import ReadOnlyAdmin
from familienarchiv.share.models import ShareLink


@admin.register(ShareLink)
class ShareLinkAdmin(ReadOnlyAdmin[ShareLink]):
    list_display = ("__str__", "document", "geschichte", "shared_by", "expires_at")
    list_filter = ("shared_by",)
    search_fields = ("guest", "document__title", "geschichte__title")

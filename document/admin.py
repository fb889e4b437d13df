from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from document.models import (
    Document,
    DocumentSource,
    Face,
    Hand,
    Page,
    PageLines,
    Recognition,
    Scan,
    Tag,
    TranscriptionVersion,
)
from document.services import documents, tags
from familienarchiv.account.admin.base import VISIBILITY_ACTIONS, ReadOnlyAdmin, ServiceAdmin
from familienarchiv.account.admin.forms import ServiceForm
from familienarchiv.account.models import User


@admin.register(Document)
class DocumentAdmin(ServiceAdmin[Document]):
    values_class = documents.DocumentValues
    fields = (
        *("title", "signature", "kind", "date", "place", "senders", "receivers", "shown_persons", "tags"),
        *("summary", "notes", "visibility", "undescribed", "transcription"),
    )
    # Its editor keeps the versions and the regions on the scan.
    readonly_fields = ("transcription",)
    autocomplete_fields = ("senders", "receivers", "shown_persons", "tags")
    list_display = ("title", "signature", "date_label", "place")
    list_filter = ("kind", "visibility", "undescribed", "tags")
    actions = VISIBILITY_ACTIONS
    search_fields = ("title", "signature", "place")
    ordering = ("document_date_sort", "id")

    @admin.display(description=_("Datum"), ordering="document_date_sort")
    def date_label(self, document: Document) -> str:
        return document.date.label

    def option_label(self, record: Document) -> str:
        return f"{record} ({record.date.label})"

    def create(self, actor: User, values: documents.DocumentValues, form: ServiceForm) -> Document:
        return documents.create_document(actor=actor, values=values)

    def update(
        self, actor: User, record: Document, values: documents.DocumentValues, form: ServiceForm
    ) -> Document:
        return documents.update_document(actor=actor, document_id=record.pk, values=values)

    def delete(self, actor: User, record: Document) -> None:
        documents.delete_document(actor=actor, document_id=record.pk)


@admin.register(Tag)
class TagAdmin(ServiceAdmin[Tag]):
    values_class = tags.TagValues
    fields = list_display = ("name", "colour")
    list_filter = ("colour",)
    search_fields = ordering = ("name",)

    def create(self, actor: User, values: tags.TagValues, form: ServiceForm) -> Tag:
        return tags.create_tag(actor=actor, values=values)

    def update(self, actor: User, record: Tag, values: tags.TagValues, form: ServiceForm) -> Tag:
        return tags.update_tag(actor=actor, tag_id=record.pk, values=values)

    def delete(self, actor: User, record: Tag) -> None:
        tags.delete_tag(actor=actor, tag_id=record.pk)


@admin.register(Scan)
class ScanAdmin(ReadOnlyAdmin[Scan]):
    list_display = ("file_name", "document", "media_type", "size")
    list_filter = ("media_type",)
    search_fields = ("file_name", "document__title", "=sha256")


@admin.register(Page)
class PageAdmin(ReadOnlyAdmin[Page]):
    list_display = ("scan", "document", "position", "rotation", "fault")
    list_filter = ("fault",)
    search_fields = ("scan__file_name", "document__title")


@admin.register(Face)
class FaceAdmin(ReadOnlyAdmin[Face]):
    list_display = ("page", "person", "asked", "name_in_file")
    list_select_related = ("page__scan", "person")
    list_filter = ("asked",)
    search_fields = ("page__document__title", "person__display_name", "name_in_file")


@admin.register(TranscriptionVersion)
class TranscriptionVersionAdmin(ReadOnlyAdmin[TranscriptionVersion]):
    list_display = ("document", "number", "source", "unchecked", "saved_at")
    list_filter = ("source", "unchecked")
    search_fields = ("document__title",)


@admin.register(Recognition)
class RecognitionAdmin(ReadOnlyAdmin[Recognition]):
    list_display = ("document", "state", "source", "created_at")
    list_filter = ("state", "source")
    search_fields = ("document__title",)


@admin.register(PageLines)
class PageLinesAdmin(ReadOnlyAdmin[PageLines]):
    list_display = ("page", "handwritten")
    list_filter = ("handwritten",)
    search_fields = ("page__document__title",)


@admin.register(Hand)
class HandAdmin(ReadOnlyAdmin[Hand]):
    list_display = ("person", "state", "lines_learnt", "errors_before", "errors_after")
    list_filter = ("state",)
    search_fields = ("person__display_name",)


@admin.register(DocumentSource)
class DocumentSourceAdmin(ReadOnlyAdmin[DocumentSource]):
    list_display = ("document", "origin", "signature")
    list_filter = ("origin",)
    search_fields = ("signature", "document__title")

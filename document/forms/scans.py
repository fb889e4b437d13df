from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from document.models import DocumentKind
from familienarchiv.base.forms import Form


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.Field):
    """Cleans to a list. Each file is judged by the service, so that one bad file does not stop the others."""

    default_error_messages = {"required": _("Bitte wähle mindestens eine Datei aus.")}

    def __init__(self, *, accept: str, **kwargs: Any) -> None:
        super().__init__(widget=FilesInput({"accept": accept}), **kwargs)

    def to_python(self, value: Any) -> "list[UploadedFile[bytes]]":
        return list(value or [])


class ScansForm(Form):
    #: Of the documents that it makes.
    kind = DocumentKind.LETTER

    uploads = FilesField(
        label=_("Dateien auswählen oder hierher ziehen"),
        accept=".jpg,.jpeg,.png,.tif,.tiff,.heic,.heif,.webp,.pdf,image/*,.mp3,.m4a,.wav,.ogg,.oga,.opus,.ogv,.mp4",
    )


class NewDocumentsForm(ScansForm):
    together = forms.BooleanField(label=_("Alle Dateien sind Seiten desselben Dokuments"), required=False)


class NewPhotosForm(ScansForm):
    kind = DocumentKind.PHOTO

    together = forms.BooleanField(
        label=_("Die Dateien sind Vorder- und Rückseite desselben Fotos"), required=False
    )


class LayoutForm(Form):
    uploads = FilesField(label=_("XML-Dateien oder der ganze Export als ZIP"), accept=".xml,.zip")
    first_page = forms.IntegerField(
        label=_("Beginnt auf Seite"),
        help_text=_("Nur nötig, wenn der Export nicht alle Seiten umfasst und die Bilder anders heißen."),
        required=False,
        min_value=1,
    )

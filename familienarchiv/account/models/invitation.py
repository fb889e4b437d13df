from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from familienarchiv.account.models.user import Role, User
from familienarchiv.base.models import Record
from familienarchiv.base.visibility import ForReaders


class Invitation(Record):
    """Its link is its signed id, so the table holds no secret."""

    name = models.CharField(_("Name"), max_length=150, blank=True)
    email = models.EmailField(_("E-Mail-Adresse"), blank=True)
    role = models.CharField(_("Rolle"), max_length=10, choices=Role, default=Role.READER)
    language = models.CharField(_("Sprache"), max_length=5, choices=settings.LANGUAGES, default="de")
    person = models.ForeignKey(
        "person.Person",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="invitations",
        verbose_name=_("Person im Archiv"),
    )
    expires_at = models.DateTimeField(_("gilt bis"))
    used_at = models.DateTimeField(_("angenommen am"), null=True, blank=True, editable=False)
    invited_by = models.ForeignKey(
        User, models.CASCADE, related_name="invitations", editable=False, verbose_name=_("eingeladen von")
    )

    history_ignores = ("email",)

    for_readers = ForReaders(despite=["person"])

    class Meta:
        verbose_name = _("Einladung")
        verbose_name_plural = _("Einladungen")

    def __str__(self) -> str:
        return self.name or self.get_role_display()

    @property
    def expired(self) -> bool:
        return self.expires_at <= timezone.now()

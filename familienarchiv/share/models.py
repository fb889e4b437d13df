from typing import cast

from django.core import signing
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from document.models import Document
from familienarchiv.account.models import User
from familienarchiv.base.models import Record
from geschichte.models import Geschichte

Shareable = Document | Geschichte


def signer() -> signing.Signer:
    return signing.Signer(salt="familienarchiv.share", sep=".")


class ShareLink(Record):
    """Shows one document or one Geschichte to somebody without an account. Its address is its signed id."""

    document = models.ForeignKey(
        Document, models.CASCADE, null=True, blank=True, related_name="+", verbose_name=_("Dokument")
    )
    geschichte = models.ForeignKey(
        Geschichte, models.CASCADE, null=True, blank=True, related_name="+", verbose_name=_("Geschichte")
    )
    guest = models.CharField(_("Für wen"), max_length=150, blank=True)
    expires_at = models.DateTimeField(_("gilt bis"))
    shared_by = models.ForeignKey(User, models.CASCADE, related_name="+", verbose_name=_("geteilt von"))

    class Meta:
        verbose_name = _("Geteilter Link")
        verbose_name_plural = _("Geteilte Links")
        constraints = [
            models.CheckConstraint(
                condition=Q(document__isnull=True) ^ Q(geschichte__isnull=True), name="chk_share_one_thing"
            )
        ]

    def __str__(self) -> str:
        return self.guest or str(self._meta.verbose_name)

    def get_absolute_url(self) -> str:
        return reverse("share:link", args=[self.pk])

    @property
    def shared(self) -> Shareable:
        return cast(Shareable, self.document or self.geschichte)

    @property
    def token(self) -> str:
        return signer().sign(self.pk.hex)

    @property
    def expired(self) -> bool:
        return self.expires_at <= timezone.now()

"""A sentence for every action that the services record."""

from django.utils.translation import gettext_lazy as _

SENTENCES = {
    "CREATED": _("%(actor)s hat „%(subject)s“ eingetragen."),
    "UPDATED": _("%(actor)s hat „%(subject)s“ geändert."),
    "DELETED": _("%(actor)s hat „%(subject)s“ gelöscht."),
    "RESTORED": _("%(actor)s hat „%(subject)s“ zurückgeholt."),
    "IMPORTED": _("%(actor)s hat die Datei „%(subject)s“ eingelesen."),
    "PAGES_REORDERED": _("%(actor)s hat die Seiten von „%(subject)s“ umsortiert."),
    "TRANSCRIPTION_ACCEPTED": _("%(actor)s hat die Abschrift von „%(subject)s“ geprüft."),
    "JOURNEY_ITEM_ADDED": _("%(actor)s hat „%(label)s“ in die Lesereise „%(subject)s“ aufgenommen."),
    "JOURNEY_ITEM_REMOVED": _("%(actor)s hat „%(label)s“ aus der Lesereise „%(subject)s“ entfernt."),
    "JOURNEY_ITEMS_REORDERED": _("%(actor)s hat die Stationen von „%(subject)s“ umsortiert."),
    "INVITED": _("%(actor)s hat eine Einladung erzeugt: %(subject)s."),
    "INVITATION_REVOKED": _("%(actor)s hat eine Einladung zurückgezogen: %(subject)s."),
    "JOINED": _("%(subject)s hat jetzt einen Zugang."),
    "RESET_LINK_ISSUED": _("%(actor)s hat für %(subject)s einen Link für ein neues Passwort erzeugt."),
    "PASSWORD_CHANGED": _("%(subject)s hat ein neues Passwort gewählt."),
}
#: A merge is recorded as the deletion of the person who goes.
MERGED = _("%(actor)s hat „%(subject)s“ mit „%(label)s“ zusammengeführt.")

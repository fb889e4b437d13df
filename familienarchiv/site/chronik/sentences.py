"""A sentence for every action that the services record."""

from django.utils.translation import gettext_lazy as _

from familienarchiv.site.chronik.rules import ACTIONS

SENTENCES = {
    "CREATED": _("%(actor)s hat „%(subject)s“ eingetragen."),
    "UPDATED": _("%(actor)s hat „%(subject)s“ geändert."),
    "DELETED": _("%(actor)s hat „%(subject)s“ gelöscht."),
    "RESTORED": _("%(actor)s hat „%(subject)s“ zurückgeholt."),
    "IMPORTED": _("%(actor)s hat die Datei „%(subject)s“ eingelesen."),
    "TAKEN_BACK": _("%(actor)s hat eine Änderung an vielen Einträgen zurückgenommen."),
    "IMPORT_TAKEN_BACK": _("%(actor)s hat das Einlesen der Datei „%(subject)s“ zurückgenommen."),
    "ERASED": _("%(actor)s hat einen gelöschten Eintrag endgültig entfernt."),
    "INVITED": _("%(actor)s hat eine Einladung erzeugt: %(subject)s."),
    "INVITATION_REVOKED": _("%(actor)s hat eine Einladung zurückgezogen: %(subject)s."),
    "JOINED": _("%(subject)s hat jetzt einen Zugang."),
    "RESET_LINK_ISSUED": _("%(actor)s hat für %(subject)s einen Link für ein neues Passwort erzeugt."),
    "PASSWORD_CHANGED": _("%(subject)s hat ein neues Passwort gewählt."),
    **{name: action.sentence for name, action in ACTIONS.items()},
}
#: A merge is recorded as the deletion of the person who goes.
MERGED = _("%(actor)s hat „%(subject)s“ mit „%(label)s“ zusammengeführt.")

from django.utils.translation import gettext_lazy as _

from familienarchiv.account.undo import Action

ACTIONS = {
    "SHARED": Action(_("%(actor)s hat für %(label)s einen Link zu „%(subject)s“ erzeugt.")),
    "SHARE_WITHDRAWN": Action(_("%(actor)s hat den Link zu „%(subject)s“ für %(label)s zurückgezogen.")),
}

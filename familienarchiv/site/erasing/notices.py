"""What an admin is told about an erasure, on the page and by the command."""

import uuid

from django.utils import formats, timezone
from django.utils.translation import gettext as _

from familienarchiv.site.backup.folders import unreachable_folder
from familienarchiv.site.backup.holding import backups_holding
from familienarchiv.site.erasing.service import Erasure
from familienarchiv.site.models import ImportRun


def what_goes(erasure: Erasure) -> list[str]:
    return [
        _("Zeilen der Chronik: %(count)d") % {"count": erasure.lines},
        _("Dateien auf dem Server: %(count)d") % {"count": erasure.files},
        _("Was sich das Archiv dazu aus eingelesenen Dateien gemerkt hat"),
    ]


def what_stays(erasure: Erasure) -> list[str]:
    sentences = [
        _("Wo andere Einträge den Namen in ihrem Titel oder Text nennen, bleibt er stehen."),
        _("Wer eine Datei einliest, in der der Eintrag steht, bringt ihn damit zurück."),
    ]
    if erasure.lives_on_in:
        message = _("Die Angaben wurden mit „%(name)s“ zusammengeführt und bleiben dort.")
        sentences.append(message % {"name": erasure.lives_on_in})
    if erasure.shared_with:
        message = _(
            "Die hochgeladene Datei bleibt mit allen ihren Seiten, weil auch diese Dokumente aus ihr "
            "stammen: %(titles)s. Frühere Fassungen ihrer Abschrift können den Text noch enthalten."
        )
        sentences.append(message % {"titles": ", ".join(erasure.shared_with)})
    if waiting := ImportRun.objects.exclude(upload="").values_list("file_name", flat=True):
        message = _(
            "Diese hochgeladenen Dateien warten noch aufs Einlesen und bleiben unverändert: %(names)s"
        )
        sentences.append(message % {"names": ", ".join(waiting)})
    return sentences


def backups_with(record_id: uuid.UUID) -> list[str]:
    return [
        f"{formats.localize(timezone.localtime(kept.made_at))}: {kept.path}"
        for kept in backups_holding(record_id)
    ]


def backup_caveats() -> list[str]:
    sentences = [_("Sicherungen, die jemand heruntergeladen oder kopiert hat, kennt das Archiv nicht.")]
    if folder := unreachable_folder():
        message = _("Der Ordner %(folder)s ist gerade nicht erreichbar und wurde nicht durchsucht.")
        sentences.append(message % {"folder": folder})
    return sentences

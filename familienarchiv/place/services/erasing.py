"""Takes out what only an erased record said: an address can tell as much as a name."""

import json

from django.contrib.admin.models import LogEntry
from django.db.models import Q

from familienarchiv.account.models import Change
from familienarchiv.place.models import Place, Wording
from familienarchiv.place.queries.uses import tally
from familienarchiv.place.services.collecting import lock_places
from familienarchiv.place.services.upkeep import SUBJECT_TYPES
from familienarchiv.place.wordings import gathering_key, name_among


def forget_unused_wordings() -> None:
    """Those that no record has, and no deleted one that could come back, with their places and history."""
    lock_places()
    stored = set(Wording.objects.values_list("text", flat=True))
    gone = _without_those_of_deleted_records(stored.difference(tally()))
    if not gone:
        return
    wordings = Wording.objects.filter(text__in=gone)
    ids = set(wordings.values_list("pk", flat=True))
    wordings.delete()
    emptied = Place.objects.filter(wordings=None)
    ids.update(emptied.values_list("pk", flat=True))
    emptied.delete()

    keys = set(map(gathering_key, gone)) - set(map(gathering_key, stored - gone))
    for place in Place.objects.all():
        if gathering_key(place.name) in keys:
            place.name = name_among(dict.fromkeys(place.wordings.values_list("text", flat=True), 1))
            place.save()
    _forget_history({str(pk) for pk in ids}, keys)


def _without_those_of_deleted_records(texts: set[str]) -> set[str]:
    deletions = Change.objects.filter(action="DELETED", taken_back_at=None)
    rows = deletions.exclude(subject_type__in=SUBJECT_TYPES).values_list("before", "details")
    # As they stand in JSON.
    wanted = {json.dumps(text)[1:-1]: text for text in texts}
    for row in rows.iterator() if wanted else ():
        kept = json.dumps(row)
        wanted = {quoted: text for quoted, text in wanted.items() if quoted not in kept}
    return set(wanted.values())


def _forget_history(ids: set[str], keys: set[str]) -> None:
    """A merge goes as a whole, since it could be taken back only in part."""
    wholes = set()
    for line in Change.objects.filter(subject_type__in=SUBJECT_TYPES):
        label = line.details.get("label", "")
        names = [line.subject_label, line.before.get("name", ""), label, *label.split("; ")]
        about = [str(line.subject_id), *line.details.get("other_ids", ())]
        if not (ids.isdisjoint(about) and keys.isdisjoint(map(gathering_key, names))):
            wholes.add(line.part_of or line.pk)
    Change.objects.filter(Q(pk__in=wholes) | Q(part_of__in=wholes)).delete()
    in_admin = LogEntry.objects.filter(content_type__app_label=Place._meta.app_label)
    telling = [one.pk for one in in_admin if one.object_id in ids or gathering_key(one.object_repr) in keys]
    in_admin.filter(pk__in=telling).delete()

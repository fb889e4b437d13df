"""Keeps the places in step with the records."""

from collections.abc import Mapping

from django.db import transaction
from django.db.models import Q, QuerySet

from familienarchiv.account.models import Change
from familienarchiv.base.visibility import unrestricted
from familienarchiv.place.models import UNDECIDED, Place, Wording
from familienarchiv.place.queries.uses import tally
from familienarchiv.place.services.collecting import collect, collect_all, lock_places
from familienarchiv.place.services.placing import place_waiting
from familienarchiv.place.wordings import name_among, search_words

#: How the history names the two models.
SUBJECT_TYPES = (Place._meta.label_lower, Wording._meta.label_lower)


def catch_up() -> None:
    """For a page that has met something new. Of thousands of new places, the job looks up the rest."""
    with unrestricted():
        collect_all()
        place_waiting()


def keep_up() -> None:
    uses = {text: sum(kinds.values()) for text, kinds in tally().items()}
    collect(uses)
    if unused := set(Wording.objects.values_list("text", flat=True)).difference(uses):
        _drop_untouched(unused, uses)
    while place_waiting():
        pass


@transaction.atomic
def _drop_untouched(unused: set[str], uses: Mapping[str, int]) -> None:
    """Slips of the finger, and places of deleted records. Whatever anybody has worked on stays."""
    lock_places()
    worked_on = Change.objects.filter(subject_type__in=SUBJECT_TYPES).exclude(subject_id=None)
    subjects = worked_on.values("subject_id")
    touched = Q(pk__in=subjects) | Q(place__in=subjects) | ~Q(place__placed_by__in=UNDECIDED)
    going = Wording.objects.filter(text__in=unused).exclude(touched)
    # One may have come into use since it was counted.
    used_again = tally(list(going.values_list("text", flat=True)))
    going = going.exclude(text__in=used_again)
    losing = list(going.values_list("place_id", flat=True))
    going.delete()
    Place.objects.filter(wordings=None).exclude(pk__in=subjects).delete()
    _follow_corrections(Place.objects.filter(pk__in=losing).exclude(pk__in=subjects), uses)


def _follow_corrections(places: QuerySet[Place], uses: Mapping[str, int]) -> None:
    """A place that came in as "breslau" is not called so once the record is mended."""
    for place in places.prefetch_related("wordings"):
        if counts := {wording.text: uses.get(wording.text, 0) for wording in place.wordings.all()}:
            name = name_among(counts)
            # Unless a curator has renamed it meanwhile.
            Place.objects.filter(pk=place.pk, name=place.name).update(name=name, words=search_words(name))

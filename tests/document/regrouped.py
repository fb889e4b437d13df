"""What the tests of splitting, joining and cropping share."""

from document.models import Document
from familienarchiv.account.models import Change
from familienarchiv.account.services.visibility import set_visibility
from familienarchiv.site.chronik.taking_back import take_back_whole


def take_back(actor, action):
    """The latest such line. Gives what the curator is told."""
    line = Change.objects.filter(action=action, taken_back_at=None).latest("created_at")
    return " ".join(take_back_whole(actor=actor, change=line).skipped)


def restrict(actor, document):
    set_visibility(actor=actor, model=Document, ids=[document.pk], visibility="CURATORS")

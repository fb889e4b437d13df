"""Finds where a family's wording of a place is, in a file of GeoNames' towns. See docs/places.md."""

from familienarchiv.place.gazetteer.candidate import Candidate
from familienarchiv.place.gazetteer.search import locate, nearest, suggest
from familienarchiv.place.gazetteer.surroundings import Surroundings
from familienarchiv.place.gazetteer.wording import is_doubtful, spelling_key

__all__ = ["Candidate", "Surroundings", "is_doubtful", "locate", "nearest", "spelling_key", "suggest"]

"""Where a family is likely to have been, before its wording is read."""

from collections import Counter
from collections.abc import Iterable
from itertools import product
from math import sqrt

from familienarchiv.place.gazetteer.records import Town
from familienarchiv.place.gazetteer.words import word_set

GERMAN_SPEAKING = frozenset({"DE", "AT", "CH", "LI", "LU"})
NEIGHBOURS = word_set("PL CZ SK HU SI HR LT LV EE FR BE NL DK IT GB")
REST_OF_EUROPE = word_set(
    "RO RS BA ME MK AL XK BG GR UA BY MD RU FI SE NO IS IE ES PT MT MC SM VA AD AX FO GI IM JE GG"
)
EUROPE = GERMAN_SPEAKING | NEIGHBOURS | REST_OF_EUROPE
OVERSEAS = frozenset({"US", "CA", "AU", "NZ"})
FAMOUS_FROM = 300_000
# The side of a square in degrees. A place counts in its own square and in the eight around it.
NEXT_DOOR, SAME_REGION, SAME_LANDS = 0.25, 1.0, 6.0


def usual_share(town: Town) -> float:
    """How often a German family's papers name a town there, compared with one of its size at home."""
    if town.country in GERMAN_SPEAKING:
        return 1.0
    if town.country in NEIGHBOURS or (town.country == "RU" and town.longitude < 23):  # East Prussia
        share = 0.35
    elif town.country in EUROPE:
        share = 0.1
    else:
        share = 0.025 if town.country in OVERSEAS else 0.005
    return sqrt(share) if town.population >= FAMOUS_FROM else share


class Surroundings:
    """The positions of the family's other places, as (latitude, longitude)."""

    def __init__(self, positions: Iterable[tuple[float, float]] = ()) -> None:
        points = [(float(north), float(east)) for north, east in positions]
        self._count = len(points)
        self._squares = {
            side: Counter((north // side, east // side) for north, east in points)
            for side in (NEXT_DOOR, SAME_REGION, SAME_LANDS)
        }

    def share(self, town: Town) -> float:
        """From 0 to 1. The more places the family has, the more they replace what is usual."""
        if not self._count:
            return usual_share(town)
        trust = 0.8 * self._count / (self._count + 5)
        own = min(1.0, 3 * self._around(town, SAME_LANDS) / self._count)
        if town.country in EUROPE - GERMAN_SPEAKING:
            # A family in Germany makes France no likelier than it usually is; a family in France does.
            own *= max(usual_share(town), min(1.0, 10 * self._around(town, SAME_REGION) / self._count))
        return (1 - trust) * usual_share(town) + trust * own

    def closeness(self, town: Town) -> float:
        """From 1, far from all the family's places, to 9, among them."""
        next_door = min(self._around(town, NEXT_DOOR), 2)
        same_region = min(self._around(town, SAME_REGION), 4)
        return 1 + 2 * next_door + same_region

    def _around(self, town: Town, side: float) -> int:
        row, column = town.latitude // side, town.longitude // side
        squares = self._squares[side]
        return sum(squares.get((row + up, column + right), 0) for up, right in product((-1, 0, 1), repeat=2))

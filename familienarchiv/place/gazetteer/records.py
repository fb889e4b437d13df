"""What the gazetteer's file holds."""

from dataclasses import dataclass
from enum import StrEnum
from math import cos, floor, hypot, radians
from typing import NamedTuple

KILOMETRES_A_DEGREE = 111.2


class Town(NamedTuple):
    name: str
    latitude: float
    longitude: float
    country: str
    state: str  # GeoNames' code of the first level below the country
    population: int

    def kilometres_to(self, latitude: float, longitude: float) -> float:
        """On a flat map, which is exact enough for neighbours."""
        east = (longitude - self.longitude) * cos(radians(self.latitude))
        return KILOMETRES_A_DEGREE * hypot(latitude - self.latitude, east)


class Source(StrEnum):
    """Where a town has a name from."""

    OWN = "o"
    LISTED = "l"  # our list of German and other well-known names
    OTHER = "a"  # GeoNames' alternate names, which are in any language and not marked with it


class Form(StrEnum):
    """How much of a name a key stands for."""

    FULL = ""
    SHORT = "s"  # "Ischl" of "Bad Ischl", "Frankfurt" of "Frankfurt (Oder)"
    WORD = "w"  # "Partenkirchen" of "Garmisch-Partenkirchen"


class Name(NamedTuple):
    text: str
    source: Source
    form: Form
    town: Town


class Rank(StrEnum):
    COUNTRY = "c"
    REGION = "r"  # one that people know: a German or American state, a former province
    PROVINCE = "p"  # any other first level below a country
    COUNTY = "k"
    VICINITY = "v"  # around the towns that carry an addition, such as "an der Warthe"


@dataclass(frozen=True)
class Extent:
    """A country, one of its states, or its part in a box: `DE`, `DE.02`, `PL@49.9,14.8,52.1,19.3`."""

    country: str
    state: str = ""
    box: tuple[float, ...] = ()  # south, west, north, east

    @classmethod
    def read(cls, text: str) -> "Extent":
        code, _, box = text.partition("@")
        country, _, state = code.partition(".")
        return cls(country, state, tuple(map(float, box.split(","))) if box else ())

    def holds(self, town: Town) -> bool:
        if town.country != self.country or self.state not in ("", town.state):
            return False
        if not self.box:
            return True
        south, west, north, east = self.box
        return south <= town.latitude <= north and west <= town.longitude <= east


@dataclass(frozen=True)
class Area:
    rank: Rank
    middle: Town  # bears the area's name
    extents: tuple[Extent, ...]

    def holds(self, town: Town) -> bool:
        return any(extent.holds(town) for extent in self.extents)


def square_of(latitude: float, longitude: float) -> str:
    """The square degree, with which the id of each town in it starts."""
    return f"{(floor(latitude) + 90) * 360 + (floor(longitude) + 180) % 360:04x}"

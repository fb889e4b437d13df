"""The names on the ground: towns, thinned out for each zoom, and seas."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from math import dist

from familienarchiv.place.atlas.ground import Name
from familienarchiv.place.atlas.plane import UNIT_ZOOM, Point, project
from familienarchiv.place.gazetteer._build.sources import Entry
from familienarchiv.place.gazetteer.surroundings import EUROPE
from familienarchiv.place.gazetteer.weighing import short_forms

SMALLEST_AT_ZOOM = {2: 3_000_000, 3: 1_000_000, 4: 400_000, 5: 150_000, 6: 50_000, 7: 15_000, 8: 5000, 9: 2000, 10: 1000}
PIXELS_APART = 40
LAST_ZOOM_ELSEWHERE, LAST_ZOOM_IN_AMERICA = 7, 9
GERMAN_NAME_FROM = 100_000
LONGEST_NAME = 23
# German, English, latitude, longitude, first zoom.
SEAS = [
    ("Atlantischer Ozean", "Atlantic Ocean", 36, -40, 2),
    ("Indischer Ozean", "Indian Ocean", -18, 78, 2),
    ("Pazifischer Ozean", "Pacific Ocean", 15, -140, 2),
    ("Mittelmeer", "Mediterranean", 34.8, 18.5, 4),
    ("Nordsee", "North Sea", 55.5, 3.8, 4),
    ("Ostsee", "Baltic Sea", 55.6, 17.9, 5),
    ("Schwarzes Meer", "Black Sea", 43.2, 34, 5),
    ("Adria", "Adriatic", 42.9, 15.2, 5),
    ("Ärmelkanal", "English Channel", 50.15, -1.8, 6),
]


def seas() -> list[Name]:
    return [_name(project(north, east), zoom, german, english) for german, english, north, east, zoom in SEAS]


def towns(entries: list[Entry]) -> Iterator[Name]:
    """Each with the zoom from which no larger town is too close to it. `entries` come largest first."""
    points = [project(entry.town.latitude, entry.town.longitude) for entry in entries]
    shown = set()
    for zoom, smallest in SMALLEST_AT_ZOOM.items():
        spacing = _Spacing(PIXELS_APART * 2 ** (UNIT_ZOOM - zoom))
        for entry, point in zip(entries, points, strict=True):
            if entry.town.population < smallest:
                break
            if zoom <= _last_zoom(entry) and spacing.add(point) and point not in shown:
                shown.add(point)
                yield _name(point, zoom, _short(_german(entry)), _short(entry.town.name))


def _last_zoom(entry: Entry) -> int:
    if entry.town.country in EUROPE and entry.town.longitude < 45:
        return max(SMALLEST_AT_ZOOM)
    return LAST_ZOOM_IN_AMERICA if entry.town.country in ("US", "CA") else LAST_ZOOM_ELSEWHERE


def _german(entry: Entry) -> str:
    well_known = entry.listed_names and entry.town.population >= GERMAN_NAME_FROM
    return entry.listed_names[0].split(" in ")[0] if well_known else entry.town.name


def _short(name: str) -> str:
    """Without the title or addition of a long official name."""
    return name if len(name) <= LONGEST_NAME else short_forms(name.split("Hansestadt ")[-1])[0]


def _name(point: Point, zoom: int, german: str, english: str) -> Name:
    return Name(round(point[0]), round(point[1]), zoom, german, "" if english == german else english)


class _Spacing:
    def __init__(self, distance: float) -> None:
        self._distance = distance
        self._squares: dict[Point, list[Point]] = defaultdict(list)

    def add(self, point: Point) -> bool:
        """Whether it is clear of all earlier points."""
        column, row = point[0] // self._distance, point[1] // self._distance
        around = (self._squares[column + right, row + down] for right, down in product((0, -1, 1), repeat=2))
        clear = all(dist(point, other) >= self._distance for square in around for other in square)
        self._squares[column, row].append(point)
        return clear

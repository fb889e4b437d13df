"""What a map shows."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Pin:
    label: str  # in the family's wording
    latitude: float
    longitude: float
    count: int = 1
    url: str = ""
    numbers: tuple[int, ...] = ()  # its stops on a path: (1, 4) for someone who died where they were born
    detail: str = ""


def path_through(pins: Iterable[Pin]) -> list[Pin]:
    """The pins in the order of their numbers."""
    stops = [(number, pin) for pin in pins for number in pin.numbers]
    return [pin for _, pin in sorted(stops, key=lambda stop: stop[0])]


def browser_data(pins: Iterable[Pin]) -> dict[str, Any]:
    """For the template place/map/map.html."""
    rows = [
        [
            pin.label,
            float(pin.latitude),
            float(pin.longitude),
            pin.count,
            pin.url,
            list(pin.numbers),
            pin.detail,
        ]
        for pin in pins
    ]
    return {"pins": rows}

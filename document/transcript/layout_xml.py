"""What the readers of PAGE XML and ALTO share: numbers, places on the page, and reading order."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar
from xml.etree.ElementTree import Element

from document.transcript.layout import Line

Point = tuple[float, float]
Key = TypeVar("Key", float, tuple[float, float])


def ranks(names: Iterable[str]) -> dict[str, int]:
    return {name: rank for rank, name in enumerate(dict.fromkeys(filter(None, names)))}


def ranked(
    parent: Element,
    order: Mapping[str, int],
    id_attribute: str,
    children: Callable[[Element], Iterable[Element]] = iter,
    inherited: float = math.inf,
) -> Iterator[tuple[float, Element]]:
    """Every descendant with its place in the reading order. One that is not listed goes with its parent."""
    for child in children(parent):
        rank = order.get(child.get(id_attribute, ""), inherited)
        yield rank, child
        yield from ranked(child, order, id_attribute, children, rank)


def by_number(elements: Iterable[Element], number: Callable[[Element], Key | None]) -> list[Element]:
    """One without a number stays behind the one that it follows in the file."""
    keyed: list[tuple[list[Key], Element]] = []
    last: list[Key] = []
    for element in elements:
        key = number(element)
        last = last if key is None else [key]
        keyed.append((last, element))
    return [element for _key, element in sorted(keyed, key=lambda pair: pair[0])]


def line(text: str, points: Sequence[Point], size: Point | None, group: int) -> Line:
    if not (points and size):
        return Line(text, group=group)
    xs, ys = [_share(x, size[0]) for x, _y in points], [_share(y, size[1]) for _x, y in points]
    return Line(text, min(xs), min(ys), max(xs), max(ys), group)


def _share(length: float, whole: float) -> float:
    return min(max(length / whole, 0), 1)


def points(text: str) -> list[Point]:
    numbers = [number(part) for part in text.replace(",", " ").split()]
    pairs = zip(numbers[::2], numbers[1::2], strict=False)
    return [(x, y) for x, y in pairs if x is not None and y is not None]


def size(element: Element, width_attribute: str, height_attribute: str) -> Point | None:
    width, height = number(element.get(width_attribute)), number(element.get(height_attribute))
    return (width, height) if width and height and min(width, height) > 0 else None


def number(text: str | None) -> float | None:
    try:
        value = float((text or "").replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) else None

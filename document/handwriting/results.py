"""What the reader gives. Plain values, which any process may import."""

from dataclasses import dataclass
from typing import Any, Self

#: Words with less confidence are wrong more often than not.
UNCERTAIN_BELOW = 0.6
FEWEST_LINES_TO_LEARN = 30

Point = tuple[float, float]


@dataclass(frozen=True)
class Word:
    text: str
    #: From 0 to 1: about how often such a word is right.
    confidence: float
    #: Other readings, the likeliest first.
    alternatives: tuple[str, ...] = ()
    #: Where the word begins and ends, as fractions of the line's length.
    start: float = 0
    end: float = 1

    @property
    def uncertain(self) -> bool:
        return self.confidence < UNCERTAIN_BELOW


@dataclass(frozen=True)
class ReadLine:
    #: In fractions of the page: along the top of the writing from its first letter, then back along its foot.
    polygon: tuple[Point, ...]
    #: Empty where there is writing but its reading would be nonsense.
    words: tuple[Word, ...] = ()
    #: Lines of one column or note share a number.
    group: int = 0

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def box(self) -> tuple[float, float, float, float]:
        """Left, top, right and bottom, within the page."""
        xs, ys = zip(*self.polygon, strict=True)
        return max(min(xs), 0), max(min(ys), 0), min(max(xs), 1), min(max(ys), 1)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        """The reverse of `dataclasses.asdict`."""
        words = (Word(**{**word, "alternatives": tuple(word["alternatives"])}) for word in stored["words"])
        return cls(tuple((x, y) for x, y in stored["polygon"]), tuple(words), stored["group"])


@dataclass(frozen=True)
class Reading:
    #: In reading order.
    lines: tuple[ReadLine, ...] = ()
    handwritten: bool = True

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines if line.words)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        """The reverse of `dataclasses.asdict`."""
        return cls(tuple(map(ReadLine.from_json, stored["lines"])), stored["handwritten"])


@dataclass(frozen=True)
class Learnt:
    #: To store, and to give to the reader.
    hand: bytes
    #: Per cent of the characters in the lines held out, with the general model and with this hand.
    errors_before: float
    errors_after: float
    lines_learnt: int
    lines_held_out: int

    @property
    def better(self) -> bool:
        return self.errors_after < self.errors_before


class TooFewLinesError(ValueError):
    """Fewer than FEWEST_LINES_TO_LEARN lines have a text."""

"""Reads a page. It takes some 500 MB, so it belongs in a child process and never in the web server."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import groupby

import numpy as np
from PIL import Image

from document.handwriting.detection import Detector
from document.handwriting.finding import Outline, cut, find_lines
from document.handwriting.hand import Hand
from document.handwriting.ink import Grey
from document.handwriting.layers import Array
from document.handwriting.model import Model
from document.handwriting.printed import Print
from document.handwriting.results import Point, Reading, ReadLine
from document.handwriting.search import best_words, clearness
from document.handwriting.sense import without_nonsense

_THREADS = 2
_SAMPLES = 3
_SAMPLE_WIDTH = 512
# Degrees of `clearness`. The handwriting model reads worn typescript as clearly as the print model, but
# the print model hardly any handwriting above 0.75.
_UPRIGHT, _MAYBE_PRINT, _SURELY_PRINT = 0.75, 0.78, 0.85


class Reader:
    def __init__(self, *, preferred: Iterable[str] = (), hand: bytes | None = None) -> None:
        """`preferred` are names and places. `hand` is what `learning.learn_hand` gave."""
        self._model = Model(Hand.from_bytes(hand) if hand else None, preferred)
        self._detect = Detector()
        self._print = Print()

    def read(self, page: Image.Image) -> Reading:
        grey = np.asarray(page.convert("L"))
        outlines, printed = self._upright_lines(grey)
        lines: list[ReadLine] = []
        with ThreadPoolExecutor(_THREADS) as threads:
            seen = threads.map(partial(self._look, grey, printed), outlines)
            for outline, (shares, as_print) in zip(outlines, seen, strict=True):
                before = lines[-1].text if lines and lines[-1].group == outline.group else ""
                words = (self._print.words if as_print else best_words)(shares, self._model.language, before)
                polygon = tuple((x, y) for x, y in (outline.polygon / page.size).round(4).tolist())
                lines.append(ReadLine(polygon, words, outline.group))
                self._model.language.forget()
        return Reading(without_nonsense(lines), handwritten=not printed)

    def _look(self, page: Grey, printed: bool, outline: Outline) -> tuple[Array, bool]:
        """The line's shares, and whether they are the print model's. A printed form has handwriting too."""
        picture = cut(page, outline.polygon)
        if not printed:
            return self._model.shares(picture), False
        as_print = self._print.shares(picture)
        if (clear := self._print.clearness(as_print)) > _MAYBE_PRINT + 0.08:
            return as_print, True
        as_hand = self._model.shares(picture)
        return (as_hand, False) if clearness(as_hand) > clear - 0.03 else (as_print, True)

    def _upright_lines(self, page: Grey) -> tuple[list[Outline], bool]:
        """The lines, each the right way up, and whether most are print."""
        found = self._detect(page)
        outlines = find_lines(page, found)
        turn, printed = self._judge(page, [outline for outline in outlines if not outline.sideways])
        if turn:
            outlines = find_lines(page, found, upside_down=True)
        upright = []
        for _, members in groupby(outlines, lambda outline: outline.group):
            group = list(members)
            if group[0].sideways and self._reads_better_turned(_samples(page, group)[:2]):
                group = [outline.upside_down() for outline in reversed(group)]
            upright += group
        return upright, printed

    def _judge(self, page: Grey, outlines: list[Outline]) -> tuple[bool, bool]:
        """Whether the lines are upside down, and whether they are print."""
        if not outlines:
            return False, False
        samples = _samples(page, outlines)
        as_hand = self._clearness(samples)
        turn = as_hand < _UPRIGHT and self._clearness(_turned(samples)) > as_hand + 0.03
        if turn:
            samples = _turned(samples)
            as_hand = self._clearness(samples)
        as_print = self._print.adapt(samples)
        return turn, as_print > min(_SURELY_PRINT, max(_MAYBE_PRINT, as_hand - 0.03))

    def _reads_better_turned(self, samples: list[Grey]) -> bool:
        return self._clearness(_turned(samples)) > self._clearness(samples)

    def _clearness(self, lines: list[Grey]) -> float:
        with ThreadPoolExecutor(_THREADS) as threads:
            return clearness(np.vstack(list(threads.map(self._model.shares, lines))))


def line_picture(page: Image.Image, polygon: Iterable[Point]) -> Image.Image:
    """A line as the model is shown it: straightened, grey, 64 pixels high. The page may have any size."""
    return Image.fromarray(cut(np.asarray(page.convert("L")), np.array(list(polygon)) * page.size))


def _samples(page: Grey, outlines: list[Outline]) -> list[Grey]:
    """The beginnings of a few long lines, from all over the page."""
    usual = np.median([outline.length for outline in outlines])
    long = [outline for outline in outlines if outline.length >= usual]
    places = sorted({int((number + 0.5) * len(long) / _SAMPLES) for number in range(_SAMPLES)})
    return [cut(page, long[place].polygon)[:, :_SAMPLE_WIDTH] for place in places]


def _turned(lines: list[Grey]) -> list[Grey]:
    return [np.ascontiguousarray(line[::-1, ::-1]) for line in lines]

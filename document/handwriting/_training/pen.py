"""Invented writers: each has its own forms of the letters in letters.txt, its proportions, haste and pen."""

import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from document.handwriting._training.synthetic import HEIGHT, with_long_s
from document.handwriting.ink import Floats, resized

# Rows of x, y, and 1 for a corner.
Points = NDArray[np.float64]
_CANVAS = 3 * HEIGHT


@dataclass(frozen=True)
class Stroke:
    points: Points
    joins_before: bool = False
    joins_after: bool = False


Form = list[Stroke]


@cache
def _scripts() -> dict[str, dict[str, list[Form]]]:
    scripts: dict[str, dict[str, list[Form]]] = {}
    for row in Path(__file__).with_name("letters.txt").read_text("utf-8").splitlines():
        if row.startswith("["):
            letters = scripts[row.strip("[]")] = defaultdict(list)
        elif row and not row.startswith("#"):
            letters[row[0]].append([_stroke(part) for part in row[2:].split("|")])
    return scripts


def _stroke(written: str) -> Stroke:
    points = [(*map(float, one.rstrip("!").split(",")), "!" in one) for one in written.split() if "," in one]
    return Stroke(np.array(points), "<" in written, ">" in written)


def writable(text: str) -> str:
    known = {*_scripts()["german"], *_scripts()["both"], *" äöüÄÖÜ"}
    return " ".join("".join(character for character in text if character in known).split())


class Writer:
    def __init__(self, random: Generator) -> None:
        self.random = random
        self.latin = random.random() < 0.15
        self.schooled = random.random() < 0.18
        self.haste = random.uniform(0.1, 0.4) if self.schooled else random.uniform(0.5, 1.25)
        self.tall = random.uniform(0.8, 1.3) if self.schooled else random.uniform(0.9, 2.6)
        self.deep = self.tall * random.uniform(0.75, 1.2)
        self.wide = random.uniform(0.85, 1.6) * (1 + 0.15 * (self.tall - 1))
        self.gap = random.uniform(3.5, 7)
        self.slant = random.normal(0.03, 0.08) if self.schooled else random.uniform(-0.1, 0.8)
        self.rounded = random.random() * (not self.schooled)
        self.lifts = random.uniform(0, 0.3) * self.haste
        self.doubles_by_bar = random.random() < 0.25
        self.flat = 1 if self.schooled else random.uniform(0.6, 1.1)
        self.forms: dict[str, Form] = {}

    def write(self, text: str) -> Floats:
        strokes: list[Points] = []
        left = 0.0
        if self.doubles_by_bar:
            text = text.replace("mm", "ḿ").replace("nn", "ń")
        if self.random.random() < 0.2:
            text = text.replace(self.random.choice(["ss", "ß"]), "ſs")
        for word in (text if self.latin else with_long_s(text)).split():
            drawn, left = self._word(word, left)
            strokes += drawn
            left += self.random.uniform(5, 16) * self.tall**0.5
        return self._draw([self._shaped(_curve(stroke)) for stroke in strokes])

    def _word(self, word: str, left: float) -> tuple[list[Points], float]:
        strokes: list[Points] = []
        open_stroke: Points | None = None
        shrinking = 1 - self.random.uniform(0, 0.3) * self.haste * np.linspace(0, 1, len(word))
        for character, size in zip(word, shrinking, strict=True):
            form, right = self._placed(character, left, size)
            before, open_stroke = open_stroke, None
            if before is not None and (not form[0].joins_before or self.random.random() < self.lifts):
                strokes.append(_with_flick(before))
                before = None
            for stroke in form:
                points = stroke.points
                if stroke.joins_before:
                    lead_in = np.array([[left - self.random.uniform(2, 6), self.random.uniform(1, 6), 0]])
                    points = np.vstack([lead_in if before is None else before, points])
                if stroke.joins_after:
                    open_stroke = points
                else:
                    strokes.append(points)
            ends_high = open_stroke is not None and open_stroke[-1, 1] > 2.5
            left = right + self.gap * self.random.uniform(0.8, 1.2) * (0.5 if ends_high else 1)
        return strokes if open_stroke is None else [*strokes, _with_flick(open_stroke)], left

    def _placed(self, character: str, left: float, size: float) -> tuple[Form, float]:
        """The writer's form of the letter, a little different each time, and where its body ends."""
        if character not in self.forms or self.random.random() < 0.1:
            self.forms[character] = self._varied(self._choose(character), 1.2 * self.haste)
        form = self._varied(self.forms[character], 0.7 * self.haste)
        points = np.vstack([_curve(stroke.points) for stroke in form])
        between_the_lines = (points[:, 1] > -1) & (points[:, 1] < 11)
        body = points[between_the_lines] if character.islower() and between_the_lines.any() else points
        start, end = body[:, 0].min(), body[:, 0].max()
        move = (left - start, self.random.normal(0, 0.6 * self.haste), 0)
        placed = [Stroke(one.points * (1, size, 1) + move, one.joins_before, one.joins_after) for one in form]
        return placed, left + end - start

    def _choose(self, character: str) -> Form:
        letter = unicodedata.normalize("NFD", character)[0]
        strays = self.random.random() < (0.25 if letter.isupper() else 0.06) and not self.schooled
        script = "latin" if (self.latin or strays) and letter != "ſ" else "german"
        forms = _scripts()["both"].get(letter) or _scripts()[script][letter]
        # The first form is the one taught at school.
        form = forms[0 if self.schooled and self.random.random() < 0.8 else self.random.integers(len(forms))]
        if letter == character:
            return form
        if character in "ḿń":
            return [*form, Stroke(np.array([[-1, 15, 0], [5, 16, 0], [11, 16, 0]]))]
        y = 23 if letter.isupper() else 14
        return [form[0], *(Stroke(np.array([[x, y, 0], [x + 1.5, y + 3, 0]])) for x in (2, 6))]

    def _varied(self, form: Form, amount: float) -> Form:
        """Bent as a whole, so that loops stay loops."""
        stretch = np.eye(2) + self.random.normal(0, amount, (2, 2)) * ((0.13, 0.05), (0.05, 0.09))
        waves, phases = self.random.normal(0, 0.25, (2, 2)), self.random.uniform(0, 7, 2)
        varied = []
        for stroke in form:
            places = stroke.points[:, :2]
            places = places @ stretch + amount * np.sin(places @ waves + phases)
            places += self.random.normal(0, 0.35 * amount, places.shape)
            low = stroke.points[:, 1] < 3
            corners = stroke.points[:, 2] * ~(low & (self.rounded > 0.5))
            if stroke is not form[0] and stroke.points[:, 1].min() > 12:
                # Dots and bows are set afterwards, and seldom right above their letter.
                places += self.random.normal((1, 0.5), (2, 1)) * amount
            varied.append(Stroke(np.column_stack([places, corners]), stroke.joins_before, stroke.joins_after))
        return varied

    def _shaped(self, curve: Points) -> Points:
        if self.rounded * self.haste > 0.35 and len(curve) > 12:
            curve = np.asarray(cv2.GaussianBlur(curve, (1, 0), 0, sigmaY=1.8 * self.rounded * self.haste))
        x, y = curve.T
        y = self.flat * y.clip(0, 10) + self.tall * np.maximum(y - 10, 0) + self.deep * np.minimum(y, 0)
        return np.column_stack([x * self.wide + self.slant * y, y])

    def _draw(self, curves: list[Points]) -> Floats:
        scale = _CANVAS / ((10 + 10 * self.tall + 10 * self.deep) * self.random.uniform(1.0, 1.35))
        left = min(curve[:, 0].min() for curve in curves) - 5
        right = max(curve[:, 0].max() for curve in curves) + 5
        middle = 5 + 4 * (self.tall - self.deep)
        canvas = np.zeros((_CANVAS, int((right - left) * scale)), np.uint8)
        thickness = max(2, round(self.random.uniform(0.7, 2.0) * scale))
        swells = self.random.random() < 0.45
        hairline = max(2, thickness // 2) if swells else thickness
        for curve in curves:
            pixels = ((curve - (left, middle)) * (scale, -scale) + (0, _CANVAS / 2)).round().astype(np.int32)
            cv2.polylines(canvas, [pixels], False, 255, hairline)
            # A pointed nib spreads on the way down.
            downwards = (
                [np.array(step) for step in pairwise(pixels) if step[1][1] > step[0][1]] if swells else []
            )
            cv2.polylines(canvas, downwards, False, 255, thickness + 1)
        return resized(canvas.astype(np.float32) / 255, canvas.shape[1] // 3, HEIGHT)


def _with_flick(points: Points) -> Points:
    return np.vstack([points, [points[-1, 0] + 3, points[-1, 1] + 2.5, 0]])


def _curve(points: Points) -> Points:
    """A Catmull-Rom spline through the points, which comes to a halt at corners."""
    places = points[:, :2]
    around = np.vstack([places[:1], places, places[-1:]])
    speeds = (around[2:] - around[:-2]) / 2 * (1 - points[:, 2:])
    t = np.linspace(0, 1, 6, endpoint=False)[None, :, None]
    spans = (2 * t**3 - 3 * t**2 + 1) * places[:-1, None] + (3 * t**2 - 2 * t**3) * places[1:, None]
    spans += (t**3 - 2 * t**2 + t) * speeds[:-1, None] + (t**3 - t**2) * speeds[1:, None]
    return np.vstack([spans.reshape(-1, 2), places[-1:]])

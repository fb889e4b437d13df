"""Draws the photos of the example family, so that the project ships no pictures of anybody."""

import io
from collections.abc import Sequence
from dataclasses import dataclass

from PIL import Image, ImageChops, ImageDraw, ImageOps

from document.scanning.crop import Box

#: Drawn at twice the size, which smooths the edges.
_HEIGHT, _BORDER = 1500, 40
_INK, _WHITE, _GREY = "#33261f", "#f6f1e6", "#c9c4bb"
_GROWN_UP, _GREY_FROM = 18, 58
#: Sky or wall, and ground.
_SCENES = {"studio": ("#a89c86", "#6f6250"), "garden": ("#d5e0dc", "#7f9464"), "sea": ("#cfe0e8", "#dccba2")}


@dataclass(frozen=True)
class Sitter:
    age: int
    hair: str = "#4a3524"
    skin: str = "#e9c4a4"
    clothes: str = "#3d4450"
    #: Any of dress, bun, bob, moustache, beard, glasses and cap.
    wears: Sequence[str] = ()


def draw_photo(sitters: Sequence[Sitter], *, scene: str, in_colour: bool) -> tuple[bytes, list[Box]]:
    """A JPEG, and where each face is in it."""
    width = max(1100, 330 * len(sitters) + 600)
    image = Image.new("RGB", (width, _HEIGHT))
    _scenery(ImageDraw.Draw(image), scene, width)
    figures = [
        _Figure(ImageDraw.Draw(image), sitter, width * (place + 0.8) / (len(sitters) + 0.6), len(sitters))
        for place, sitter in enumerate(sitters)
    ]
    # The children stand in front.
    for figure in sorted(figures, key=lambda figure: -figure.sitter.age):
        figure.draw()
    jpeg = io.BytesIO()
    _as_print(image, in_colour=in_colour).save(jpeg, "JPEG", quality=84)
    return jpeg.getvalue(), [figure.face(image.size) for figure in figures]


def _scenery(pen: ImageDraw.ImageDraw, scene: str, width: int) -> None:
    above, below = _SCENES[scene]
    pen.rectangle((0, 0, width, _HEIGHT), above)
    if scene == "studio":
        for left in range(0, width // 5, 70):
            pen.rectangle((left, 0, left + 70, _HEIGHT), "#6b5d4c" if left % 140 else "#7d6e5a")
    elif scene == "garden":
        for number, middle in enumerate(range(0, width + 300, 380)):
            top = 60 + 130 * (number % 3)
            pen.rectangle((middle - 24, top + 300, middle + 24, _HEIGHT), "#6b5843")
            pen.ellipse((middle - 270, top, middle + 270, top + 560), "#93ab86" if number % 2 else "#a9bb98")
    else:
        pen.ellipse((width - 380, 110, width - 220, 270), _WHITE)
        pen.rectangle((0, 640, width, _HEIGHT), "#86a7b5")
    pen.rectangle((0, 1050, width, _HEIGHT), below)


def _as_print(image: Image.Image, *, in_colour: bool) -> Image.Image:
    image = image.reduce(2)
    darker_corners = Image.radial_gradient("L").resize(image.size).point(lambda level: 255 - level**2 // 900)
    image = ImageChops.multiply(image, darker_corners.convert("RGB"))
    if not in_colour:
        image = ImageOps.colorize(image.convert("L"), "#24160c", "#fff6df", "#a48660")
    ImageDraw.Draw(image).rectangle((0, 0, image.width - 1, image.height - 1), None, _WHITE, _BORDER // 2)
    return image


class _Figure:
    """Its measures are in half widths of the head, from the middle of the face."""

    def __init__(self, pen: ImageDraw.ImageDraw, sitter: Sitter, x: float, company: int) -> None:
        grown = min(sitter.age / _GROWN_UP, 1)
        self.pen, self.sitter, self.x = pen, sitter, x
        self.unit = (190 if company == 1 else 104) * (0.8 + 0.2 * grown)
        self.y = 520 + 480 * (1 - grown) + 50 * ("dress" in sitter.wears)
        self.hair = _GREY if sitter.age >= _GREY_FROM else sitter.hair

    def face(self, size: tuple[int, int]) -> Box:
        left, top, right, bottom = self._at(-1.1, -1.3, 1.1, 1.3)
        return left / size[0], top / size[1], right / size[0], bottom / size[1]

    def draw(self) -> None:
        if "bun" in self.sitter.wears:
            self.pen.ellipse(self._at(-0.6, -1.95, 0.6, -0.9), self.hair)
        if "bob" in self.sitter.wears:
            self.pen.rounded_rectangle(self._at(-1.3, -1.4, 1.3, 1.15), self.unit * 0.9, self.hair)
        self._body()
        self._head()
        self._features()

    def _body(self) -> None:
        pen, sitter, line = self.pen, self.sitter, round(self.unit / 22)
        wide = 1.65 if "dress" in sitter.wears or sitter.age < _GROWN_UP else 1.9
        pen.rounded_rectangle(self._at(-wide, 1.45, wide, 14), self.unit, sitter.clothes, _INK, line)
        for side in (-1, 1):
            pen.line(self._at(side * (wide - 0.55), 3.2, side * (wide - 0.6), 14), _INK, line)
        if "dress" in sitter.wears:
            pen.pieslice(self._at(-0.9, 0.7, 0.9, 2.3), 0, 180, _WHITE, _INK, line // 2)
            pen.ellipse(self._at(-0.14, 2.3, 0.14, 2.62), "#c9a24b")
        else:
            pen.polygon(self._at(-0.7, 1.45, 0.7, 1.45, 0, 3.6), _WHITE)
            pen.polygon(
                self._at(0, 1.75, 0.2, 2, 0.06, 2.15, 0.2, 3, 0, 3.6, -0.2, 3, -0.06, 2.15, -0.2, 2),
                "#7a2f28",
            )
        pen.rounded_rectangle(self._at(-0.38, 0.7, 0.38, 1.75), self.unit / 3, sitter.skin)

    def _head(self) -> None:
        pen, sitter = self.pen, self.sitter
        pen.ellipse(self._at(-1.08, -1.45, 1.08, 0.5), self.hair)
        if "bob" not in sitter.wears:
            pen.rounded_rectangle(self._at(-1.14, -0.15, 1.14, 0.4), self.unit / 5, sitter.skin)
        pen.ellipse(self._at(-0.96, -1.15, 0.96, 1.25), sitter.skin)
        parting = 0 if "bun" in sitter.wears else 0.4
        pen.chord(self._at(-1.05, -1.35, parting + 0.25, -0.1), 140, 325, self.hair)
        pen.chord(self._at(parting - 0.25, -1.3, 1.05, -0.1), 215, 40, self.hair)
        if "cap" in sitter.wears:
            pen.ellipse(self._at(-1.25, -1.75, 1.25, -0.85), sitter.clothes)
            pen.rounded_rectangle(self._at(-1.03, -1.15, 1.03, -0.68), self.unit / 8, _INK)
        if "beard" in sitter.wears:
            pen.chord(self._at(-0.97, -0.7, 0.97, 1.55), 0, 180, self.hair)

    def _features(self) -> None:
        pen, wears, line = self.pen, self.sitter.wears, round(self.unit / 18)
        for x in (-0.4, 0.4):
            pen.ellipse(self._at(x - 0.09, -0.12, x + 0.09, 0.1), _INK)
            pen.arc(self._at(x - 0.25, -0.42, x + 0.25, -0.05), 215, 325, self.hair, line)
            if "glasses" in wears:
                pen.ellipse(self._at(x - 0.33, -0.3, x + 0.33, 0.3), None, _INK, line * 2 // 3)
        pen.arc(self._at(-0.15, 0.15, 0.15, 0.45), 20, 160, "#a9775c", line)
        pen.arc(self._at(-0.38, 0.3, 0.38, 0.86), 35, 145, "#93453c", line)
        if "moustache" in wears:
            pen.chord(self._at(-0.5, 0.47, 0.5, 0.9), 180, 360, self.hair)

    def _at(self, *numbers: float) -> list[float]:
        """Pairs of x and y, as pixels."""
        return [
            (self.y if index % 2 else self.x) + number * self.unit for index, number in enumerate(numbers)
        ]

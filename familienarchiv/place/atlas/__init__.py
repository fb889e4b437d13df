"""The map: pins on a ground of land, water and towns, for the browser and for the book."""

from familienarchiv.place.atlas.drawing import draw_svg
from familienarchiv.place.atlas.pins import Pin, browser_data

__all__ = ["Pin", "browser_data", "draw_svg"]

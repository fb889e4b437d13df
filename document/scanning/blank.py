"""Tells a page with nothing on it. Runs in the child process."""

from PIL import Image, ImageChops, ImageFilter, ImageOps, ImageStat

_SIDE = 800
#: Punch holes and the scanner's shadows lie within this share of each edge.
_MARGIN = 0.08
#: In grey levels. Writing that shows through from the other side is fainter, pencil is not.
_INK_CONTRAST = 24
#: Dust, but less than one short word.
_MOST_INK = 0.00012
_DARKEST_PAPER = 110


def is_blank(page: Image.Image) -> bool:
    grey = ImageOps.grayscale(page).reduce(max(round(max(page.size) / _SIDE), 1))
    left, top = int(grey.width * _MARGIN), int(grey.height * _MARGIN)
    grey = grey.crop((left, top, grey.width - left, grey.height - top))
    darker_than_paper = ImageChops.subtract(grey.filter(ImageFilter.BoxBlur(12)), grey)
    ink = sum(darker_than_paper.histogram()[_INK_CONTRAST:]) / (grey.width * grey.height)
    return ink <= _MOST_INK and ImageStat.Stat(grey).mean[0] >= _DARKEST_PAPER

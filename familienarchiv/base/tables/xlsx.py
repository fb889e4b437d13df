"""A released name. The reader of xlsx files is `formats.xlsx`."""

from familienarchiv.base.tables.earlier.xlsx import CoarseDates, survey

__all__ = ["CoarseDates", "survey"]

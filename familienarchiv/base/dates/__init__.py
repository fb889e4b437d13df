"""The archive's one date value, its one formatter and its one reader. See docs/dates.md."""

from .compare import Age, age_at, certainly_after, overlaps
from .gedcom import to_gedcom
from .meaning import Precision
from .reader import read_date, read_gedcom_date
from .refusals import TwoDigitYearError
from .spans import format_life, format_life_years, format_span
from .value import UNKNOWN, ArchiveDate, sort_key_year, year_sort_range

__all__ = [
    "UNKNOWN",
    "Age",
    "ArchiveDate",
    "Precision",
    "TwoDigitYearError",
    "age_at",
    "certainly_after",
    "format_life",
    "format_life_years",
    "format_span",
    "overlaps",
    "read_date",
    "read_gedcom_date",
    "sort_key_year",
    "to_gedcom",
    "year_sort_range",
]

"""A released name. The reader of ods files is `formats.ods`."""

from familienarchiv.base.tables.earlier.ods import check_ods

__all__ = ["check_ods"]

"""A released name. Remarks beside a name are read by `grammar`."""

from person.sheets.earlier.remarks import LABELS, set_remarks_aside

__all__ = ["LABELS", "set_remarks_aside"]

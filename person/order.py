from familienarchiv.base.dates import ArchiveDate


def date_order(date: ArchiveDate) -> tuple[bool, int]:
    """Sorts children by birth and marriages by wedding, the undated last."""
    return not date.known, date.sort_key or 0

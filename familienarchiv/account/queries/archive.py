from familienarchiv.account.models import Archive


def archive_name() -> str:
    """Empty until an admin has given one."""
    return Archive.objects.values_list("name", flat=True).first() or ""

from familienarchiv.account.admin import accounts, archive

__all__ = ["accounts", "archive"]

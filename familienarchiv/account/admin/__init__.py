from familienarchiv.account.admin import accounts

__all__ = ["accounts"]

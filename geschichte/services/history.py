"""Keeps a released name importable."""

from familienarchiv.account.services.sittings import record_in_run

__all__ = ["record_in_run"]

"""The rules and actions of all apps. See `account.undo`."""

from familienarchiv.account.undo import Action, Rule, contributed, insert
from familienarchiv.site.chronik.fields import Model

__all__ = ["ACTIONS", "RULES", "Rule", "insert"]

RULES: dict[Model, Rule] = contributed("RULES")
ACTIONS: dict[str, Action] = contributed("ACTIONS")

"""Finds and names kinship in a piece of the family graph. No Django in here. See docs/kinship.md."""

"""The Stammbaum: `selection` chooses who stands in it, `layout` places them, `lines` joins them.

Generations are columns, ancestors on the left. No Django in here. See docs/kinship.md.
"""

"""Names as they are typed into a cell: "Berg, Anna", "Karl von Berg (1880–1950)", "Anna und Karl Berg"."""

from person.sheets.earlier.names import is_doubted, read_life, split_birth_name, split_title
from person.sheets.grammar.cell import read_cell
from person.sheets.grammar.name import Name, name_key

__all__ = [
    "Name",
    "is_doubted",
    "name_key",
    "read_life",
    "read_name",
    "read_names",
    "split_birth_name",
    "split_title",
]


def read_names(cell: str) -> tuple[Name, ...]:
    return read_cell(cell).names


def read_name(text: str) -> Name:
    """One person's name. A text that names nobody, or several, is not taken apart."""
    names = read_names(text)
    return names[0] if len(names) == 1 else Name(" ".join(text.split()))

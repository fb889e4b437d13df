import pytest

from person.sheets.names import Name, read_names
from person.sheets.roles import is_role


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("Berg, Anna; Karl  Berg", ["Anna|Berg", "Karl|Berg"]),
        ("Hofmannsthal, Hugo von (sen.)", ["Hugo|von Hofmannsthal (sen.)"]),
        ("Eduard Freiherr von Callot", ["Eduard|Freiherr von Callot"]),
        ("Josef von Larisch und Nimsdorf", ["Josef|von Larisch und Nimsdorf"]),
        ("Thurn und Taxis, Marie von", ["Marie|von Thurn und Taxis"]),
        ("Anna und Karl Berg", ["Anna|Berg", "Karl|Berg"]),
        ("Berg, Anna u. Karl", ["Anna|Berg", "Karl|Berg"]),
        ("Anna Berg, Karl Berg\nOtto Lind", ["Anna|Berg", "Karl|Berg", "Otto|Lind"]),
        ("Anna Berg und Kinder", ["Anna|Berg", "Kinder|"]),
        ("García Márquez, Gabriel José", ["Gabriel José|García Márquez"]),
        ("Ehefrau, Kinder und Familie", ["Ehefrau, Kinder und Familie|"]),
        ("Mann, Thomas; Thomas Vetter", ["Thomas|Mann", "Thomas|Vetter"]),
        ("Tante Mimi; Anna; ? Seiler", ["Tante Mimi|", "Anna|", "|Seiler"]),
        ("Müller & Söhne", ["Müller & Söhne|"]),
        ("„Hinz; Kunz“", ["Hinz; Kunz|"]),
    ],
)
def test_names_in_a_cell(cell, expected):
    names = read_names(cell)
    assert [f"{name.first_name}|{name.last_name}" for name in names] == expected
    assert [read_names(name.as_cell()) for name in names] == [(name,) for name in names]


def test_title_birth_name_and_years():
    (name,) = read_names("Dr. med. Anna Berg, geb. Lind (1880–1950)")
    assert (name.title, name.birth_name, name.text) == (
        "Dr. med.",
        "Lind",
        "Dr. med. Anna Berg (* 1880, † 1950)",
    )
    assert read_names("Berg, Dr. Anna") == (Name("Anna", "Berg", "Dr."),)


def test_words_for_relatives():
    assert all(map(is_role, ["Eltern", "meine liebe Frau", "Urgroßmutter", "Mutter und Schwiegervater"]))
    assert not any(map(is_role, ["Tante Mimi", "Familie Berg", "und", ""]))

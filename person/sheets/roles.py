"""Words that stand where a name should, and name nobody by themselves."""

from functools import lru_cache

from familienarchiv.base.text import match_words

_RELATIVES = frozenset(
    match_words(
        """
        Eltern Mutter Mama Mamma Mami Mutti Muttel Vater Papa Papi Vati Kind Kinder Sohn Söhne Tochter
        Töchter Bruder Brüder Schwester Schwestern Geschwister Frau Mann Ehefrau Ehemann Gattin Gatte
        Gemahlin Gemahl Braut Bräutigam Verlobte Verlobter Partner Partnerin Geliebte Geliebter Oma Omi
        Opa Opi Großmama Großpapa Onkel Oheim Tante Tanten Neffe Neffen Nichte Nichten Cousin Cousine
        Kusine Vetter Base Enkel Enkelin Schwager Schwäger Schwägerin Pate Patin Paten Vormund Familie
        Verwandte Angehörige Freund Freundin Freunde Nachbar Nachbarin Nachbarn Kamerad Kameraden Bekannte
        Bekannter parent parents mother mum mom father dad wife husband son sons daughter daughters
        children brother brothers sister sisters siblings aunt uncle niece nephew grandma grandpa family
        friend friends fiancée
        """
    )
)
_PREFIXES = match_words("Ur Groß Schwieger Stief Halb Paten Pflege Enkel grand step")
_FILLERS = frozenset(
    match_words(
        "und u sowie an von der die den das mein meine meinen sein seine seinen ihr ihre ihren unser unsere "
        "liebe lieber lieben and the to my his her in law"
    )
)
_NOBODY = frozenset(
    "".join(match_words(text))
    for text in ("", "unbekannt", "unbek.", "Unbekannte", "Unbekannter", "unleserlich", "N. N.", "k. A.",
                 "n/a", "unknown", "anonym", "ledig", "keine", "keiner", "none", "null", "nein",
                 "unverheiratet", "nicht bekannt", "keine Angabe", "keine Kinder", "kinderlos", "entfällt")
)  # fmt: skip


def names_nobody(text: str) -> bool:
    return "".join(_words(text)) in _NOBODY


def is_role(text: str) -> bool:
    """ "Eltern" and "Ehefrau und Kinder" are somebody else for every writer; "Tante Mimi" is not."""
    words = [word for word in _words(text) if word not in _FILLERS]
    return bool(words) and all(map(_is_relative, words))


@lru_cache(maxsize=2**12)
def _words(text: str) -> tuple[str, ...]:
    return tuple(match_words(text))


@lru_cache(maxsize=2**12)
def _is_relative(word: str) -> bool:
    return word in _RELATIVES or any(
        word.startswith(prefix) and _is_relative(word.removeprefix(prefix)) for prefix in _PREFIXES
    )

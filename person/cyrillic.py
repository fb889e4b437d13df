"""Cyrillic names in Latin letters, so that they can be searched for on any keyboard."""

import re

from familienarchiv.base.text import composed

_LETTER = re.compile("[\u0400-\u04ff]")
_COMMON = (
    "а=a б=b г=g д=d е=e и=i к=k л=l м=m н=n о=o п=p р=r с=s т=t у=u ф=f ъ= ы=y ь= э=e "
    "ґ=g і=i ї=i ў=u ђ=dj ј=j љ=lj њ=nj ћ=c џ=dz"
)


def _table(pairs: str) -> dict[int, str]:
    return {ord(pair[0]): pair[2:] for pair in f"{_COMMON} {pairs}".split()}


_GERMAN = _table("в=w ё=jo ж=sch з=s й=i х=ch ц=z ч=tsch ш=sch щ=schtsch ю=ju я=ja є=je")
_ENGLISH = _table("в=v ё=yo ж=zh з=z й=y х=kh ц=ts ч=ch ш=sh щ=shch ю=yu я=ya є=ye")
_SCHOLARLY = _table("в=v ё=e ж=z з=z й=j х=ch ц=c ч=c ш=s щ=sc ю=ju я=ja є=je")


def in_german(word: str) -> str:
    """Takes lower case. Other letters stay."""
    return word if word.isascii() else word.translate(_GERMAN)


def in_latin(name: str) -> list[str]:
    """Пётр is Pjotr, Pyotr and Petr. Empty for a name without Cyrillic."""
    if name.isascii() or not _LETTER.search(name):
        return []
    return [composed(name).lower().translate(table) for table in (_GERMAN, _ENGLISH, _SCHOLARLY)]

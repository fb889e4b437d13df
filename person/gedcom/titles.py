"""Which TITL values can stand before a name."""

_WORDS = """
    abbess abbot admiral archbishop archduchess archduke baron baroness bishop captain cardinal colonel
    count countess crown dame doctor duchess duke earl elector emperor empress general grand king lady
    landgrave lieutenant lord madame mademoiselle major marchioness margrave marquess marquis pope prince
    princess professor queen rabbi reverend sir tsar tsarina viscount viscountess dr prof hon rev abt
    äbtissin baronin bischof doktor erzbischof erzherzog erzherzogin freifrau freiherr freiin fürst fürstin
    graf gräfin großherzog großherzogin hauptmann herzog herzogin hofrat kaiser kaiserin kardinal könig
    königin kronprinz kronprinzessin kurfürst kurfürstin landgraf landgräfin leutnant markgraf markgräfin
    oberst pastor pater pfarrer prinz prinzessin professorin rabbiner ritter
"""
_RANKS = frozenset(_WORDS.split())
_SUFFIXES = frozenset({"jr", "sr", "jun", "sen", "junior", "senior", "esq", "i", "ii", "iii", "iv"})


def follows_name(title: str) -> bool:
    return title.lower().rstrip(".") in _SUFFIXES


def precedes_name(title: str) -> bool:
    """ "Dr. med." and "Gräfin" do. "Earl Rivers", "Bauer" and "Queen of England" would read as names."""
    words = title.lower().split()
    return bool(words) and all(
        not follows_name(word) and (word in _RANKS or (word.endswith(".") and word[0].isalpha()))
        for word in words
    )

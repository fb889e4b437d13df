"""The words of a place as PostgreSQL itself makes them, so that their index needs no column and no upkeep."""

from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.search import SearchVectorField
from django.db.models import Func, Q

# Every lookup reads the entries that still wait after an import.
_PENDING_KB = 128
# PostgreSQL would take "Frankfurt/Main" for a path, and "St.Gallen" for a host.
_FROM, _TO = "łŁøØđĐ/.-@<’", "lloodd      "
_SPELLED_OUT = (("ß", "ss"), ("æ", "a"), ("œ", "o"), ("ae", "a"), ("oe", "o"), ("ue", "u"))


def place_words_sql(column: str) -> str:
    """Lüneburg, Lueneburg and Luneburg become the same, as in `match_words`."""
    without_accents = rf"regexp_replace(normalize({column}, NFKD), '[\u0300-\u036f]', '', 'g')"
    sql = f"lower(translate({without_accents}, '{_FROM}', '{_TO}'))"
    for written, meant in _SPELLED_OUT:
        sql = f"replace({sql}, '{written}', '{meant}')"
    return f"to_tsvector('simple', {sql})"


def place_index(column: str) -> GinIndex:
    words = Func(column, template=place_words_sql("%(expressions)s"), output_field=SearchVectorField())
    return GinIndex(
        words, condition=~Q((column, "")), name=f"person_by_{column}", gin_pending_list_limit=_PENDING_KB
    )

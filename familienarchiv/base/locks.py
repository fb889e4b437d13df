from django.db import connection


def lock(name: str) -> None:
    """Waits until no other transaction holds `name`, and holds it until this one ends."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtextextended(%s, 0))", [name])

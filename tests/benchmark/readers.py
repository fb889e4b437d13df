"""What the restrictions cost: a reader's pages beside a curator's, with a tenth of the records restricted."""

import re
import statistics

from tests.benchmark.client import Visitor
from tests.benchmark.pages import REQUESTS, WARM_UP

MOST_EXTRA = 0.15


def readers(installation, port, pages):
    """Prints a table, and returns what missed its budget."""
    asked_for = re.findall(r"[0-9a-f-]{36}", " ".join(path for _name, path, _budget in pages))
    _restrict(installation, f"substr(md5(id::text), 1, 2) < '1a' AND id::text <> ALL(ARRAY{asked_for!r})")
    visitors = Visitor(port, "curator"), Visitor(port, "reader")
    print("\n| page | curator ms | reader ms | extra |\n|---|---:|---:|---:|")
    missed = []
    for name, path, _budget in pages:
        # In turns, so that whatever else the machine does slows both alike.
        turns = [[visitor.timed(path)[0] for visitor in visitors] for _ in range(WARM_UP + REQUESTS)]
        curator, reader = map(statistics.median, zip(*turns[WARM_UP:], strict=True))
        print(f"| {name} | {curator:.0f} | {reader:.0f} | {reader / curator - 1:+.0%} |", flush=True)
        if reader > curator * (1 + MOST_EXTRA):
            missed.append(f"{name} for readers")
    return missed


def _restrict(installation, condition):
    installation.python(f"""
        from django.db import connection
        with connection.cursor() as cursor:
            for table in ("person_person", "document_document", "timeline_timelineevent"):
                cursor.execute(f"UPDATE {{table}} SET visibility = 'CURATORS' WHERE " + {condition!r})
            cursor.execute("VACUUM ANALYZE")
    """)

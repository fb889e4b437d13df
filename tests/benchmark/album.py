"""The album with 10,000 photos, of which a tenth are restricted.

python -m tests.benchmark.album
"""

import json
import statistics
import sys
import tempfile
from pathlib import Path

from tests.benchmark.client import PASSWORD, Visitor
from tests.benchmark.pages import REQUESTS, WARM_UP, measure
from tests.site.installation import Installation

COUNT, BUDGET = 10_000, 100
#: Rows only, with three named faces each: these pages open no picture file.
_FILL = """
    import json, random
    from django.db import connection
    from document.models import Document, Face, Page, Scan, Tag
    from document.queries.album import places_in_album
    from familienarchiv.base.dates import read_date
    from person.services.persons import PersonValues, create_person

    pick = random.Random(1)
    people = [PersonValues(first_name=f"Gast {n}", birth=read_date("1880")) for n in range(100)]
    people = [create_person(actor=None, values=values) for values in people]
    tag = Tag.objects.create(name="Feste")
    photos = Document.objects.bulk_create(
        Document(
            title=f"Foto {n}",
            kind="PHOTO",
            date=read_date(pick.choice(["um {}", "{}", "3.5.{}", ""]).format(pick.randint(1890, 1999))),
            place=f"Fotodorf {pick.randrange(200)}",
            visibility="CURATORS" if n % 10 == 9 else "FAMILY",
        )
        for n in range(COUNT)
    )
    scans = Scan.objects.bulk_create(
        Scan(document=photo, size=1, sha256=photo.pk.hex, media_type="image/jpeg") for photo in photos
    )
    pages = Page.objects.bulk_create(
        Page(document=scan.document, scan=scan, position=1, width=pick.choice([2000, 4000]), height=3000)
        for scan in scans
    )
    faces = Face.objects.bulk_create(
        Face(page=page, person=person, frame=[n / 4, 0.2, n / 4 + 0.1, 0.4])
        for page in pages
        for n, person in enumerate(pick.sample(people, 3))
    )
    link = Document.shown_persons.through
    link.objects.bulk_create(link(document=face.page.document, person=face.person) for face in faces)
    tag.documents.set(photos[::5])
    connection.cursor().execute("VACUUM ANALYZE")
    print(json.dumps([str(each) for each in (people[0].pk, places_in_album()[0].id, tag.pk, photos[0].pk)]))
"""


def album(installation, port):
    """Needs the accounts "curator" and "reader". Returns what missed its budget."""
    person, place, tag, photo = json.loads(installation.python(_FILL.replace("COUNT", str(COUNT))))
    pages = [
        ("album", "/fotos/", BUDGET),
        ("album, page 90", "/fotos/?seite=90", BUDGET),
        ("album of a person", f"/fotos/?person={person}", BUDGET),
        ("album of a place", f"/fotos/?ort={place}", BUDGET),
        ("album of a tag", f"/fotos/?tag={tag}", BUDGET),
        ("photo in full screen", f"/fotos/{photo}/", BUDGET),
        ("person page with 300 photos", f"/personen/{person}/", BUDGET),
    ]
    print(f"\nWith {COUNT:,} photos:\n")
    missed, reader = measure(installation, Visitor(port, "curator"), pages), Visitor(port, "reader")
    for name, path, budget in pages:
        median = statistics.median([reader.timed(path)[0] for _ in range(WARM_UP + REQUESTS)][WARM_UP:])
        print(f"{name} for a reader: {median:.0f} ms", flush=True)
        if median > budget:
            missed.append(f"{name} for readers")
    return missed


def main():
    with tempfile.TemporaryDirectory(prefix="familienarchiv-bench-") as folder:
        installation = Installation(Path(folder, "archive"))
        with installation.serving() as server:
            installation.python(f"""
                from familienarchiv.account.services.users import create_user
                for role in ("reader", "curator"):
                    create_user(username=role, password={PASSWORD!r}, role=role)
            """)
            missed = album(installation, server.port)
    sys.exit(f"Over budget: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()

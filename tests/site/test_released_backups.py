"""What a release wrote opens in every later one. Each file holds the example family and the admin "erika"."""

from pathlib import Path

import pytest

from tests.factories import PASSWORD
from tests.site.installation import Installation

BACKUPS = sorted(Path(__file__).with_name("backups").glob("*.zip"))
DOCUMENTS_AND_SOURCES = {"0.1.0": (8, 0), "0.2.0": (14, 6)}


@pytest.mark.slow
@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_a_released_backup_is_restored_whole(tmp_path, backup):
    archive = Installation(tmp_path / "data")
    archive.run("restore", backup)
    archive.run("verify")
    found = archive.python(f"""
        from django.test import Client
        from familienarchiv.account.models import User
        user, client = User.objects.get(), Client(SERVER_NAME="localhost")
        client.force_login(user)
        count = lambda path: client.get("/api/" + path).json()["count"]
        mimi = client.get("/api/persons?q=Mimi").json()["items"][0]["yearsLabel"]
        print(user.check_password({PASSWORD!r}), *map(count, ("persons", "documents", "geschichten")), mimi)
        print(*map(count, ("documents?q=teure", "timeline?kind=MARRIAGE", "timeline?kind=EVENT")))
        from familienarchiv.place.models import Wording
        collected = Wording.objects.get(text="Stettin").place
        print(collected, client.get("/api/places?q=Stettin").json()["items"][0]["placedBy"])
        print(count("sources"))
    """)
    documents, sources = DOCUMENTS_AND_SOURCES[backup.stem]
    assert found.splitlines() == [
        f"True 17 {documents} 2 vor 1870 – 1938?",
        "1 6 9",
        "Stettin ARCHIVE",
        f"{sources}",
    ]

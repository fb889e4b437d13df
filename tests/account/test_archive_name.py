from familienarchiv.account.models import Archive, Change
from familienarchiv.account.queries.archive import archive_name
from familienarchiv.site.backup.scope import stored_models
from familienarchiv.site.chronik.undo import undo_change
from tests.factories import make_person
from tests.support import html, text_of

ADDRESS = "/name-des-archivs/"


def test_the_name_heads_every_page_behind_the_login(as_admin, as_curator, as_reader, client):
    make_person()
    assert as_curator.post(ADDRESS, {"name": "Fremd"}).status_code == 403
    as_admin.post(ADDRESS, {"name": " Familie  <Voß> "})

    home = html(as_reader.get("/"))
    shown = [text_of(home.select_one(part)) for part in ("title", ".brand", "h1")]
    assert shown == ["Start · Familie <Voß>", "Familie <Voß>", "Familie <Voß>"]
    for public in ("/anmelden/", "/passwort-vergessen/", "/gibt-es-nicht/"):
        assert "Voß" not in client.get(public, follow=True).text
    assert Archive in stored_models()


def test_a_name_too_long_is_refused_and_a_name_is_taken_back(as_admin, admin):
    assert "höchstens 60 Zeichen" in as_admin.post(ADDRESS, {"name": "x" * 61}).text
    as_admin.post(ADDRESS, {"name": "Familie Voß"})
    line = Change.objects.get(subject_id=Archive.ONLY_ID)
    assert "Familie Voß" in text_of(html(as_admin.get(f"/chronik/{line.pk}/")).select_one("main"))
    undo_change(actor=admin, change_id=line.pk)
    assert archive_name() == ""

from familienarchiv.place.gazetteer import index
from familienarchiv.place.gazetteer.store import Store, write_store


def test_rows_are_found_in_whichever_block_they_are(tmp_path):
    rows = [[f"key{number}", value] for number in range(3000) for value in ("eins", "zwölf")]
    write_store(tmp_path / "rows", rows)

    store = Store(tmp_path / "rows")

    assert len(store.blocks_of("key")) > 3
    assert all(store.get(f"key{number}") == [["eins"], ["zwölf"]] for number in range(3000))
    assert store.starting_with("key1") == sorted(row for row in rows if row[0].startswith("key1"))
    assert store.get("a") == store.get("key") == store.get("z") == []


def test_the_gazetteer_stays_under_ten_megabytes():
    assert index.FILE.stat().st_size <= 10_000_000

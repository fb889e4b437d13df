import pytest

from tests.site.backup.tools import GIGABYTE, configure, move_to, set_free_space


@pytest.fixture(autouse=True)
def _own_data_folder(_test_settings, settings, tmp_path, monkeypatch):
    """Beside the test's other files, on a disk with plenty of room."""
    move_to(settings, tmp_path / "data")
    configure(settings, chosen_backup_dir=None)
    set_free_space(monkeypatch, 60 * GIGABYTE)

from types import SimpleNamespace

from streamlit.runtime import media_file_manager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from cascinfer.ui import server


def test_a_download_outlasts_other_runs_and_is_then_forgotten(monkeypatch):
    clock = SimpleNamespace(now=0, monotonic=lambda: clock.now)
    monkeypatch.setattr(server, "time", clock)
    monkeypatch.setattr(media_file_manager, "MediaFileMetadata", media_file_manager.MediaFileMetadata)
    server._keep_downloads_until_fetched()
    storage = MemoryMediaFileStorage("/media")
    files = media_file_manager.MediaFileManager(storage)
    files.execute_deferred(files.add_deferred(lambda: b"tree", "text/csv", "button", "tree.csv"))
    for clock.now in (0, 1, 2, 3):
        files.remove_orphaned_files()
    assert [file.content for file in storage._files_by_id.values()] == [b"tree"]
    clock.now = 3_600
    files.remove_orphaned_files()
    assert not storage._files_by_id

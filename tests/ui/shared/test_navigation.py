from unittest.mock import Mock

from cascinfer.ui.shared import navigation, tab


def test_a_reloaded_tab_learns_its_page_before_it_is_asked_who_it_is(monkeypatch):
    """Its answer reruns the app, on the first page if it knows of no other yet."""
    calls = Mock(session_state={})
    calls.context.cookies = {tab._VISITED: "1"}
    monkeypatch.setattr(navigation, "st", calls)
    monkeypatch.setattr(tab, "st", calls)
    monkeypatch.setattr(tab.components, "mount", calls.mount)
    navigation.run()
    assert [name for name, *_ in calls.mock_calls if name in ("navigation", "mount")] == ["navigation", "mount"]

from cascinfer.session.tab_store import HOURS_KEPT, TabStore


def held(store, secrets):
    return [secret for secret in secrets if store.get(secret) is not None]


def test_only_the_secret_opens_an_entry_and_later_changes_are_in_it():
    store, belongings = TabStore(), {}
    store.put("mine", belongings, 0)
    belongings["slide"] = 3
    assert store.get("mine") == {"slide": 3} and store.get("other") is None


def test_an_entry_expires_unless_its_tab_is_used():
    now = [0.0]
    store = TabStore(now=lambda: now[0])
    store.put("idle", {}, 1)
    store.put("busy", {}, 1)
    now[0] = HOURS_KEPT * 3600 - 1
    store.put("busy", {}, 1)
    now[0] += 2
    assert held(store, ["idle", "busy"]) == ["busy"]


def test_the_oldest_uploads_make_room_but_the_newest_always_stays():
    store = TabStore(budget=10)
    for secret, size in zip("abcd", (4, 0, 4, 4), strict=True):
        store.put(secret, {}, size)
    assert held(store, "abcd") == ["b", "c", "d"]
    store.put("e", {}, 50)
    assert held(store, "abcde") == ["b", "e"]


def test_visitors_to_the_samples_push_out_no_upload():
    store = TabStore(most_tabs=3)
    store.put("upload", {}, 1)
    for secret in "abcde":
        store.put(secret, {}, 0)
    assert held(store, ["upload", *"abcde"]) == ["upload", "d", "e"]

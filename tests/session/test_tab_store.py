from dataclasses import dataclass

from cascinfer.data.graph import Graph
from cascinfer.session.tab_store import HOURS_KEPT, TabStore, own_copy
from cascinfer.session.workspace import Dataset, Workspace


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


def test_a_duplicated_tab_shares_nothing_that_either_can_change():
    @dataclass
    class Draft:
        options: dict

    workspace = Workspace(Dataset("mine", Graph.from_edges([("a", "b", 0.5)])))
    original = {"plans": {"late": {"seed": 0}}, "draft": Draft({"header": True}), "workspace": workspace}
    duplicate = own_copy(original)
    duplicate["plans"]["late"]["seed"] = 1
    duplicate["draft"].options["header"] = False
    assert original == {"plans": {"late": {"seed": 0}}, "draft": Draft({"header": True}), "workspace": workspace}
    assert duplicate["workspace"] is workspace

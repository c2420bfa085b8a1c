"""Records are gathered from wherever they are nested. Each document holds a -> b -> c and a -> d, an hour apart."""

import json

import pytest

PARENTS = {"b": "a", "c": "b", "d": "a"}
HOURS = {"a": 0, "b": 1, "c": 2, "d": 3}


def iso(node):
    return f"2024-03-01T1{HOURS[node]}:00:00Z"


def below(node, spell):
    return [spell(child) for child, parent in PARENTS.items() if parent == node]


def toot(node):
    account = {"id": "7", "created_at": "2019-01-01T00:00:00Z"}
    return {"id": node, "created_at": iso(node), "in_reply_to_id": PARENTS.get(node), "account": account, "tags": []}


def sky(node, *, linked=True):
    reply = {"reply": {"root": {"uri": "a"}, "parent": {"uri": PARENTS[node]}}} if linked and node in PARENTS else {}
    post = {"uri": node, "cid": node * 3, "author": {"did": "x"}, "record": {"createdAt": iso(node)} | reply}
    return {"post": post, "replies": below(node, lambda child: sky(child, linked=linked))}


def listing(children):
    return {"kind": "Listing", "data": {"after": None, "children": children}}


def comment(node):
    fields = {"id": node, "created_utc": 1_709_287_200 + 3_600 * HOURS[node], "author": "x"}
    if node == "a":
        return {"kind": "t3", "data": fields}
    replies = listing(below(node, comment)) if node in PARENTS.values() else ""
    return {"kind": "t1", "data": fields | {"parent_id": f"t1_{PARENTS[node]}", "link_id": "t3_a", "replies": replies}}


def tweet(node):
    references = {"referenced_tweets": [{"type": "retweeted", "id": PARENTS[node]}]} if node in PARENTS else {}
    return {"id": node, "author_id": "1", "created_at": iso(node)} | references


def old_tweet(node):
    fields = {"created_at": iso(node), "id_str": node, "user": {"id_str": "1"}, "in_reply_to_user_id_str": None}
    if node == "c":
        return fields | {"in_reply_to_status_id_str": "b", "in_reply_to_user_id_str": "1"}
    return fields | ({"retweeted_status": old_tweet("a")} if node in PARENTS else {})


def case(node):
    return {"name": node, "onset": iso(node), "passed_to": below(node, case)}


def reply(node):
    return {"id": node, "time": iso(node), "replies": below(node, reply)}


def snippet(node):
    return {"id": node, "snippet": {"parentId": PARENTS[node], "publishedAt": iso(node)}}


def lines(records):
    return "\n".join(map(json.dumps, records))


DOCUMENTS = {
    "two lists": {"ancestors": [toot("a")], "descendants": [toot("b"), toot("c"), toot("d")]},
    "two lists and the post between": {"up": [toot("a")], "status": toot("b"), "down": [toot("c"), toot("d")]},
    "wrapped posts": {"thread": sky("a")},
    "wrapped posts that name no parent": {"data": {"thread": sky("a", linked=False)}},
    "a post with its parent": {"thread": sky("b") | {"parent": {"post": sky("a")["post"]}}, "more": [sky("d")]},
    "listings": [listing([comment("a")]), listing(below("a", comment))],
    "included originals": {"data": list(map(tweet, "bcd")), "includes": {"tweets": [tweet("a")]}},
    "pages": lines({"data": list(map(tweet, page)), "meta": {"result_count": 2}} for page in ("ab", "cd")),
    "originals inside their retweets": lines(map(old_tweet, "bcd")),
    "a post beside its replies": {"post": {"id": "a", "time": iso("a")}, "comments": below("a", reply)},
    "a time in two places": {
        "items": [{"id": "a", "top": {"publishedAt": iso("a")}, "replies": {"comments": list(map(snippet, "bcd"))}}]
    },
    "a key that recurs": case("a"),
    "a dated export": {"id": "9", "created_at": iso("d"), "messages": list(map(toot, HOURS))},
    "deep in a response": {"result": {"page": {"items": list(map(toot, HOURS))}}},
}


@pytest.mark.parametrize("document", DOCUMENTS.values(), ids=DOCUMENTS)
def test_every_nesting_gives_the_tree(read, document):
    (tree,) = read.cascades(document if isinstance(document, str) else json.dumps(document))
    assert tree.parents == PARENTS
    hours = {node: (time - tree.times["a"]) * tree.clock.unit / 3_600 for node, time in tree.times.items()}
    assert hours == pytest.approx(HOURS)
    assert "more than once" not in read.notices


def test_records_of_another_kind_are_left_out_aloud(read):
    users = [{"id": str(number), "username": "x"} for number in range(9)]
    assert read.cascades(json.dumps({"users": users, "data": list(map(tweet, HOURS))}))[0].parents == PARENTS
    assert "Left out 9 records of another kind, under 'users'" in read.notices


def test_links_to_posts_that_the_export_lacks_are_kept(read):
    records = [tweet("c") | {"in_reply_to_user_id": "8"}, tweet("d") | {"author_id": "2"}]
    assert [tree.parents for tree in read.cascades(lines(records))] == [{"c": "b"}, {"d": "a"}]


@pytest.mark.parametrize("spell", [dict, lambda lists: [{"name": name, "events": rows} for name, rows in lists]])
def test_each_list_may_be_a_cascade(read, spell):
    lists = [(name, [{"user": user, "step": step} for step, user in enumerate(name)]) for name in ("abc", "cab")]
    assert [(one.name, one.sources) for one in read.cascades(json.dumps(spell(lists)))] == [
        ("abc", ("a",)),
        ("cab", ("c",)),
    ]

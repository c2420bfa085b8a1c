"""The formats of the field. Each spells the tree a -> b -> c, a -> d, whose nodes come an hour apart."""

import contextlib
import json
import random

import pytest

from cascinfer import InputError
from cascinfer.data.cascade import Cascade

PARENTS = {"b": "a", "c": "b", "d": "a"}
HOURS = {"a": 0, "b": 1, "c": 2, "d": 3}


def iso(node):
    return f"2024-03-01T1{HOURS[node]}:00:00Z"


def unix(node):
    return 1_709_287_200 + 3_600 * HOURS[node]


def lines(header, row, nodes=HOURS):
    return "\n".join([*filter(None, [header]), *(row(node, PARENTS.get(node)) for node in nodes)]) + "\n"


def records(record):
    return [record(node, PARENTS.get(node)) for node in HOURS]


def thread(node):
    return {"id": node, "time": iso(node), "replies": [thread(v) for v, u in PARENTS.items() if u == node]}


TREES = {
    "pairs": lines(
        "infector_id,infectee_id,infector_onset,infectee_onset", lambda v, u: f"{u},{v},{iso(u)},{iso(v)}", PARENTS
    ),
    "numbered pairs, dates first": lines(
        "id,Onset (index),Index case,Onset (secondary),Secondary case",
        lambda v, u: f"{HOURS[v]},{iso(u)},{u},{iso(v)},{v}",
        PARENTS,
    ),
    "from and to": lines("from,to,from_date,to_date", lambda v, u: f"{u},{v},{iso(u)},{iso(v)}", PARENTS),
    "a case and its source": lines(
        "case_id,onset,source_id,source_onset", lambda v, u: f"{v},{iso(v)},{u},{iso(u)}", PARENTS
    ),
    "twin columns": lines("infectee,infector,onset.x,onset.y", lambda v, u: f"{v},{u},{iso(v)},{iso(u)}", PARENTS),
    "numbered columns": lines("case1,case2,onset1,onset2", lambda v, u: f"{u},{v},{iso(u)},{iso(v)}", PARENTS),
    "index and secondary": lines(
        "index,secondary,index_t,secondary_time", lambda v, u: f"{u},{v},{iso(u)},{iso(v)}", PARENTS
    ),
    "Twitter15": lines(
        "", lambda v, u: f"{[u or 'ROOT', '9', str(60.0 * HOURS.get(u, 0))]}->{[v, '9', str(60.0 * HOURS[v])]}", "bacdb"
    ),
    "DeepHawkes": "7\ta\t1709287200\t3\ta:0 a/b/c:7200 a/b:3600 a/d:10800\n",
    "tweets": lines(
        "user_id,id_str,created_at,in_reply_to_user_id,in_reply_to_status_id_str,reply_count",
        lambda v, u: f"u{v > 'b'},{v},{iso(v)},{f'u{u > chr(98)}' if u else ''},{u or ''},1",
    ),
    "replies and retweets": lines(
        "tweet_id,created_at,replied_to_id,retweeted_id",
        lambda v, u: f"{v},{iso(v)},{u if v == 'd' else ''},{u or '' if v != 'd' else ''}",
    ),
    "Reddit": lines(
        "author,id,parent_id,link_id,created_utc",
        lambda v, u: f"x,{v},{f't{3 if u == chr(97) else 1}_{u}' if u else ''},t3_a,{unix(v)}",
    ),
    "messages": lines("message_id,sender,reply_to,timestamp", lambda v, u: f"{v},Ann,{u or ''},{unix(v)}000"),
    "Weibo": json.dumps(records(lambda v, u: {"kids": [], "uid": 1, "parent": u, "mid": v, "t": unix(v)})),
    "Mastodon lines": lines(
        "", lambda v, u: json.dumps({"id": v, "account": {"id": 1}, "in_reply_to_id": u, "created_at": iso(v)})
    ),
    "Twitter API 2": json.dumps(
        {
            "meta": {"count": 4},
            "data": records(
                lambda v, u: {
                    "id": v,
                    "conversation_id": "a",
                    "created_at": iso(v),
                    "referenced_tweets": [{"type": "replied_to", "id": u}] if u else [],
                }
            ),
        }
    ),
    "Bluesky lines": lines(
        "",
        lambda v, u: json.dumps(
            {"uri": v, "record": {"createdAt": iso(v), "reply": u and {"root": {"uri": "a"}, "parent": {"uri": u}}}}
        ),
    ),
    "nested replies": json.dumps(thread("a"), indent=1),
    "records by id": json.dumps({v: {"parent": PARENTS.get(v), "time": iso(v)} for v in HOURS}),
    "pandas' columns": json.dumps(
        {
            "node": dict(enumerate(HOURS)),
            "parent": dict(enumerate(map(PARENTS.get, HOURS))),
            "time": dict(enumerate(map(iso, HOURS))),
        }
    ),
}


@pytest.mark.parametrize("content", TREES.values(), ids=TREES)
def test_every_format_gives_the_tree_with_each_nodes_own_time(read, content):
    (tree,) = read.cascades(content)
    assert tree.parents == PARENTS
    hours = {node: (time - tree.times["a"]) * tree.clock.unit / 3_600 for node, time in tree.times.items()}
    assert hours == pytest.approx(HOURS)


def test_posts_can_be_read_as_their_authors(read):
    content = json.dumps(records(lambda v, u: {"post": v, "by": v.upper(), "re": u, "at": unix(v)}))
    assert read.cascades(content, columns={"node": "post", "parent": "re", "step": "at"})[0].parents == PARENTS
    content = lines("id,author,parent_id", lambda v, u: f"{v},{v.upper()},{u or ''}")
    assert read.cascades(content, columns={"node": "author"})[0].parents == {"B": "A", "C": "B", "D": "A"}


def test_paths_make_a_tree_a_line_and_keep_those_who_only_passed_it_on(read):
    first, second = read.cascades("1 a 2016 2 a:0 a/b/c:5\nnonsense\n2 b 2016 1 b:0\n")
    assert (first.parents, first.undated, second.steps) == ({"b": "a", "c": "b"}, {"b"}, {"b": 0})
    assert "Line 2, 'nonsense'" in read.notices


def test_a_tree_of_names(read):
    assert read.cascades('{"a": {"b": {"c": []}, "d": []}}')[0].parents == PARENTS


def test_json_lines_survive_a_broken_line(read):
    content = (
        '{"user": "a", "time": "2024-03-01T10:00Z"}\n{"user": "x", "ti\n\n{"user": "b", "time": "2024-03-01T11:00Z"}'
    )
    assert read.observation(content) == {"a": 0, "b": 1}
    assert "Line 2" in read.notices


WIDE = {
    "years": "country,x,y\na,2001,2011\nb,2002,\nc,2003,2010\n",
    "dates, with an index": ",school,x,y\n0,a,2024-01-01,2024-02-02\n1,b,2024-01-02,NA\n2,c,2024-01-03,2024-02-01\n",
    "two names": "state,code,x,y\na,A,2001,2011\nb,B,2002,\nc,C,2003,2010\n",
    "steps": "node,x,y\na,0,1\nb,1,never\nc,2,0\n",
    "a row a cascade": "cascade,a,b,c\nx,0,1,2\ny,1,,0\n",
    "JSON": '{"x": {"a": 0, "b": 1, "c": 2}, "y": {"a": 1, "c": 0}}',
}


@pytest.mark.parametrize("content", WIDE.values(), ids=WIDE)
def test_a_node_by_cascade_table(read, content):
    assert read.cascades(content) == [Cascade("x", {"a": 0, "b": 1, "c": 2}), Cascade("y", {"c": 0, "a": 1})]


def test_one_column_of_a_wide_table_can_be_chosen(read):
    assert read.observation(WIDE["years"], columns={"step": "y"}) == {"c": 0, "a": 1}


FUZZED = TREES | WIDE | {
    "periods": "id,week,ward\na,2023-W52,x\nb,202401,y\nc,2024-Q1,\n",
    "durations": "id,time\na,PT1H\nb,\"1 day, 2:00:00\"\nc,23:30\n",
    "parts": "id,year,month,day,ill\na,2024,1,2,yes\nb,2024,2,3,no\n",
    "zones": "id,time\na,Fri Mar 01 2024 12:00:00 GMT+0200\nb,45292\nc,01MAR2024:10:00:00\n",
    "export": "cascade,node,parent,step,date,reported,clock,ward\nx,a,,0,2024-03-01,2024-03-02,"
    "dated unit=86400s resolution=1 step=7,B\nx,b,a,1,2024-03-08,,,\n",
    "facts": "id,onset,infector,imported,exposure_start,exposure_end,isolated,sampled\n"
    "a,2024-03-01,,yes,,,2024-03-04,2024-03-02\nb,,a,no,2024-03-02,2024-03-03,,2024-03-09\n",
    "tests": "id,date,result\na,2024-03-01,positive\nb,2024-03-01,negative\nb,2024-03-09,positive\n",
    "exported facts": "node,step,date,not_before,spreads_until,known_parent,ruled_out_parents,clock\n"
    'a,0,2024-03-01,,2024-03-02,,,dated unit=86400s resolution=1 step=7\nb,1,2024-03-08,2024-03-02,,a,"[""c""]",\n',
    "rings": 'id,infector,generation\na,b,0\nb,a,1\nc,"a, b",2\n',
}  # fmt: skip
SPLINTERS = [
    *"\n\t ,;/:\"'[]{}-.0W",
    "",
    "",
    "9" * 30,
    "1e999",
    "NA",
    "never",
    "null",
    "[]",
    "{}",
    "²",
    "٣",
    "24:00",
    "a",
]


def mangled(content, generator):
    for _ in range(generator.choice([1, 1, 2, 4])):
        start = generator.randint(0, len(content))
        stop = start + generator.choice([0, 1, 1, 4, 12, len(content)])
        content = content[:start] + generator.choice([*SPLINTERS, content[start:stop] * 2]) + content[stop:]
    return content


@pytest.mark.parametrize("name", FUZZED)
def test_a_mangled_file_is_read_or_refused(read, name):
    generator = random.Random(name)
    assert read.cascades(FUZZED[name])
    for _ in range(20):
        with contextlib.suppress(InputError):
            assert all(cascade.sources for cascade in read.cascades(mangled(FUZZED[name], generator)))

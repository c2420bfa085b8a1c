"""A network that we export loads back whole."""

import pytest

from cascinfer import InputError
from cascinfer.io.writers import graph_csv

STAYS = b"id,home,ward,start,end\na,H,W,1,5\nb,H,W,4,\nc,J,W,8,19\nd,J,,,\nlone,K,,,\n"
LOG = "from,to,start,end,count\na,b,2024-05-01,2024-05-02,3\na,b,2024-05-13,,2\nc,b,,,4\nd,,,,\n"


def facts(graph, read):
    ties, guess, contacts = graph.ties, graph.guess, graph.contacts
    return {
        "edges": (graph.names, [column.tolist() for column in graph.edges()]),
        "contacts": contacts and (read.contacts_of(graph), contacts.first.tolist(), contacts.clock),
        "ties": ties and (ties.kinds, ties.of_arc.tolist()),
        "guess": guess and [None if guess.strength is None else guess.strength.tolist()],
    }


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("a,b\nc,b\n", {}),
        ("a,b,3\nc,b,4\n", {}),
        ("a,b\nc,b\n", {"probabilities": "in-degree"}),
        (LOG, {}),
        (LOG, {"undirected": True, "probabilities": 0.3}),
        ("from,to,time,p\na,b,2024-05-01 10:07:03,0.5\na,b,2024-05-01 11:00:00,0.1\n", {}),
        ("a b 1700000000123\na b 1700000000456\n", {}),
        ("from,to,hour\na,b,-0.25\n", {}),
        ("from,to,month\na,b,2024-03\nb,c,2024-05\n", {}),
        (STAYS, {"groups": ["home", "ward"]}),
        ("from,to,t\na,d,3\n", {"nodes": STAYS, "groups": ["ward"]}),
    ],
)
def test_everything_comes_back(read, content, options):
    graph = read.graph(content, **options)
    assert facts(read.graph(graph_csv(graph)), read) == facts(graph, read)
    assert "not used" not in read.notices.casefold()


def test_given_probabilities_need_three_columns(read):
    assert graph_csv(read.graph("a,b,0.5\n")) == b"source,target,probability\na,b,0.5\n"


def test_an_export_can_be_read_with_options_and_edited(read):
    saved = graph_csv(read.graph(LOG))
    assert b"a,b,0.5555555555555556,2024-05-01,2024-05-02,3,5," in saved
    turned = read.graph(saved, reverse=True)
    assert (list(read.contacts_of(turned)), turned.guess.strength.tolist()) == (["b>a", "b>c"], [5, 4])
    assert read.graph(saved, probabilities=0.1).guess is None
    assert read.graph(saved.replace(b"true", b"false")).guess is None

    respelled = saved.replace(b"2024-05-01", b"1/5/2024").replace(b"2024-05-02", b"2/5/2024")
    assert read.contacts(respelled.replace(b"2024-05-13", b"13/5/2024")) == read.contacts(saved)
    assert read.graph(saved.replace(b"{", b"")).guess is None
    assert "lost or damaged" in read.notices
    with pytest.raises(InputError, match="Line 2: 'contact_strength' is '-3'"):
        read.graph(saved.replace(b",3,5,", b",-3,5,"))
    with pytest.raises(InputError, match="must name kinds from 1 to 2"):
        read.graph(graph_csv(read.graph(STAYS, groups=["home", "ward"])).replace(b"1+2", b"1+9"))

"""Any file that says who got it from whom gives the network of those links."""

import json
from math import inf

import pytest

from cascinfer import InputError

CHAIN = {("1", "2"), ("2", "3")}


@pytest.mark.parametrize(
    "content",
    [
        "case_id,generation,onset,infector,source\n1,1,2024-05-01,,\n2,2,2024-05-03,1,wake\n3,3,2024-05-09,2,other\n",
        "source,target,infector,case_id\nwork,home,,1\nschool,shop,1,2\nwork,home,2,3\n",
        "cascade,node,parent,step\nx,1,,0\nx,2,1,1\ny,2,,0\ny,3,2,1\n",
        "id,infected_by\n1,-1\n2,1\n3,2\n",
        "7\t1\t1464710400\t3\t1:0 1/2:30 1/2/3:80\n",
        "['ROOT', 'ROOT', '0.0']->['1', '9', '0.0']\n['1', '9', '0.0']->['2', '9', '1.0']\n"
        "['2', '9', '1.0']->['3', '9', '2.5']\n",
        json.dumps([{"id": "1", "in_reply_to_id": None}, *({"id": v, "in_reply_to_id": u} for u, v in sorted(CHAIN))]),
        json.dumps({"id": "1", "replies": [{"id": "2", "replies": [{"id": "3", "replies": []}]}]}),
    ],
)
def test_its_links_are_the_edges(read, content):
    graph = read.graph(content)
    assert "only its recorded links" in read.notices
    assert (set(graph.to_networkx().edges), graph.names, graph.contacts) == (CHAIN, ("1", "2", "3"), None)


def test_every_listed_parent_is_an_edge_and_a_lone_case_is_a_node(read):
    network = read.graph("case,infector\na,\nb,a\nc,a\nc,z\nd,b; c\ne,unknown\n").to_networkx()
    assert {u + v for u, v in network.edges} == {"ab", "ac", "zc", "bd", "cd"}
    assert set(network) == set("abcdez")
    assert "Made no edge from the parent in 1 row, such as 'unknown'" in read.notices


def test_cases_without_parents_point_to_groups(read):
    with pytest.raises(InputError, match="not a network") as refusal:
        read.graph("case,onset,infector\na,2024-05-01,\nb,2024-05-03,\n")
    assert refusal.value.option == "groups"


def test_the_dates_of_cases_are_named_and_those_of_contacts_are_kept(read):
    rows = "b,a,2024-05-01\nc,a,2024-05-03\n"
    assert read.contacts("id,source_case,onset\n" + rows) == {"a>b": [], "a>c": []}
    assert "'onset' are the nodes' own" in read.notices
    found = read.contacts("id,source_case,last_contact\n" + rows)
    assert found == {"a>b": [(-inf, "2024-05-01", 1)], "a>c": [(-inf, "2024-05-03", 1)]}

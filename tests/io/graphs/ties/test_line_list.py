import itertools
import math
import random

import pytest

from cascinfer import InputError
from cascinfer.io.cascades.formats import parse_cascade_file
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.graphs.line_list import propose_ties

CASES = """case_id,onset,household,ward,age_group,x,y
Ann,2024-03-01,h1,A,adult,0,0
Bob,2024-03-05,h1,,child,0,0
Cy,2024-03-09,h2,A,child,10,0
Di,2024-03-12,NA,B,adult,500,0
Eve,,NA,,adult,,
"""


def pairs_by_kind(graph):
    tails, heads, _ = graph.edges()
    assert graph.ties.of_arc.all()
    return {
        kind: {
            (graph.names[tail], graph.names[head])
            for tail, head, bits in zip(tails, heads, graph.ties.of_arc, strict=True)
            if bits >> bit & 1
        }
        for bit, kind in enumerate(graph.ties.kinds)
    }


def among(*groups):
    return {pair for group in groups for pair in itertools.permutations(group.split(), 2)}


def test_groups_and_distances_are_kinds_of_tie(read):
    graph = read.graph(CASES, groups=["household", "ward"], position=["x", "y"])
    assert pairs_by_kind(graph) == {
        "same household": among("Ann Bob"),
        "same ward": among("Ann Cy"),
        "within a distance of 10": among("Ann Bob Cy"),
        "anyone else": among("Ann Bob Cy Di Eve"),
    }
    assert "No position is given for 1 node, so it ties them to nobody: 'Eve'" in read.notices
    assert graph.probability("Ann", "Bob") > graph.probability("Bob", "Cy") > graph.probability("Bob", "Di")
    assert graph.attributes["household"] == {"Ann": "h1", "Bob": "h1", "Cy": "h2"}
    assert "onset" not in graph.attributes
    assert set(graph.names) == set(read.observation(CASES).reached) | {"Eve"}


def test_a_node_may_be_in_several_groups(read):
    graph = read.graph("pupil,club\na,chess\na,choir\nb,chess\nc,choir\nd,chess; choir\ne,golf\n", groups="club")
    assert pairs_by_kind(graph)["same club"] == among("a b d", "a c d")


def test_a_big_group_is_a_kind_of_its_own(read):
    rooms = [0] * 20 + [1] * 12 + [2, 2, 3, 3]
    graph = read.graph("id,class\n" + "".join(f"p{n},{room}\n" for n, room in enumerate(rooms)), groups=["class"])
    sizes = {kind: len(pairs) for kind, pairs in pairs_by_kind(graph).items()}
    assert sizes == {"same class (0)": 380, "same class (1)": 132, "same class (any other)": 4, "anyone else": 1260}


def test_the_node_column_can_be_chosen(read):
    graph = read.graph("id,nick,team\n1,a,t\n2,b,t\n", groups=["team"], columns={"node": "nick"})
    assert graph.names == ("a", "b")


def haversine(here, there):
    (lat1, lon1), (lat2, lon2) = map(math.radians, here), map(math.radians, there)
    half = math.sin((lat2 - lat1) / 2) ** 2 + math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    return 2 * 6_371_009 * math.asin(math.sqrt(half))


def test_degrees_become_metres_even_across_the_date_line(read):
    draw = random.Random(0).uniform
    places = {f"n{n}": (draw(64.99, 65.01), (draw(179.98, 180.02) + 180) % 360 - 180) for n in range(80)}
    rows = "".join(f"{node},{lon},{lat}\n" for node, (lat, lon) in places.items())
    kinds = pairs_by_kind(read.graph("id,Lng,Lat\n" + rows + "lost,0,0\n", position=["Lng", "Lat"]))
    assert "'lost'" in read.notices
    del kinds["anyone else"]
    assert len(kinds) == 3
    for kind, pairs in kinds.items():
        _, radius, unit = kind.split()
        metres = float(radius) * {"m": 1, "km": 1000}[unit]
        assert pairs == {
            (u, v) for u, v in itertools.permutations(places, 2) if haversine(places[u], places[v]) <= metres
        }


@pytest.mark.parametrize("cell", ["95", "#REF!"])
def test_one_bad_position_is_set_aside(read, cell):
    graph = read.graph(f"id,lat,lon\na,1,2\nb,{cell},2\nc,1,2\n", position=["lat", "lon"])
    assert pairs_by_kind(graph)["at the same place"] == among("a c")
    assert f"Line 3: 'lat' is '{cell}', which cannot be a latitude" in read.notices


def test_a_long_list_gets_few_edges_and_leaves_nobody_out(read):
    rows = [f"{n},{n % 40},{n // 40}" for n in range(1000)] + [f"t{n},7,7" for n in range(1000)] + ["far,9000,9000"]
    graph = read.graph("id,x,y\n" + "\n".join(rows), position=["x", "y"])
    assert graph.out.degree.min() >= 5
    assert graph.out.degree.max() < 400
    assert "only to its 60 nearest" in read.notices


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("id,town\n" + "".join(f"{n},Ely\n" for n in range(10_000)), {"groups": ["town"]}, "5,000,000.*'Ely'.*10,000"),
        (CASES, {"groups": ["school"]}, "no column 'school'"),
        (CASES, {"position": ["x"]}, "two columns"),
        ("id,team\na,1\nb,2\n", {"groups": ["team"]}, "tie nobody"),
        ("id,x,y\na,near,2\nb,far,2\n", {"position": ["x", "y"]}, "Line 2.*cannot be a position"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read.graph(content, **options)


def test_columns_are_proposed_by_their_names_and_values():
    proposal = propose_ties(parse_cascade_file(CASES.encode(), CascadeOptions()))
    assert (proposal.groups, proposal.position) == (("household", "ward"), ("x", "y"))
    assert proposal.possible_groups == ("household", "ward", "age_group")
    assert not propose_ties(parse_cascade_file(b"node,step,sex\na,0,f\nb,1,f\n", CascadeOptions()))

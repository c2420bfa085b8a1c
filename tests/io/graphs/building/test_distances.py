import pytest

from cascinfer import InputError

APART = {"ab": 90, "ac": 1, "bc": 91}
MOLTEN = "".join(f"{u}\t{v}\t{APART.get(u + v, APART.get(v + u, 0))}\n" for u in "abc" for v in "abc")


@pytest.mark.parametrize(
    "content",
    [
        "snp-dists 0.8\ta\tb\tc\na\t0\t90\t1\nb\t90\t0\t91\nc\t1\t91\t0\n",
        MOLTEN,
        "from,to,snps\nb,a,90\nc,a,1\nc,b,91\n",
        "sample1,sample2,mismatches\na,b,90\nb,a,90\na,c,1\nb,c,91\n",
    ],
)
def test_nearer_is_likelier_both_ways(read, content):
    near = {(u, v): 1 / (1 + apart) for pair, apart in APART.items() for u, v in (pair, pair[::-1])}
    shares = {(u, v): near[u, v] / sum(near[edge] for edge in near if edge[1] == v) for u, v in near}
    assert read.edges(content) == pytest.approx(shares)
    assert "91 apart are linked, unless you set a greatest distance (max_distance)" in read.notices

    graph = read.graph(content, max_distance=12)
    assert (graph.names, list(read.contacts_of(graph))) == (("a", "b", "c"), ["a>c", "c>a"])
    assert "with a distance above 12" in read.notices


@pytest.mark.parametrize("content", ["a,b,90\na,c,1\nb,c,91\n", MOLTEN.replace("91", "900")])
def test_a_notice_asks_where_nothing_shows_that_they_are_distances(read, content):
    edges = read.edges(content)
    assert "these may be distances" in read.notices
    assert edges["b", "c"] > edges["a", "c"]


def test_the_user_can_deny_it(read):
    edges = read.edges(MOLTEN, distances=False)
    assert edges["b", "c"] == pytest.approx(91 / 92)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("from,to,date,km\na,b,2024-05-01,4\n", {}),
        ("infector,infectee,snps\na,b,4\n", {}),
        ("from,to,km\na,b,4\n", {"undirected": False}),
    ],
)
def test_a_link_with_a_direction_keeps_it(read, content, options):
    assert list(read.edges(content, **options)) == [("a", "b")]


def test_a_greatest_distance_needs_distances(read):
    with pytest.raises(InputError, match="No column of distances"):
        read.graph("from,to\na,b\n", max_distance=3)
    with pytest.raises(InputError, match="max_distance is -1"):
        read.graph("from,to,km\na,b,4\n", max_distance=-1)

"""Files that can be read in a way that makes no sense."""

import pytest

from cascinfer import InputError


def spelled(edges):
    return {f"{u}>{v}:{p:.3g}".replace(" ", "") for (u, v), p in edges.items()}


@pytest.mark.parametrize(
    ("content", "options", "edges", "notice"),
    [
        ('"id","infector","onset"\n"a",NA,2024-01-01\n"b","a",2024-01-05\n', {}, "a>b:1", "only its recorded links"),
        ("id,infector\na,NA\nb,a\nc,unknown\n", {"columns": {"source": "infector", "target": "id"}}, "a>b:1", "2 rows"),
        ('"from","to"\nNA,"a"\n"a","NA"\n', {}, "a>NA:1", "no edge"),
        ('"from" "to"\nNA "a"\n"a" "b"\n', {}, "a>b:1", "no edge"),
        ("from,to\nNA,a\na,b\n", {}, "NA>a:1 a>b:1", "may stand for a missing value"),
        ("from,to\nNA,1\n1,2\n", {}, "NA>1:1 1>2:1", "Line 2: 'NA' may stand for a missing value"),
        ("source,target,weight\na,b,0.5\nc,,0.5\n", {}, "a>b:0.5", "Line 3: 'target' is empty"),
        ("from,to\n1.2E+17,b\n", {}, "1.2E+17>b:1", "Line 2 has the id '1.2E+17'. A spreadsheet"),
        ("from,to\n123456789012345000,x\n987654321098765000,y\n", {}, None, "spreadsheet"),
        ("1 3 10\n1 3 30\n2 3 50\n", {}, "1>3:0.5 2>3:0.5", "looks like times"),
        ("1 3 10\n1 3 30\n1 3 31\n2 3 50\n", {"probabilities": "strength"}, "1>3:0.75 2>3:0.25", "as often as"),
        ("".join(f"{u} z {t}\n" for u in "ab" for t in range(5, 90, 7)), {}, "a>z:0.5 b>z:0.5", "looks like times"),
        ("20 1 3\n40 1 3\n60 1 2\n80 2 3\n", {}, "1>3:0.5 2>3:0.5 1>2:1", "'column 2' as the source"),
        ("".join(f"{n} z {60 * n}\n" for n in range(8)), {}, None, "looks like times"),
        ("id,infected_by\n1,0\n2,1\n", {}, "1>2:1", "no edge"),
        ("parent,child\n0,1\n", {}, "0>1:1", ""),
        ("case,source\na,NA\nb,a\n", {}, "a>b:1", "no edge"),
        ("Edge,,Details,\nGiver,Taker,Calls,Note\na,c,3,x\nb,c,1,y\n", {}, "a>c:0.75 b>c:0.25", "two rows"),
        ("Ends,,weight\nfrom,to,\na,b,0.5\n", {}, "a>b:0.5", "two rows"),
        ("source,target,weight\nQuelle,Ziel,Gewicht\na,b,0.5\n", {}, "a>b:0.5", "header among the edges"),
        ("a pp b c\nb pp d e\n", {}, "a>b:1 a>c:1 b>d:1 b>e:1", "SIF"),
        ("a c 1999\nb c 2021\n", {}, "a>c:0.5 b>c:0.5", "looks like times"),
        ("1 3 6\n2 3 1\n1 3 1\n", {}, "1>3:0.875 2>3:0.125", "strength"),
        ("giver,taker,delay,cluster\na,c,9,2\nb,c,1,2\n", {}, "a>c:0.5 b>c:0.5", "no weights"),
        ("from,to,dist_km\na,c,1\nb,c,5\n", {}, "a>c:0.75 b>c:0.25 c>a:1 c>b:1", "read as a distance"),
        ("giver,taker,snps\na,c,1\nb,c,3\n", {"distances": False}, "a>c:0.25 b>c:0.75", "strength"),
        ("a,c,0\nb,c,2\n", {"distances": True}, "a>c:0.667 b>c:0.333 c>a:1 c>b:1", "read as a distance"),
        (",a,b,c\na,0,2,9\nb,2,0,7\nc,9,7,0\n", {}, None, "may be distances"),
        (",a,b,c\na,,,\nb,2,,\nc,9,7,\n", {}, None, "may be distances"),
        (",a,b,c\na,0,0,2\nb,0,0,2\nc,2,2,0\n", {"distances": True},
         "a>b:0.667 c>b:0.333 b>a:0.667 c>a:0.333 a>c:0.5 b>c:0.5", "read as a distance"),
        (",a,b,c\na,,,\nb,0,,\nc,2,2,\n", {"distances": True},
         "a>b:0.667 c>b:0.333 b>a:0.667 c>a:0.333 a>c:0.5 b>c:0.5", "read as a distance"),
        ("Source,Target,Type\na,b,Ungerichtet\nc,d,Gerichtet\n", {}, "a>b:1 b>a:1 c>d:1", ""),
        ("Source,Target,Type\na,b,Non orientée\nc,d,No dirigida\n", {}, "a>b:1 b>a:1 c>d:1 d>c:1", ""),
        ("Source,Target,Type\na,b,Undirected\nc,d,Sideways\n", {}, "a>b:1 b>a:1 c>d:1", "Line 3: 'Sideways'"),
        ("Source,Target,Type\na,b,Suuntaamaton\n", {}, "a>b:1", "neither directed nor undirected"),
        ("source,target,undirected\na,b,true\nc,d,false\n", {}, "a>b:1 b>a:1 c>d:1", ""),
        ("source,target,probability,weight\na,b,,0.5\n", {}, "a>b:0.5", "is 'weight', and not 'probability'"),
        ("source,source_name,target\n1,a,2\n", {}, "1>2:1", "is 'source', and not 'source_name'"),
        ("source,target,w\na,b,0.5\nFrom,To,Weight\nb,c,0.5\n", {}, "a>b:0.5 b>c:0.5", "Line 3, 'From, To, Weight'"),
        ("source,target\nSender,Receiver\na,b\n", {}, "a>b:1", "header among the edges"),
        ("People,,Tie\nfrom,to,weight\na,b,0.5\nb,c,0.5\n", {}, "a>b:0.5 b>c:0.5", ""),
        ("Source,,Target,\nid,age,id,age\na,3,b,4\nb,4,c,5\n", {}, "a>b:1 b>c:1", "two rows"),
        ("from,to\na,b\nb,c\nc,d;e;0.5\n", {}, None, "Line 4: 'd;e;0.5' looks like a piece of a record"),
        ("(1, 1) (1, 2)\n(1, 2) (2, 2)\n", {}, "(1,1)>(1,2):1 (1,2)>(2,2):1", "brackets"),
        ("(1, 1)\t(1, 2)\t0.5\n", {}, "(1,1)>(1,2):0.5", ""),
        ("a pp b c\nb pd d\ne\n", {}, "a>b:1 a>c:1 b>d:1", "SIF"),
        ("user,friend,date\na,x,2024-01-01\nb,y,2024-01-01\nc,z,2024-01-02\n", {}, "a>x:1 b>y:1 c>z:1", ""),
    ],
)  # fmt: skip
def test_read_rightly_or_named(read, content, options, edges, notice):
    found = spelled(read.edges(content, **options))
    assert notice in read.notices
    assert edges is None or found == set(edges.split())


def test_a_doubt_goes_once_the_user_has_answered(read):
    read.graph(",a,b,c\na,0,2,9\nb,2,0,7\nc,9,7,0\n", distances=False)
    assert "may be distances" not in read.notices


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,onset,ward\na,2024-01-01,x\nb,2024-01-02,x\nc,2024-01-02,y\n", "list of cases.*groups"),
        ("# a\nb 0.5\nc 0.1\n# b\nc 1\n", "LGL"),
        ("# 1\n2\n3\n# 2\n3\n", "LGL"),
        ("(a,(b,c)d)e;\n", "Newick"),
        ("((a:1,b:2):3,\n(c:1,d:1):2);", "Newick"),
        ('[{"iteration": 0, "status": {"1": 1}}]', "NDlib"),
        ('{"a": {"x": 1}, "b": {"x": 2}}', "nested objects"),
        ("((0, 0), (0, 1))\n((0, 1), (1, 1))\n", "piece of a record"),
        ("[0, 0] [0, 1]\n[0, 1] [1, 1]\n", "piece of a record"),
        ("a: [b, c]\nb: [c]\n", "piece of a record"),
        ("#a\nb 0.5\n#b\nc 0.2\n", "Line 2: '0.5'"),
        ("3\na 0 0.1 0.3\nb 0.1 0 0.2\nc 0.3 0.2 0\n", "PHYLIP"),
        ("*Partition p\n*Vertices 2\n1\n2\n", "holds no network"),
    ],
)
def test_other_formats_are_refused_by_name(read, content, message):
    with pytest.raises(InputError, match=message):
        read.graph(content)


def gexf(edges):
    return f"""<gexf><graph defaultedgetype="directed" mode="dynamic"><attributes class="edge">
    <attribute id="w" title="weight"/></attributes><edges>{edges}</edges></graph></gexf>"""


@pytest.mark.parametrize(
    ("content", "edges", "notice"),
    [
        (gexf('<edge source="a" target="b" weight="1"><attvalues><attvalue for="w" value="0.4" end="2"/>'
              '<attvalue for="w" value="0" start="3"/></attvalues></edge>'), "a>b:0.4", "changes over time"),
        ('<graphml><graph edgedefault="undirected"><node id="g"><graph edgedefault="directed">'
         '<edge source="a" target="b"/></graph></node><edge source="c" target="d"/></graph></graphml>',
         "a>b:1 c>d:1 d>c:1", ""),
        ('<graphml><graph edgedefault="directed"><edge source="a" target="b"/></graph>'
         '<graph edgedefault="undirected"><edge source="c" target="d"/></graph></graphml>',
         "a>b:1 c>d:1 d>c:1", "2 graphs"),
        ('{"edges":[{"source":"a","target":"b"},{"source":"c","target":"d","undirected":true}]}',
         "a>b:1 c>d:1 d>c:1", ""),
        ('{"elements":[{"data":{"id":"e","source":"a","target":"b"}},{"data":{"id":"a"}}]}', "a>b:1", ""),
        ('[{"group":"nodes","data":{"id":"a"}},{"data":{"source":"a","target":"b"}}]', "a>b:1", ""),
        ('{"graphs":[{"directed":false,"edges":[{"source":"a","target":"b"}]}]}', "a>b:1 b>a:1", ""),
        ('{"from":"a","to":"b"}\n{"from":"b","to":"c"}\n', "a>b:1 b>c:1", ""),
        ('[\n["a","b"],\n["b","c"]\n]', "a>b:1 b>c:1", ""),
        ('{"a":["b"],"b":["c"]}', "a>b:1 b>c:1", "adjacency list"),
        ("*Vector v\n*Vertices 2\n0.5\n0.1\n*Network n\n*Vertices 2\n*Arcs\n1 2 0.5\n", "1>2:0.5", ""),
        ("*Vertices 3\n*Arcs\n1 3 1.000\n2 3 1\n", "1>3:0.5 2>3:0.5", "no weights"),
        ("%%MatrixMarket matrix coordinate unsigned-integer general\n3 3 2\n1 3 3\n% a remark\n2 3 1\n",
         "1>3:0.75 2>3:0.25", ""),
    ],
)  # fmt: skip
def test_specifications(read, content, edges, notice):
    assert spelled(read.edges(content)) == set(edges.split())
    assert notice in read.notices

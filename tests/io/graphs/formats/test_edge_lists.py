import bz2
import gzip
import io
import lzma
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from cascinfer import InputError

EDGES = {("Ann", "Bill"): 0.7, ("Ann", "José"): 0.25, ("José", "007"): 0.5, ("007", "7"): 0.125, ("Bill", "NA"): 0.07}
ROWS = [(u, v, p) for (u, v), p in EDGES.items()]
FRAME = pd.DataFrame(ROWS, columns=["source", "target", "probability"])


def lines(pattern, header=None):
    body = [
        pattern.format(u=u, v=v, p=p, comma=str(p).replace(".", ","), percent=round(p * 100, 1), i=i, n=i + 1)
        for i, (u, v, p) in enumerate(ROWS)
    ]
    return "\n".join([header, *body] if header else body) + "\n"


def zipped(**members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def by_networkx(write, **options):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from((u, v, np.float64(p)) for u, v, p in ROWS)
    write(graph, file := io.BytesIO(), **options)
    return file.getvalue()


CLEAN = lines("{u},{v},{p}", "source,target,probability")
SPELLINGS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "one stray cp1252 byte": CLEAN.encode().replace("é".encode(), b"\xe9", 1),
    "accents stored apart": CLEAN.replace("é", "e\u0301", 1),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "CR CR LF": CLEAN.replace("\n", "\r\r\n"),
    "no final newline": CLEAN.strip(),
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "zip with a readme": zipped(edges=CLEAN, README="About this"),
    "semicolons and decimal commas": lines("{u};{v};{comma}", "Quelle;Ziel;Wahrscheinlichkeit"),
    "semicolons and decimal commas, no header": lines("{u};{v};{comma}"),
    "quoted decimal commas": lines('{u},{v},"{comma}"', "source,target,p"),
    "spaces and decimal commas": lines("{u} {v} {comma}"),
    "percentages": lines("{u},{v},{percent}%", "source,target,probability"),
    "percent in the header": lines("{u},{v},{percent}", "source,target,Probability (%)"),
    "exponents": lines("{u},{v},{p:.3E}"),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", "|"),
    "aligned": lines("  {u:8}{v:>8}   {p} "),
    "spaces and tabs": lines("{u} \t{v} {p}"),
    "Markdown": "```\n" + lines("| {u} | {v} | {p} |", "| from | to | weight |\n|---|:--|--:|") + "```\n",
    "stray spaces": lines(" {u} , {v}\xa0, {p} ", " Source , TARGET , Probability "),
    "spaces round quotes": lines('"{u}" , "{v}" , {p}', "source,target,p"),
    "synonyms in another order": lines("{p},{v},{u}", "Edge weight,ToNodeId,FromNodeId"),
    "unfamiliar header": lines("{u},{v},{p}", "giver,taker,closeness"),
    "title and blank rows": "My network\nExported:,2024-03-01\n\n"
    + CLEAN.replace("\nJosé", "\n\n,,\n  \nJosé")
    + ",,\n",
    "title padded by Excel": "My network,,\n,,\n" + lines("{u},{v},{p}"),
    "title above spaces": "Who passed it from whom to whom\n" + lines("{u} {v} {p}"),
    "separator line": "sep=;\n" + CLEAN.replace(",", ";"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "trailing separators on the data only": lines("{u},{v},{p},", "source,target,probability"),
    "units row": CLEAN.replace("probability\n", "probability\n,,(0-1)\n"),
    "totals row": CLEAN + "Total,,1.645\n",
    "two files joined": CLEAN.replace("\nJosé", "\nsource,target,probability\nJosé"),
    "comments": "# a graph\n% more\n" + lines("{u} {v} {p} # seen once") + "# the end\n",
    "numpy header": lines("{p} {u} {v}", "# weight source target"),
    "pandas with its index": FRAME.to_csv(),
    "pandas with its index twice": FRAME.reset_index(names="Unnamed: 0").to_csv(),
    "pandas without column names": pd.DataFrame(ROWS).to_csv(),
    "pandas without column names or index": pd.DataFrame(ROWS).to_csv(index=False),
    "pandas without a header": FRAME.to_csv(header=False),
    "pandas to_string": FRAME.to_string(),
    "R write.csv": lines('"{n}","{u}","{v}",{p}', '"","from","to","weight"'),
    "R write.csv2": lines('"{n}";"{u}";"{v}";{comma}', '"";"V1";"V2";"V3"'),
    "R write.table": lines('"{n}" "{u}" "{v}" {p}', '"from" "to" "weight"'),
    "R write.table with tabs": lines("{n}\t{u}\t{v}\t{p}", "V1\tV2\tV3"),
    "Gephi": lines("{u},{v},Directed,{i},,,{p}", "Source,Target,Type,Id,Label,timeset,Weight"),
    "networkx": by_networkx(nx.write_edgelist),
    "networkx with commas": by_networkx(nx.write_edgelist, delimiter=","),
    "networkx weighted": by_networkx(nx.write_weighted_edgelist),
}


@pytest.mark.parametrize("content", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_gives_the_same_graph(read, content):
    assert read.edges(content) == pytest.approx(EDGES, abs=1e-15)
    assert read.graph(content).names == ("7", "007", "Ann", "Bill", "José", "NA")


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("a,b\nb,c\n", "a>b b>c"),
        ("u v\nv w\n", "u>v v>w"),
        ("Ann Bill", "Ann>Bill"),
        ("hero1,hero2\nThor,Loki\n", "Thor>Loki"),
        ("node1,node2\nnode2,node3\n", "node1>node2 node2>node3"),
        ("node_1,node_2\n5,6\n", "5>6"),
        ("user,friend\nAnn,Bill\n", "Ann>Bill"),
        ("source,a\na,sink\n", "source>a a>sink"),
        ("the,end\nfrom,to\nto,the\n", "the>end from>to to>the"),
        ("Ann Lee,Bill Ray\nBill Ray,Cy\n", "Ann_Lee>Bill_Ray Bill_Ray>Cy"),
        ("Ann Lee -> Bill\nBill → Cy\n", "Ann_Lee>Bill Bill>Cy"),
        ("1 -- 2\n2 <- 3\n3 <-> 4\n", "1>2 2>1 3>2 3>4 4>3"),
        ("a -> Room 2 0.5\nb -> c, 0.25\n", "a>Room_2 b>c"),
        ("A - B,C\nD - E,F\n", "A_-_B>C D_-_E>F"),
        ("[('a', 'b c'), (1, 2, 0.5)]", "a>b_c 1>2"),
        ("(1, 2)\n(2, 3)\n", "1>2 2>3"),
        ("# GMT\n0 1 2\n1 3\n2 3\n3\n", "0>1 0>2 1>3 2>3"),
        ("1: 2 3\n2: 3 4\n", "1>2 1>3 2>3 2>4"),
        ("0 1 2\n0 2 1\n0 3 3\n", "0>1 0>2 0>3"),
        ("1385982020 454 640 MP MP\n1385982020 1 939 PC PC\n", "454>640 1>939"),
        ('"2004-04-15 07:56:01" 1 2 190\n"2004-04-16 15:50:39" 3 4 20\n', "1>2 3>4"),
        ("1000000001 1000000002\n1000000002 1000000003\n", "1000000001>1000000002 1000000002>1000000003"),
        ("t,i,j\n20,1,2\n", "1>2"),
        ("year,exporter,importer,value\n2001,US,DE,5\n", "US>DE"),
        ("type,person1,person2\nfriend,a,b\n", "a>b"),
        ("who,whom,start,end\na,b,2001,2002\n", "a>b"),
        ("#node1\tnode2\tscore\nA\tB\t0.9\n", "A>B"),
        ("a,b,friend\nc,d,enemy\n", "a>b c>d"),
        ("0,1,0.5\n1,0,0.5\n1,2,0\n", "0>1 1>0"),
        ('"source,target"\n"a,b"\n', "a>b"),
        (f"{0:.18e} {1:.18e} {0.5:.18e}\n", "0>1"),
        (",a,b,Total\na,0,2,2\nb,0,0,0\nTotal,0,2,2\n", "a>b"),
        ("a\tpp\tb\nb\tpd\tc\n", "a>b b>c"),
        ('source,target\n"Lee, A.","B ""x"" C"\n', 'Lee,_A.>B_"x"_C'),
        ('source\ttarget\n"Weird Al" Y\tO"Neil\n', '"Weird_Al"_Y>O"Neil'),
        ('"Ann Lee" Bill\nBill "Cy D"\n', "Ann_Lee>Bill Bill>Cy_D"),
        ("source,target\n#metoo,Ann\n", "#metoo>Ann"),
        ("#a #b\n#b #c\n", "#a>#b #b>#c"),
        ("#a,b\nb,#c\n", "#a>b b>#c"),
        ("<b>x</b>,</script>\n</script>,=1+1\n", "<b>x</b>></script> </script>>=1+1"),
        ("3\n2\n1\t2\n2\t3\n", "1>2 2>3"),
        ("3 4\n1 2\n2 3\n3 1\n1 3\n", "1>2 2>3 3>1 1>3"),
        ("3 3 2\n1 2\n2 3\n", "1>2 2>3"),
        ("0,1\n1,2\n2,0\n\n0,2\n", "0>1 1>2 2>0 0>2"),
        ("source,target\n1,2.0\n2,3.0\n", "1>2 2>3"),
        ("1 2\t0.5\n2 3\t0.5\n", "1>2 2>3"),
        ("# Undirected graph\n1 2\n", "1>2 2>1"),
        ("# Directed graph, made from an undirected one\n1 2\n", "1>2"),
        ("Source,Target,Type\na,b,Undirected\nb,c,Directed\n", "a>b b>a b>c"),
        ("% sym unweighted\n% 2 3 3\n1 2 \n2 3 \n", "1>2 2>1 2>3 3>2"),
        ("% bip unweighted\n1 1\n", "L1>R1 R1>L1"),
        ("(0, 0) (0, 1) {}\n", "(0,_0)>(0,_1)"),
        ("id,source_name,target_name,year\n1,a,b,2001\n", "a>b"),
        (",0,1\n0,0,1\n1,1,2\n2,2,0\n", "0>1 1>2 2>0"),
    ],
)
def test_layouts_that_invite_a_misreading(read, content, edges):
    assert {f"{u}>{v}".replace(" ", "_") for u, v in read.edges(content)} == set(edges.split())


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        ("a,a\na,b\n", "1 self-loop"),
        ("a,b\na,b\na,b\n", "2 repeated edges"),
        ("a,b,0\nb,c,0.5\n", "1 edge with probability 0"),
        ("a,b,3\nb,c,1\n", "strength"),
        ("a,b\n", "1 / in-degree"),
        ("a,b,1\nb,c,1\n", "every edge certain"),
        ("1 2 1082040961\n2 3 1082155839\n", "looks like times"),
        ("source,target,calls\na,b,3\n", "Not used as a weight: 'calls'"),
        ("left,right\na,b\nb,c\n", "'left, right', was read as an edge"),
        ("follower,followee\na,b\n", "reversing"),
        ("source,target\nAnn,b\nann,b\n", "'Ann' and 'ann' look alike"),
        ("source,target\n#a,b\nb,c\n", "line 2, '#a,b', were read as data"),
        ("a b\n#b c\nc a\n", "line 2, '#b c', were read as comments"),
        ("source,target\na,b\nZed\n", "'Zed' (line 3)"),
        ("source,target\nJosé,b\n".encode("cp1252"), "read as cp1252: line 2 reads 'José,b'"),
    ],
)
def test_what_is_assumed_or_dropped_is_said(read, content, notice):
    read.graph(content)
    assert notice in read.notices


@pytest.mark.parametrize("pattern", ["{u} {v} {weight}", "{second} {u} {v}"])
def test_three_columns_of_whole_numbers(read, pattern):
    ring = [(u, (u + 1) % 30) for u in range(30)]
    content = "\n".join(pattern.format(u=u, v=v, weight=2 + u % 20, second=100 + 20 * u) for u, v in ring)
    assert set(read.edges(content)) == {(str(u), str(v)) for u, v in ring}


def test_a_clean_file_gives_no_notice(read):
    read.graph(CLEAN)
    assert read.notices == ""


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Иван Петров,Мария Сидорова,Ольга Иванова,Сергей Кузнецов", "cp1251"),
        ("张伟,王芳,李娜,刘洋,陈静,杨磊,赵敏,周杰", "gbk"),
        ("田中さくら,佐藤ひろし,鈴木ケン,高橋ゆき", "cp932"),
        ("김민준,이서연,박지훈,최수아", "cp949"),
        ("Müller,François,Søren,Peña", "cp1252"),
        ("Müller,François,René,Peña", "mac_roman"),
    ],
)
def test_legacy_encodings(read, names, encoding):
    content = "".join(f"hub,{name}\n" for name in names.split(",")).encode(encoding)
    assert set(read.graph(content).names) == {"hub", *names.split(",")}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("source,target,probability\n", "no rows"),
        ("source,target,probability\n\na,b,0.5\n,,\nb,c,1.5\n", r"Line 5 \('b' → 'c'\): 'probability' is 1.5"),
        ("source,target,p\na,b,-0.1\n", "Line 2.*between 0 and 1"),
        ("source,target,weight\na,b,1\nb,c,high\n", "Line 3: 'weight' is 'high', which is not a number"),
        ("source,target,weight\na,b,1\nb,c,\n", "Line 3: 'weight' is empty"),
        ("a b 1\nb c -1\n", "Line 2.*signed"),
        ("source,target,weight\na,,1\n", "Line 2: 'target' is empty"),
        ("source;target;weight\na;b;1,234\n", "Line 2.*decimals or thousands"),
        ("source,target,probability\n1,2,0,5\n2,3,0,25\n", "Line 2 has 4 fields"),
        ("source,target\na,b\nLee, A.,b\n", "Line 3 has 3 fields"),
        ('source,target\n"a,b\nb,c\n', "Line 2 opens a quote"),
        ('source,target\n"a,b\n"b",c\n', "Line 2 opens a quote"),
        ("0 1 2 3\n1 2\n2 3\n", "Line 1 has 4 fields"),
        ("Ann Lee Bill Ray\nCy Dunn Di Eve\n", "names with spaces"),
        ("Ann Lee Bill {}\n", "Line 1.*not two names"),
        ("node,step\nAnn,0\n", "not a network"),
        ("cascade,node,parent,step\n1,Ann,,0\n", "not a network"),
        ("Id,Label,Size\n1,Ann,3\n", "list of nodes"),
        ("Ann\nBill\n", "two or more columns"),
        ("1 First\n2 Second\n#\n1 2\n", "Trivial Graph Format"),
        ("digraph G {\na -> b\n}\n", "DOT"),
        ("dl n=3\nformat=edgelist1\ndata:\n1 2\n", "UCINET"),
        ("<!DOCTYPE html><html></html>", "HTML"),
        (b"\x80\x04\x95", "pickle"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Excel"),
        (gzip.compress(CLEAN.encode())[:-12], "incomplete"),
        (zipped(a=CLEAN, b=CLEAN), "holds 2 files"),
    ],
)
def test_refusals_name_the_cause_and_the_place(read, content, message):
    with pytest.raises(InputError, match=message):
        read.graph(content)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("a,b,0.5\n", {"reverse": True}, {("b", "a"): 0.5}),
        ("a,b,0.5\n", {"undirected": True}, {("a", "b"): 0.5, ("b", "a"): 0.5}),
        ("# undirected\na b 0.5\n", {"undirected": False}, {("a", "b"): 0.5}),
        ("a,b,-3\n", {"probabilities": 0.2}, {("a", "b"): 0.2}),
        ("a,b,0.1\n", {"scale": 5}, {("a", "b"): 0.5}),
        ("x,y,z\na,b,0.5\n", {"columns": {"source": "Y", "target": 1, "weight": None}}, {("b", "a"): 1}),
        ("node,step\na,b\n", {"columns": {"source": "node", "target": "step"}}, {("a", "b"): 1}),
        ("left,right\na,b\n", {"header": True}, {("a", "b"): 1}),
        ("from,to\n", {"header": False}, {("from", "to"): 1}),
        ("a:b\n", {"separator": ":"}, {("a", "b"): 1}),
        ("Łukasz,b\n".encode("cp1250"), {"encoding": "cp1250"}, {("Łukasz", "b"): 1}),
        ("a;c;1,000\nb;c;3\n", {"decimal": ","}, {("a", "c"): 0.25, ("b", "c"): 0.75}),
        ("a;c;1,000\nb;c;3,000\n", {"decimal": "."}, {("a", "c"): 0.25, ("b", "c"): 0.75}),
        ("a;c;1.000,0\nb;c;3.000\n", {}, {("a", "c"): 0.25, ("b", "c"): 0.75}),
        ("a;c;1 000\nb;c;3,000.0\n", {}, {("a", "c"): 0.25, ("b", "c"): 0.75}),
        ("% asym unweighted\n1 3 1 99\n2 3 1 99\n", {}, {("1", "3"): 0.5, ("2", "3"): 0.5}),
    ],
)
def test_options_and_weights(read, content, options, expected):
    assert read.edges(content, **options) == expected


@pytest.mark.parametrize(
    "options",
    [{"colour": 1}, {"columns": {"tail": "a"}}, {"columns": {"source": "nope"}},
     {"columns": {"source": 1, "target": 1}}, {"decimal": ";"}, {"separator": "ab"},
     {"probabilities": 2}, {"scale": 0}],
)  # fmt: skip
def test_bad_options_are_refused(read, options):
    with pytest.raises(InputError):
        read.graph(CLEAN, **options)

import gzip
import io
import zipfile

import pytest

import cascinfer
from cascinfer import InputError
from cascinfer.io import limits

EDGES = "".join(f"{node},{node + 1}\n" for node in range(50))
ENTITY = '<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a {}>]><graphml><graph><node id="&a;"/></graph></graphml>'


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (ENTITY.format('"lol"'), "Entities are not expanded"),
        (ENTITY.format('SYSTEM "secret.txt"'), "Entities are not expanded"),
        ("<graphml>" + "<a>" * 100_000, "nested deeper"),
        ('{"links":' + "[" * 100_000, "nested deeper"),
        ("graph [ " + "a [ " * 100_000, "nested deeper"),
        ("*Vertices 4000000000\n", "4,000,000,000 nodes"),
        ("%%MatrixMarket matrix coordinate real general\n4000000000 4000000000 1\n1 2 1\n", "4,000,000,000 nodes"),
        ("%%MatrixMarket matrix coordinate real general\n9 9 4000000000\n1 2 1\n", "4,000,000,000 edges"),
        ("%%MatrixMarket matrix array real general\n1000000 1000000\n1\n", "promises"),
        ("*Vertices 5000000\n*Arcs\n1 2\n", "declares 5,000,000 nodes"),
        ("%%MatrixMarket matrix coordinate pattern general\n5000000 5000000 1\n1 2\n", "declares 5,000,000 nodes"),
        ("%%MatrixMarket matrix coordinate pattern general\n11000000 12000000 1\n1 2\n", "23,000,000 nodes"),
        ("a," * 30_000, "30,001 columns"),
    ],
    ids=lambda value: value[:20],
)
def test_a_small_file_cannot_ask_for_much(read, content, message):
    with pytest.raises(InputError, match=message):
        read.graph(content)


def test_brackets_in_json_names_are_not_nesting(read):
    assert len(read.graph('[["a\\"' + "[" * 500 + '", "b"]]')) == 2


@pytest.mark.parametrize("limit", ["FILE_BYTES", "EDGES", "NODES"])
def test_sizes(read, monkeypatch, limit):
    assert read.graph(EDGES).edge_count == 50
    monkeypatch.setattr(limits, limit, 40)
    with pytest.raises(InputError, match="limit"):
        read.graph(EDGES)


def test_a_file_may_not_unpack_to_far_more_than_its_size(read, monkeypatch):
    monkeypatch.setattr(limits, "ALWAYS_UNPACKED_BYTES", 100)
    assert read.graph(gzip.compress(EDGES.encode())).edge_count == 50
    bomb = b"a,b\n" * 100_000
    with zipfile.ZipFile(zipped := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("edges.csv", bomb)
    for packed in (gzip.compress(bomb), gzip.compress(gzip.compress(bomb)), zipped.getvalue()):
        with pytest.raises(InputError, match="unpacks to more than"):
            read.graph(packed)


def test_a_path_that_cannot_be_read_is_named(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match=f"{path.name}: The file cannot be read"):
            cascinfer.read_graph(path)

"""One bad link does not cost the tree."""

import pytest

START = "id,infector\na,\nb,a\n"


def forest(read, content, **options):
    cascades = read.cascades(content, **options)
    return {node: cascade.parents.get(node) for cascade in cascades for node in cascade.steps}


@pytest.mark.parametrize("rows", ['c,"a, b"', "c,a;b", "c,a or b", "c,a/b", "c,\"['a', 'b']\"", "c,a b", "c,a\nc,b"])
def test_two_infectors_are_set_aside(read, rows):
    assert forest(read, f"{START}{rows}\nd,c\n") == {"a": None, "b": "a", "c": None, "d": "c"}
    assert "'c' has 2 parents, 'a', 'b'" in read.notices


def test_a_name_may_hold_a_comma(read):
    assert forest(read, 'id,infector\n"Lee, A",\nA,"Lee, A"\n') == {"Lee, A": None, "A": "Lee, A"}


def test_a_ring_is_opened_and_its_descendants_stay(read):
    found = forest(read, f"{START}tail,x\nx,y\ny,z\nz,x\n")
    assert found == {"a": None, "b": "a", "x": None, "y": None, "z": None, "tail": "x"}
    assert "Line 5: 'x', 'y', 'z' are each other's ancestors" in read.notices


def test_known_parents_are_kept_when_others_are_missing(read):
    content = "id,generation,infector\na,0,\nb,1,a\nc,2,ghost\nd,3,\n"
    assert forest(read, content) == {"a": None, "b": "a", "ghost": None, "c": "ghost", "d": None}
    assert "Line 4: the parent 'ghost' has no row" in read.notices
    assert read.observation(content) == {"a": 0, "b": 1, "c": 2, "d": 3}
    assert "ghost" not in read.notices


def test_a_node_reached_twice_has_its_first_parent(read):
    content = "user,parent,time\na,,100\nc,b,400\nb,a,200\nc,a,300\na,c,500\n"
    assert forest(read, content) == {"a": None, "b": "a", "c": "a"}
    assert "Line 3: 'c' had been reached earlier" in read.notices


def test_a_link_that_runs_backwards_is_named_and_kept(read):
    assert forest(read, "id,infector,onset\nb,a,2024-05-01\na,,2024-05-04\n") == {"a": None, "b": "a"}
    assert "Line 2: 'b' (2024-05-01) is dated before its parent 'a' (2024-05-04)" in read.notices


def test_a_place_is_no_parent_and_a_slip_in_a_name_is_pointed_out(read):
    assert forest(read, "id,infected_by\n1,the gym\n2,1\n3,the gym\n") == {"1": None, "2": "1", "3": None}
    assert "Line 2: 'the gym' names no node" in read.notices
    forest(read, f"{START}c,B\n")
    assert "'b' and 'B' look alike" in read.notices


def test_a_pair_table_that_gives_a_parent_two_dates_says_so(read):
    read.cascades("from,to,from_date,to_date\na,b,2024-05-01,2024-05-06\na,c,2024-05-02,2024-05-07\n")
    assert "Line 3: 'a' has another time elsewhere. That one, 2024-05-01, was kept" in read.notices


@pytest.mark.parametrize("names", [("K1", "K2", "K3"), ("Ann Lee", "Bo Ek", "Cy Oh")])
def test_words_that_are_unlike_the_names_stay_a_column(read, names):
    first, second, third = names
    seen = read.observation(f"id,day,infected_by\n{first},0,market\n{second},4,{first}\n{third},9,friend of {first}\n")
    assert (set(seen.reached), seen.facts.parents) == (set(names), {second: first})
    assert seen.attributes == {"infected_by": {first: "market", third: f"friend of {first}"}}


@pytest.mark.parametrize("nobody", ["-1", "-999", "seed"])
def test_a_list_of_links_may_start_from_nobody(read, nobody):
    assert forest(read, f"t,source,target\n0,{nobody},4\n3,4,9\n") == {"4": None, "9": "4"}

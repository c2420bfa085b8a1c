import pytest

from cascinfer.preparing.groupings import groupings

NODES = list(range(100))


def grouping(name, value_of, anchors=NODES):
    return next(iter(groupings({name: {node: value_of(node) for node in NODES}}, NODES, anchors)), None)


def test_many_numbers_become_round_ranges():
    ages = grouping("age", lambda node: "unknown" if node == 0 else str(node))
    assert ages["groups"] == ["under 20", "20 to <40", "40 to <60", "60 to <80", "80 or more"]
    assert [ages["of"][node] for node in (0, 19, 20, 99)] == [None, 0, 1, 4]


@pytest.mark.parametrize("name", ["family_ID", "household", "cluster.id", "wardId"])
def test_numbers_that_name_things_stay_apart(name):
    assert len(grouping(name, lambda node: str(node // 4))["groups"]) == 25


def test_groups_are_in_natural_order_and_a_guess_moves_none():
    rooms = grouping("room", lambda node: "a guess" if node == 99 else f"room {node % 3 * 5}", NODES[:99])
    assert rooms["groups"] == ["room 0", "room 5", "room 10", "a guess"]


@pytest.mark.parametrize(
    "value_of", [lambda node: f"name {node}", lambda node: f"2024-03-0{node % 5 + 1}", lambda node: "the same"]
)
def test_names_dates_and_constants_make_no_groups(value_of):
    assert grouping("column", value_of) is None

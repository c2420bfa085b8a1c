import pytest

from cascinfer import InputError, Notice, Observation, infer
from cascinfer.data.facts import Facts
from tests.oracles import as_graph

FORK = as_graph({("Ann", "Bill"): 0.9, ("Ann", "Tom"): 0.2, ("Bill", "Mary"): 0.5, ("Tom", "Mary"): 0.5})
SEEN = Observation({"Ann": 0, "Mary": 2})


def parent_of_mary(seen, **corrections):
    return infer(FORK, seen, time_limit=None, **corrections).parents["Mary"]


def test_corrections_overrule_what_was_recorded():
    recorded = SEEN.knowing(facts=Facts({"Mary": "Tom"}))
    assert parent_of_mary(SEEN) == "Bill"
    assert parent_of_mary(recorded) == "Tom"
    assert parent_of_mary(recorded, known={"Mary": "Bill"}) == "Bill"
    assert parent_of_mary(recorded, ruled_out=[["Tom", "Mary"]]) == "Bill"
    assert infer(FORK, recorded, known={"Tom": "Ann"}, time_limit=None).observed.facts.parents == {
        "Mary": "Tom",
        "Tom": "Ann",
    }


def test_numbers_name_the_nodes_of_a_file():
    graph = as_graph({("1", "2"): 0.9, ("1", "3"): 0.1, ("2", "4"): 0.5, ("3", "4"): 0.5})
    assert infer(graph, {1: 0, 4: 2}, known={4: 3}, time_limit=None).parents == {"3": "1", "4": "3"}
    assert infer(graph, {1: 0, 4: 2}, ruled_out=[(2, 4)], time_limit=None).parents == {"3": "1", "4": "3"}


def test_recorded_parents_that_do_not_fit_the_steps_are_set_aside_but_a_correction_never_is():
    recorded = SEEN.knowing(facts=Facts({"Mary": "Ann"}))
    with pytest.warns(Notice, match="set aside.*Ann → Mary"):
        assert parent_of_mary(recorded, ruled_out=[("Bill", "Mary")]) == "Tom"
    assert infer(FORK, recorded, known={"Mary": "Ann"}, time_limit=None).status == "infeasible"


@pytest.mark.parametrize(
    ("corrections", "message"),
    [
        ({"known": [("Tom", "Mary")]}, "known must map each child to one parent"),
        ({"known": {"Mary": ["Tom", "Bill"]}}, "known must map each child to one parent"),
        ({"known": {"Mary": "Tomm"}}, "In known: Node 'Tomm' is not in the graph. Did you mean 'Tom'"),
        ({"known": {"Mary": "Mary"}}, "'Mary' cannot be its own parent"),
        ({"ruled_out": ("Tom", "Mary")}, "pairs.*but it holds 'Tom'"),
        ({"ruled_out": {"Mary": "Tom"}}, "pairs.*not a dict"),
        ({"ruled_out": [(None, "Mary")]}, "pairs"),
        ({"ruled_out": [("Tom", "Marry")]}, "In ruled_out: Node 'Marry'"),
        ({"known": {"Mary": "Tom"}, "ruled_out": [("Tom", "Mary")]}, "Tom → Mary is both known and ruled out"),
    ],
)
def test_a_bad_argument_is_explained(corrections, message):
    with pytest.raises(InputError, match=message):
        infer(FORK, SEEN, **corrections)

from itertools import permutations

import pytest

from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.session.belonging import are_same_cases, is_same_network, shares_real_names


def network(pairs):
    return Graph.from_edges((tail, head, 0.5) for tail, head in pairs)


@pytest.mark.parametrize(
    ("names", "telling"),
    [("1 2 3", False), ("P_1 P_2 P_3", False), ("Ann Bo 3", True), ("ab12cd 7f3e01a 99", True)],
)
def test_numbered_nodes_match_by_chance(names, telling):
    first, *others = names.split()
    assert shares_real_names(network((first, other) for other in others), {first, *others}) == telling


def test_a_corrected_network_is_the_same_and_one_that_links_everybody_proves_nothing():
    chain = network(["12", "23", "34", "45"])
    assert is_same_network(chain, network(["21", "23", "35", "45", "56"]))
    assert not is_same_network(chain, network(["13", "24", "35", "45", "15"]))
    assert not is_same_network(chain, network(permutations("123456", 2)))


def test_a_corrected_list_holds_the_same_cases_and_the_same_ids_at_other_times_do_not():
    def cases(*times):
        return [Observation.from_times(dict(enumerate(times)))]

    assert are_same_cases(cases(10, 12, 15), cases(10, 12, 16, 20))
    assert not are_same_cases(cases(10, 12, 15), cases(10, 13, 16))

import random
from datetime import date, timedelta

import pytest

from cascinfer.clocks.clock import DAY, Clock
from cascinfer.data.cascade import Cascade, depths
from cascinfer.data.facts import Facts
from cascinfer.data.giveaways import harmless
from cascinfer.data.observation import hide


def outbreak(seed, *, chain):
    """Return a forest of three trees, its columns that say nothing of it, and those that do."""
    generator = random.Random(seed)
    nodes = [f"P{number}" for number in range(45)]
    parents = {
        node: nodes[at - 3] if chain else generator.choice(nodes[:at]) for at, node in enumerate(nodes) if at > 2
    }
    steps, days, source = depths(nodes[:3], parents), {}, {}
    for node in nodes:
        days[node] = days.get(parents.get(node), 19_800) + generator.randint(1, 9)
        source[node] = source.get(parents.get(node), node)
    age = {node: str(generator.randint(1, 90)) for node in nodes}
    house = {}
    for node in nodes:  # about half catch it at home
        house[node] = house[parents[node]] if node in parents and generator.random() < 0.5 else f"at {node[1:]}"
    plain = {
        "age": age,
        "house": house,
        "sex": {node: generator.choice("fm") for node in nodes},
        "country": dict.fromkeys(nodes, "Korea"),
        "died": {nodes[20]: "yes"},
    }
    telling = {
        "a": dict(parents),
        "b": {node: f"met {parent}, at work" for node, parent in parents.items()},
        "c": {node: str(step + 1) for node, step in steps.items()},
        "d": {node: f"wave {step}" for node, step in steps.items()},
        "e": {node: str(date(1970, 1, 1) + timedelta(days[parent])) for node, parent in parents.items()},
        "f": {node: "local" if node in parents else "imported" for node in nodes},
        "g": dict.fromkeys(nodes[:2], "yes"),
        "h": {node: f"cluster {source[node][1]}" for node in nodes},
        "i": {node: age[parent] for node, parent in parents.items()},
        "j": {node: str(days[node] - days[parent]) for node, parent in parents.items()},
        "k": {node: str(list(parents.values()).count(node)) for node in nodes},
    }
    return (parents, steps, days, Clock(DAY, True, 1)), plain, telling


@pytest.mark.parametrize("chain", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_columns_are_told_by_their_values(seed, chain):
    tree, plain, telling = outbreak(seed, chain=chain)
    assert list(harmless(plain | telling, *tree)) == list(plain)


def test_hiding_passes_on_neither_the_parents_nor_what_tells_them():
    (parents, steps, days, clock), plain, telling = outbreak(0, chain=False)
    facts = Facts({"P0": None}, ends={"P1": 19_900.0})
    seen = hide(Cascade("x", steps, parents, times=days, clock=clock, attributes=plain | telling, facts=facts), 0)
    assert (seen.attributes, seen.facts) == (plain, Facts(ends=facts.ends))


def test_without_a_tree_nothing_can_be_given_away():
    columns = {"generation": {"a": "0", "b": "1", "c": "1"}}
    assert harmless(columns, {}, {"a": 0, "b": 1, "c": 1}, {}, None) == columns

import itertools
import random

import pytest

from cascinfer.data.cascade import depths
from cascinfer.viz.trees.layout import CROWDED_LEVEL, fit_in, reference_layout


def random_tree(seed, size, first=1):
    """Squaring the draw makes hubs."""
    draw, nodes, parents = random.Random(seed), [0], {}
    for node in range(first, first + size):
        parents[node] = nodes[int(len(nodes) * draw.random() ** 2)]
        nodes.append(node)
    return depths([0], parents), parents


@pytest.mark.parametrize(("seed", "size"), list(itertools.product(range(5), (0, 5, 60, 400))))
def test_the_reference_tree_has_no_crossing_and_no_overlap(seed, size):
    steps, parents = random_tree(seed, size)
    spot = {node: spot for (node, _), spot in reference_layout(steps, parents).items()}
    assert spot.keys() == steps.keys() and all(0 < one.y < 1 for one in spot.values())
    downwards = sorted(parents, key=lambda node: (steps[node], spot[node].y))
    for upper, lower in itertools.pairwise(downwards):
        if steps[upper] == steps[lower]:
            assert spot[parents[upper]].y <= spot[parents[lower]].y
            assert spot[lower].y - spot[upper].y >= (spot[upper].room + spot[lower].room) / 2 - 1e-9


@pytest.mark.parametrize("seed", range(5))
def test_other_trees_move_nothing_and_get_places_of_their_own(seed):
    reference = reference_layout(*random_tree(seed, 60))
    one, other = random_tree(seed + 1, 40, first=40), random_tree(seed + 1, 60, first=40)
    first = fit_in(reference, [one], {})
    second = fit_in(reference, [other], first)
    assert reference.items() < first.items() < second.items()
    assert set(other[0].items()) <= second.keys()
    assert len({(step, spot.y) for (_, step), spot in second.items()}) == len(second)


def test_fans_are_squeezed_only_in_a_crowded_level():
    def fans(leaves):
        parents = dict.fromkeys(range(1, leaves + 1), 0)
        return {spot.fan for (_, step), spot in reference_layout(depths([0], parents), parents).items() if step}

    assert fans(CROWDED_LEVEL) == {None}
    assert fans(CROWDED_LEVEL + 1) == {0}


def test_the_bigger_fan_gets_the_more_room():
    parents = {"big": 0, "small": 0} | {
        f"{hub}{n}": hub for hub, size in (("big", 38), ("small", 21)) for n in range(size)
    }
    layout = reference_layout(depths([0], parents), parents)
    big, small = (
        sum(spot.room for (node, _), spot in layout.items() if parents.get(node) == hub) for hub in ("big", "small")
    )
    assert big / small == pytest.approx(38 / 21)

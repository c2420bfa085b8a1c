"""Known and ruled-out links with every solver in steps, against a list of all forests."""

import itertools
import random
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from cascinfer import Observation
from cascinfer.data.facts import Facts
from cascinfer.inference import solve
from cascinfer.solvers.posterior import sampling
from cascinfer.solvers.posterior.decode import at_threshold
from cascinfer.solvers.registry import SOLVERS
from tests.oracles import as_graph, cost_of, depth_of, medium_case

SEEDS = range(400)
IN_STEPS = [solver for solver in SOLVERS.values() if not solver.uses_times]
MAY_GIVE_UP = {"pct-greedy", "pct-random", "wpct-sp"}
# The probability of every edge of a case, and so of a known link that is added.
TYPICAL = 0.5


@cache
def case(seed):
    """Facts from a true tree, some of them wrong, and a part of that tree as the observation."""
    draw = random.Random(seed)
    nodes = list("abcdef")
    parents = {node: draw.choice(nodes[max(0, place - 2) : place]) for place, node in enumerate(nodes) if place}
    arcs = {pair for pair in itertools.permutations(nodes, 2) if draw.random() < 0.25}
    arcs |= {(parent, child) for child, parent in parents.items() if draw.random() < 0.9}
    # Fewer than half are unlike the others, so the median stays.
    odd = draw.sample(sorted(arcs), (len(arcs) - 1) // 2)
    arcs = dict.fromkeys(sorted(arcs), TYPICAL) | {arc: draw.choice([0.1, 0.9, 1.0]) for arc in odd}
    seen = draw.sample(nodes[1:], draw.randint(1, 3)) + ["a"] * (seed % 5 > 0)
    known = {
        child: draw.choice([parents[child]] * 4 + [None, draw.choice(nodes)])
        for child in draw.sample(nodes[1:], draw.randint(0, 3))
    }
    facts = Facts(known, frozenset(draw.sample(sorted(arcs), draw.choice([0, 0, 1, 2]))))
    unreached = [node for node in nodes if node not in seen and draw.random() < 0.05]
    observation = Observation({node: depth_of(parents, node)[1] for node in seen}, unreached, facts=facts)
    added = {(parent, child): TYPICAL for child, parent in known.items() if parent not in (None, child)}
    return added | arcs, as_graph(arcs, nodes), observation


def holds(observation, parents, roots, bounded):
    """Whether a forest agrees with all that is known. roots gives each root's step."""
    known, nodes = observation.facts.parents, {*parents, *roots}
    if not nodes >= {*observation, *observation.facts.reached} or nodes & observation.unreached:
        return False
    if any(parents.get(child) != parent for child, parent in known.items()):
        return False
    if observation.facts.ruled_out & {(parent, child) for child, parent in parents.items()}:
        return False
    inferred = [root for root in roots if root not in known and observation.get(root) != 0]
    if len(inferred) > (0 not in observation.values()) or any(roots[root] for root in roots.keys() - known.keys()):
        return False
    for node in nodes:
        root, hops = depth_of(parents, node)
        if root not in roots:
            return False
        early = observation.get(node, roots[root] + hops) - (roots[root] + hops)
        if early < 0 or (early and not bounded):
            return False
    return True


@cache
def forests(seed, bounded):
    arcs, _, observation = case(seed)
    known, found = observation.facts.parents, []
    options = {v: [known[v]] if v in known else [None, *(u for u, head in arcs if head == v)] for v in "abcdef"}
    for choice in itertools.product(*options.values()):
        parents = {child: parent for child, parent in zip(options, choice, strict=True) if parent is not None}
        roots = sorted({*observation, *known, *parents.values()} - parents.keys())
        for steps in itertools.product(*(range(6) if root in known else [0] for root in roots)):
            if holds(observation, parents, dict(zip(roots, steps, strict=True)), bounded):
                found.append(parents)
                break
    return found


def has_unseen_import(observation):
    return any(parent is None and child not in observation for child, parent in observation.facts.parents.items())


@pytest.mark.parametrize("solver", IN_STEPS, ids=lambda solver: solver.name)
def test_no_answer_breaks_a_fact_or_claims_too_much(solver, monkeypatch):
    monkeypatch.setattr(sampling, "BUDGET", replace(sampling.BUDGET, chains=2, most_sweeps=60))
    statuses = Counter()
    for seed in SEEDS:
        arcs, graph, seen = case(seed)
        objective = "size" if seed % 3 == 0 else "likelihood"
        result = solve(graph, seen, solver.name, objective=objective, seed=seed, time_limit=None)
        possible = forests(seed, solver.bounded)
        statuses[result.status] += 1
        # An unseen node from outside is taken to be the source, where a forest could have both.
        if solver.name not in MAY_GIVE_UP and not has_unseen_import(seen):
            assert result.has_tree == bool(possible), seed
            assert result.status != "not_found" or 0 not in seen.values(), seed
        if not result.has_tree:
            assert result.reason, seed
            assert result.status == "not_found" or solver.name == "wpct-sp" or not possible, seed
            continue
        assert holds(seen, result.parents, {root: result.steps[root] for root in result.sources}, solver.bounded), seed
        assert result.weight == pytest.approx(cost_of(arcs, result.parents)), seed
        best = min(cost_of(arcs, forest, objective) for forest in possible)
        if result.gap is not None and not has_unseen_import(seen):
            assert cost_of(arcs, result.parents, objective) * (1 - result.gap) <= best + 1e-6, seed
            assert result.status == "optimal" or 0 not in seen.values(), seed
        if result.draws:
            for tree in (*result.draws[::20], at_threshold(graph, seen, result, 1.0)):
                assert {child: tree.parents.get(child) for child in seen.facts.parents} == seen.facts.parents, seed
                assert tree.steps.keys() >= set(seen.facts.reached), seed
    assert statuses["feasible"] + statuses["optimal"] > 100 and statuses["infeasible"] > 50


@pytest.mark.parametrize("solver", ["wpct", "pct-lp", "wbct", "bct-lp"])
def test_confirming_a_link_between_unseen_nodes_keeps_it_when_its_purpose_is_ruled_out(solver):
    checked = 0
    for seed in range(20):
        if checked == 2:
            break
        _, graph, seen = medium_case(seed)
        first = solve(graph, seen, solver, time_limit=None)
        for child, parent in [link for link in first.parents.items() if seen.keys().isdisjoint(link)][:1]:
            confirmed = solve(graph, seen.knowing(facts=Facts({child: parent})), solver, time_limit=None)
            assert confirmed.parents[child] == parent
            assert first.status != "optimal" or confirmed.weight == pytest.approx(first.weight)
            onwards = frozenset((child, other) for other in graph.names)
            idle = solve(graph, seen.knowing(facts=Facts({child: parent}, onwards)), solver, time_limit=None)
            checked += idle.has_tree
            assert not idle.has_tree or (idle.parents[child] == parent and child not in idle.parents.values())
    assert checked == 2


PATH = as_graph({("s", "a"): 0.5, ("a", "b"): 0.5, ("b", "c"): 0.5, ("x", "a"): 0.5, ("x", "y"): 0.5})


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        (Facts({"c": "s"}), "s is seen at step 0 and c at step 3, which contradicts the known link s → c"),
        (Facts({"a": "b", "b": "a"}), "their own ancestor, by the known links a → b, b → a"),
        (Facts({"s": "x"}), "s is seen at step 0, which is too early for the known link x → s"),
        (Facts({"c": "b", "b": "a", "a": "x"}), "x → a would make it a source at step 0 beside s"),
        (Facts({"y": "x"}), "can hold the known link to y. This is with the known x → y."),
        (Facts(ruled_out=frozenset({("a", "b")})), "This is with the ruled-out a → b."),
    ],
)
def test_facts_that_cannot_hold_are_named(facts, words):
    result = solve(PATH, Observation({"s": 0, "c": 3}, facts=facts), time_limit=None)
    assert result.status == "infeasible" and words in result.reason


def test_an_import_is_a_root_at_its_own_step():
    result = solve(PATH, Observation({"s": 0, "b": 5, "c": 6}, facts=Facts({"b": None})), time_limit=None)
    assert (result.sources, result.parents, result.steps) == (("s", "b"), {"c": "b"}, {"s": 0, "b": 5, "c": 6})


def test_says_what_was_added_and_what_steps_cannot_use():
    facts = Facts({"c": "s"}, windows={"c": (0, 1)}, ends={"s": 4})
    assert solve(PATH, Observation({"s": 0, "c": 1}, facts=facts), time_limit=None).notices == (
        "Added 1 known link that the network lacks: s → c.",
        "A solver in steps cannot use windows of time or ends of spreading. 'timed' does.",
    )

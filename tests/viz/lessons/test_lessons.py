import json
import re
from collections import Counter

import pandas as pd
import pytest

from cascinfer import InputError, Observation, infer, simulate
from cascinfer.session.samples import load_sample, sample_file
from cascinfer.simulation import generators
from cascinfer.support.control import Control
from cascinfer.viz.lessons.dates import dates_lesson
from cascinfer.viz.lessons.deck import deck
from cascinfer.viz.lessons.messages import order_of_messages
from cascinfer.viz.lessons.model import model_lesson
from cascinfer.viz.lessons.trees import trees_lesson
from cascinfer.viz.lessons.wbct import wbct_lesson
from cascinfer.viz.lessons.wpct import wpct_lesson
from tests.oracles import as_graph, consistent_trees, medium_case, tiny_case

PAPER = load_sample("paper")


def marked(slide, *kinds):
    return {edge for edge, kind in slide.edges.items() if kind in kinds}


def drawn(slide, kind, edges=None):
    names = [node["name"] for node in slide["timeline"]["nodes"]]
    return {
        (names[edge["from"]], names[edge["to"]]) for edge in edges or slide["timeline"]["edges"] if edge["kind"] == kind
    }


def test_the_slide_on_messages_marks_each_by_the_files_and_their_days_help():
    office = load_sample("office")
    rumour = office.cascades[0]
    slide = order_of_messages(office.graph, rumour, (3, 2), Control())
    ((teller, case),) = drawn(slide, "chosen")
    assert rumour.parents[case] == teller and f"Who told {case}?" in slide["headline"]
    mail = pd.read_csv(sample_file("office", "graph")).query("recipient == @case")
    heard = mail["sender"].map({node: rumour.clock.label(day) for node, day in rumour.times.items()}).fillna("never")
    its_day = rumour.clock.label(rumour.times[case])
    suspects = mail[heard <= its_day]
    kinds = Counter(edge["kind"] for edge in slide["timeline"]["edges"])
    assert kinds.total() == len(suspects) and kinds["plain"] == (suspects["date"] > its_day).sum()
    assert kinds["failed"] == (suspects["date"] < heard[suspects.index]).sum() > 0
    (right_without, _, impossible_without), (right, _, impossible) = (
        map(int, re.findall(r"\d+", figure["value"])) for figure in slide["figures"]
    )
    assert right > right_without and impossible == 0 < impossible_without


def test_the_lesson_on_dates_tells_what_it_draws():
    school = load_sample("school")
    truth = school.cascades[0]
    slides = dates_lesson(school.graph, truth, (6, 2.5), 2, Control())["slides"]
    true_links = {(parent, child) for child, parent in truth.parents.items()}

    assert drawn(slides[0], "tree") == true_links
    assert drawn(slides[1], "failed") == {(u, v) for u, v in true_links if truth.reported[v] <= truth.reported[u]}
    rounded, in_steps, timed = (drawn(slides[at], "tree") for at in (2, 3, 5))
    assert f"only {len(rounded)} of the {len(true_links)}" in slides[2]["headline"]
    for right, slide in ((in_steps, slides[3]), (timed, slides[5])):
        assert right <= true_links
        assert not drawn(slide, "failed") & true_links
        assert f" {len(right)} of {len(true_links)} parents" in slide["headline"]
    # The lesson's words claim this, so a change that undoes it must change them.
    assert len(timed) > len(in_steps)
    sure, doubtful = ([drawn(slides[6], kind, draw) for draw in slides[6]["draws"]] for kind in ("tree", "candidate"))
    assert len(sure) == 20 and len(set(map(frozenset, doubtful))) > 10
    assert sum(map(len, sure)) > 0.7 * 20 * len(set().union(*sure)) > 0
    assert all(0 <= node[axis] <= 1 for slide in slides for node in slide["timeline"]["nodes"] for axis in "xy")


def test_the_model_shows_each_try_once():
    slides = model_lesson(PAPER.graph, PAPER.cascades[0], PAPER.observation).slides
    assert marked(slides[2], "chosen") == {("Jack", "Mike")}
    assert marked(slides[2], "failed") == {("Bill", "Tom"), ("Jack", "Mary")}
    assert slides[-2].figures[0].value.endswith(f"{0.7 * 0.6 * 0.6 * 0.9:.3f}")
    for seed in range(20):
        cascade = simulate(PAPER.graph, source="Ann", min_size=3, seed=seed)
        slides = model_lesson(PAPER.graph, cascade, Observation({"Ann": 0})).slides
        tries = [edge for slide in slides for edge in marked(slide, "chosen", "failed", "candidate")]
        assert len(tries) == len(set(tries))
        assert {(v, u) for slide in slides for u, v in marked(slide, "chosen")} == set(cascade.parents.items())


@pytest.mark.parametrize("bounded", [False, True])
def test_the_trees_lesson_lists_every_consistent_tree(bounded):
    arcs = dict(PAPER.graph.to_networkx().edges)
    expected = {
        frozenset((u, v) for v, u in tree.items())
        for tree in consistent_trees(arcs, PAPER.observation, bounded)
        if tree.keys() - tree.values() <= PAPER.observation.keys() and tree["Bill"] == "Ann"
    }
    verdicts = ("perfect", "bounded") if bounded else "perfect"
    slides = trees_lesson(PAPER.graph, PAPER.observation).slides[1:-1]
    assert {frozenset(marked(s, "tree")) for s in slides if s.figures[-1].value.startswith(verdicts)} == expected


def test_wpct_tells_the_papers_story():
    slides = wpct_lesson(PAPER.graph, PAPER.observation).slides
    assert marked(slides[3], "candidate") == {("Tom", "Mary"), ("Jack", "Mary"), ("Mike", "Mary")}
    assert [edges for slide in slides if (edges := marked(slide, "chosen"))] == [
        {("Mike", "Mary")},
        {("Jack", "Mike")},
        {("Ann", "Bill"), ("Ann", "Jack")},
    ]


def test_says_when_a_lighter_tree_exists():
    graph = as_graph({("s", "x"): 0.1, ("s", "a"): 0.9, ("a", "x"): 0.9})
    closing = wbct_lesson(graph, Observation({"s": 0, "x": 2})).slides[-1]
    assert [figure.value for figure in closing.figures] == ["weight 2.30", "weight 0.21"]
    assert "finds a lighter tree" in closing.explanation


@pytest.mark.parametrize(("build", "solver"), [(wpct_lesson, "wpct"), (wbct_lesson, "wbct")])
def test_any_small_input_ends_in_the_solvers_answer(build, solver):
    cases = [tiny_case(seed)[1:] for seed in range(60)] + [medium_case(seed)[1:] for seed in range(4)]
    cases += [(graph, Observation(dict(list(seen.items())[1:]))) for graph, seen in cases[:30] if len(seen) > 1]
    for graph, seen in cases:
        lesson, result = build(graph, seen), infer(graph, seen, solver, time_limit=None)
        assert marked(lesson.slides[-1], "tree") == {(u, v) for v, u in result.parents.items()}
        if result.parents:
            # The slides before the last must already have built the same tree.
            assert marked(lesson.slides[-2], "tree", "chosen") == marked(lesson.slides[-1], "tree")
        assert result.has_tree or lesson.slides[-1].explanation == result.reason
        placed = json.loads(json.dumps(deck(lesson), allow_nan=False))
        assert all(0 <= node["x"] <= 1 and 0 <= node["y"] <= 1 for node in placed["nodes"])


def test_refuses_an_input_too_large_to_draw():
    with pytest.raises(InputError, match="This input has 500"):
        wpct_lesson(generators.small_world(500), Observation({"0": 0}))

import threading
import time
from dataclasses import replace

import networkx as nx
import pandas as pd
import pytest

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.errors import InputError
from cascinfer.experiments import summary
from cascinfer.experiments.plan import Plan, scoring_trials
from cascinfer.experiments.scoring import COLUMNS, on_shortest_path, score_case
from cascinfer.experiments.speed_cases import timing_trials
from cascinfer.experiments.sweep import Sweep
from cascinfer.session.case import Case
from cascinfer.session.samples import load_sample
from cascinfer.session.solved import solve_case
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.support.control import Control

KARATE = load_sample("karate")
PLAN = Plan(solvers=("wpct", "pct-random", "bct-random"), sigmas=(0.25, 0.7), delay=1, repetitions=2, seed=5)


@pytest.fixture(scope="module")
def sweep():
    return Sweep(KARATE, PLAN).run(workers=2)


def test_any_number_of_workers_gives_the_same_table(sweep):
    alone = Sweep(KARATE, PLAN).run(workers=1)
    assert sweep.finished
    assert len(sweep.table()) == 16 * 3 * 2 * 2
    pd.testing.assert_frame_equal(alone.table().drop(columns="seconds"), sweep.table().drop(columns="seconds"))


def test_the_scores_are_the_paper_s_formulas_on_the_trees_that_explore_shows(sweep):
    table = sweep.table()
    for (solver, sigma), point in summary.pooled(table, ["solver", "sigma"]).groupby(["solver", "sigma"]):
        inferred, hidden, inferred_edges, true_edges = set(), set(), set(), set()
        for number, row in table[(table.solver == solver) & (table.sigma == sigma)].iterrows():
            case = Case.of(KARATE, sweep.settings_of(row))
            result = solve_case(case, Control())
            inferred |= {(number, node) for node in result.steps if node not in case.observation}
            hidden |= {(number, node) for node in case.truth.steps if node not in case.observation}
            inferred_edges |= {(number, edge) for edge in result.parents.items()}
            true_edges |= {(number, edge) for edge in case.truth.parents.items()}
        hits, edge_hits = len(inferred & hidden), len(inferred_edges & true_edges)
        expected = [hits / len(inferred), hits / len(hidden), edge_hits / len(inferred_edges)]
        assert point[["prec", "rec", "prec_e"]].iloc[0].tolist() == pytest.approx(expected)


def test_a_hand_worked_row():
    # At sigma 0.8 only Ann is seen of the five, so the tree is Ann alone.
    row = dict(zip(COLUMNS, score_case(load_sample("paper"), Settings("ad", sigma=0.8)), strict=True))
    expected = {"size": 5, "depth": 3, "on_shortest_path": 4, "hidden": 4, "guessed": 0, "true_edges": 4, "weight": 0}
    assert row.items() >= expected.items()


def test_running_out_of_time_is_marked():
    case = Settings("simulated-29", solver="pct-lp", time_limit=1e-9)
    assert score_case(load_sample("social"), case)[COLUMNS.index("timed_out")]


def test_a_failing_case_does_not_lose_the_run():
    broken = Cascade("broken", {"Mr. Hi": 0, "Nobody": 1})
    dataset = replace(KARATE, cascades=(broken, *KARATE.cascades[:2]))
    sweep = Sweep(dataset, Plan(solvers=("wbct",), sigmas=(0,), repetitions=1)).run(workers=1)
    assert (sweep.table().status == "error").tolist() == [True, False, False]
    assert "1 of 3 cases failed" in sweep.notices()[0]
    assert "'Nobody' is not in the graph" in sweep.notices()[0]


def test_cancelling_keeps_whole_trials():
    sweep, control = Sweep(KARATE, replace(PLAN, repetitions=1_000)), Control()
    running = threading.Thread(target=sweep.run, args=(control, 2))
    running.start()
    while running.is_alive() and not sweep.done:
        time.sleep(0.01)
    control.cancelled.set()
    running.join()
    assert 0 < len(sweep.table()) == sweep.done < sweep.total
    assert set(sweep.table().groupby(["cascade", "sigma", "seed"]).size()) == {3}
    assert sweep.notices()[0].startswith("Stopped after")


def test_cascades_that_were_learned_from_are_not_scored():
    names = [cascade.name for cascade in KARATE.cascades]
    assert {trial[0] for trial in scoring_trials(replace(KARATE, learned_from={*names[2:]}), PLAN)} == {*names[:2]}
    with pytest.raises(InputError, match="learned from every cascade"):
        Sweep(replace(KARATE, learned_from={*names}), PLAN)


def test_the_late_study_varies_the_delay_at_one_sigma():
    trials = scoring_trials(KARATE, Plan("late", sigma=0.3, delay=2))
    assert {trial[1:3] for trial in trials} == {(0.3, 0), (0.3, 1), (0.3, 2)}


def test_nodes_on_shortest_paths_match_networkx():
    network = KARATE.graph.to_networkx()
    for cascade in KARATE.cascades:
        distances = nx.shortest_path_length(network, cascade.sources[0])
        assert on_shortest_path(KARATE.graph, cascade) == len(cascade.steps.items() & distances.items())


def test_the_speed_study_has_the_paper_s_sizes():
    dataset, trials, notices = timing_trials(load_sample("social"), Plan("speed", repetitions=2), Control())
    size = {cascade.name: len(cascade) for cascade in dataset.cascades}
    by_size, by_sigma = {(n, 0.5) for n in range(30, 241, 30)}, {(100, sigma) for sigma in Plan().sigmas}
    assert {(size[name], sigma) for name, sigma, _, _ in trials} == by_size | by_sigma
    assert (len(trials), notices) == (2 * 12, [])


def test_the_speed_study_says_when_cascades_die_out(monkeypatch):
    monkeypatch.setattr("cascinfer.simulation.ATTEMPTS", 5)
    chain = Graph.from_edges([(node, node + 1, 1) for node in range(4)], nodes=range(16))
    dataset, _, notices = timing_trials(Dataset("chain", chain), Plan("speed", repetitions=1), Control())
    assert max(map(len, dataset.cascades)) == 5
    assert "above 5" in notices[0]


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"solvers": ()}, "at least one solver"),
        ({"solvers": ("best",)}, "no solver 'best'"),
        ({"sigmas": (1.5,)}, "sigma is 1.5"),
        ({"repetitions": 0}, "repetitions, not 0"),
        ({"delay": -1}, "delay is -1"),
        ({"time_limit": 0}, "time limit is 0"),
    ],
)
def test_a_bad_plan_is_explained(choices, message):
    with pytest.raises(InputError, match=message):
        Plan(**choices)

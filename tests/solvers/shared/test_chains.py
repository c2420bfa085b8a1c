import threading
from dataclasses import dataclass, field

import numba
import numpy as np
import pytest

from cascinfer import infer
from cascinfer.solvers.shared import chains
from cascinfer.solvers.shared.chains import disagreement, run_chains
from cascinfer.support.control import Control
from tests.oracles import as_graph, medium_case


@dataclass
class Counting:
    batches: int
    on_batch: object = lambda: None
    done: float = 0.0
    threads: list = field(default_factory=list)

    def advance(self, hurried):
        self.threads.append(threading.current_thread())
        self.done = len(self.threads) / self.batches
        self.on_batch()


@pytest.fixture
def cores(monkeypatch):
    return lambda count: monkeypatch.setattr(chains, "cores", lambda: count)


def test_chains_run_side_by_side_and_each_to_its_own_end(cores):
    cores(3)
    together = threading.Barrier(3, timeout=60)
    assert run_chains([Counting(1, together.wait) for _ in range(3)], Control())
    uneven = [Counting(batches) for batches in (1, 7, 20, 4, 9)]
    assert run_chains(uneven, Control())
    assert [len(chain.threads) for chain in uneven] == [1, 7, 20, 4, 9]


def test_stopping_leaves_the_chains_level(cores):
    cores(1)
    control = Control()
    group = [Counting(10), Counting(20), Counting(100, lambda: group[2].done >= 0.5 and control.cancelled.set())]
    assert not run_chains(group, control)
    assert [chain.done for chain in group] == [0.5, 0.5, 0.5]
    assert control.progress == "Sampling cascades: 49%"


def test_an_error_in_one_chain_ends_the_run(cores):
    cores(2)
    with pytest.raises(ZeroDivisionError):
        run_chains([Counting(np.inf), Counting(np.inf, lambda: 1 / 0)], Control())


@pytest.mark.parametrize(("insist", "batches"), [(True, [1, 0]), (False, [0, 0])])
def test_with_no_time_at_all_one_batch_runs_if_it_must(insist, batches):
    group = [Counting(10), Counting(10)]
    assert not run_chains(group, Control(deadline=0), insist=insist)
    assert [len(chain.threads) for chain in group] == batches
    assert threading.current_thread() not in group[0].threads


@pytest.mark.filterwarnings("ignore::cascinfer.Notice")
@pytest.mark.parametrize("solver", ["posterior", "timed"])
def test_the_callers_own_generator_is_left_alone(cores, solver):
    cores(1)
    reseed, draw = numba.njit(lambda: np.random.seed(7)), numba.njit(lambda: np.random.random())
    reseed()
    undisturbed = draw()
    reseed()
    infer(as_graph({("s", "a"): 0.5}), {"s": 0}, solver, sigma=0.5, time_limit=None)
    assert draw() == undisturbed


def test_a_seed_gives_one_result_on_any_number_of_cores(cores):
    _, graph, seen = medium_case(1)
    answers = []
    for count in (1, 4):
        cores(count)
        result = infer(graph, seen, "posterior", sigma=0.6, time_limit=None)
        answers.append((result.parents, result.posterior))
    assert answers[0] == answers[1]


def test_disagreement_runs_from_alike_to_opposed():
    assert disagreement(np.full((4, 10), 0.3)) == pytest.approx(0)
    assert disagreement(np.array([[0.0] * 100, [1.0] * 100])) == pytest.approx(25 / 25.05)

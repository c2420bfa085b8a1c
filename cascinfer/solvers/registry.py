"""The one list of solvers, read by the pages, the command line and the tests."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any

from cascinfer.errors import InputError


@dataclass(frozen=True)
class Solver:
    name: str
    # With no symbol it is the name itself, so that pages, sentences and commands all say the same word.
    title: str
    # The paper's symbol; None for a solver that is not in it.
    symbol: str | None
    # "module:function" under cascinfer.solvers, imported on first use so that numba and PuLP load late.
    function: str
    assumes: str
    guarantee: str
    bounded: bool = False
    exact: bool = False
    # Fast enough to follow a slider without a progress bar.
    fast: bool = True
    uses_sigma: bool = False
    # It copes with an unknown source itself, and is not run once for each candidate.
    finds_source: bool = False
    # It reads times and not steps: it takes a TimedProblem, and answers any observation with a Forest.
    uses_times: bool = False

    @property
    def label(self) -> str:
        return f"{self.title} ({self.symbol})" if self.symbol else self.title

    @property
    def short(self) -> str:
        """The end of the label, for where there is no room for all of it."""
        return self.symbol or self.title

    def __call__(self, problem: Any) -> Any:
        module, function = self.function.split(":")
        with problem.control.clock_paused():
            solve = getattr(import_module(f"cascinfer.solvers.{module}"), function)
        return solve(problem)


_EXACT_STEPS = "Each node was seen at exactly the step it was reached."
_LATE_STEPS = "A node may have been seen later than it was reached."
_PROVES_OPTIMUM = "Proves its tree the best, or gives the gap when time runs out."

SOLVERS = {
    solver.name: solver
    for solver in (
        Solver(
            "wpct", "Level by level", "WPCT", "perfect.wpct:wpct", _EXACT_STEPS,
            "A light perfect tree, with no proof that it is the lightest.",
        ),
        Solver(
            "wpct-sp", "Shortest paths", "WPCT_sp", "perfect.wpct_sp:wpct_sp",
            "The cascade took a shortest path to every observed node.",
            "Finds a tree whenever each observed step equals the node's distance from the source.",
        ),
        Solver(
            "pct-greedy", "Greedy parents", "PCT_g", "perfect.pct_baselines:pct_greedy", _EXACT_STEPS,
            "None: each node takes its likeliest parent, which can lead to a dead end.",
        ),
        Solver(
            "pct-random", "Random parents", "PCT_r", "perfect.pct_baselines:pct_random", _EXACT_STEPS,
            "None: each node takes a random parent, which can lead to a dead end.",
        ),
        Solver(
            "pct-lp", "Exact perfect", "PCT_lp", "exact.solver:pct_lp", _EXACT_STEPS, _PROVES_OPTIMUM,
            exact=True, fast=False,
        ),
        Solver(
            "wbct", "Lightest paths", "WBCT", "bounded.wbct:wbct", _LATE_STEPS,
            "Finds a tree whenever one exists, within |X| · log f_min / log f_max of the lightest.", bounded=True,
        ),
        Solver(
            "bct-random", "Random paths", "BCT_r", "bounded.wbct:bct_random", _LATE_STEPS,
            "Finds a tree whenever one exists, of any weight.", bounded=True,
        ),
        Solver(
            "bct-lp", "Exact bounded", "BCT_lp", "exact.solver:bct_lp", _LATE_STEPS, _PROVES_OPTIMUM,
            bounded=True, exact=True, fast=False,
        ),
        Solver(
            "posterior", "Posterior", None, "posterior.solver:posterior",
            "Steps are exact, the spread followed the model, and nodes were hidden at random.",
            "A perfect tree that may hold unseen leaves, with a probability for each node and edge.",
            fast=False, uses_sigma=True, finds_source=True,
        ),
        Solver(
            "timed", "Timed", None, "timed.solver:timed",
            "Times are dates or moments, and it may have come from outside more than once.",
            "A forest that holds every seen node, with a probability for each node and parent.",
            fast=False, uses_sigma=True, finds_source=True, uses_times=True,
        ),
    )
}  # fmt: skip


def solver_named(name: str) -> Solver:
    if name not in SOLVERS:
        raise InputError(f"There is no solver {name!r}. Choose one of: {', '.join(SOLVERS)}.")
    return SOLVERS[name]

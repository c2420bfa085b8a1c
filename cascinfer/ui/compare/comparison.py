"""Several solvers on one observation: choosing them, running them in turn, and their table."""

import streamlit as st

from cascinfer.data.result import Result
from cascinfer.io.writers import table_csv
from cascinfer.session.case import Case
from cascinfer.session.starting import TIMED
from cascinfer.solvers.registry import SOLVERS
from cascinfer.ui.shared import controls, jobs, solving, state
from cascinfer.ui.shared.widgets import Bound
from cascinfer.viz.headline.comparison_table import table_of
from cascinfer.viz.trees.scene import Panel, inferred_panel


def choose_solvers() -> None:
    def write(chosen: list[str]) -> None:
        # The last solver stays, as there would be nothing to show without it.
        state.look(compared=tuple(chosen) or state.viewpoint().compared)

    compared = Bound("compared", list(state.viewpoint().compared), write)
    compared.show(st.pills, "Solvers to compare", list(SOLVERS), selection_mode="multi", format_func=controls.label_of)


def solve_in_turn(case: Case) -> dict[str, Result | None]:
    """Return the results so far, fast solvers first. One job runs at a time, and cancelling it stops the rest."""
    results: dict[str, Result | None] = {name: None for name in SOLVERS if name in state.viewpoint().compared}
    started = []
    for solver in sorted(results, key=lambda name: not SOLVERS[name].fast):
        slot = f"compare_{solver}"
        started.append(solver)
        results[solver] = solving.result_of(case.solved_by(solver), slot)
        if results[solver] is None:
            solving.show_progress(case.solved_by(solver), slot)
            break
        if solving.was_cancelled(slot):
            solving.offer_to_resume(slot, f"Cancelled: {SOLVERS[solver].label} shows its best so far.")
            break
    for solver in SOLVERS.keys() - started:
        jobs.discard(f"compare_{solver}")
    return results


def _offer_timed(case: Case, results: dict[str, Result | None]) -> None:
    if TIMED not in results and any(solving.timed_would_help(case, result) for result in results.values()):
        st.button(
            "Add the timed solver",
            help=solving.WHY_TIMED,
            on_click=lambda: state.look(compared=(*results, TIMED), right=TIMED),
        )


def offer_table(case: Case, results: dict[str, Result | None]) -> None:
    st.download_button(
        "Table",
        lambda: table_csv(table_of(case, results)),
        "comparison.csv",
        icon=":material/download:",
        on_click="ignore",
        width="stretch",
    )


def choose_panels(case: Case, results: dict[str, Result | None]) -> list[Panel]:
    """Let the user pick any two of the trees."""
    solvers, viewpoint = list(results), state.viewpoint()
    left = viewpoint.left if viewpoint.left in results else solvers[0]
    right = viewpoint.right if viewpoint.right in results else next((name for name in solvers if name != left), left)
    with st.container(horizontal=True, gap="xsmall"):
        if len(solvers) > 1:
            _choose_tree("left", left, solvers)
            _choose_tree("right", right, solvers)
        _offer_timed(case, results)
    shown = (left, right) if len(solvers) > 1 else (left,)
    return [inferred_panel(SOLVERS[solver].label, results[solver]) for solver in shown]


def _choose_tree(side: str, shown: str, solvers: list[str]) -> None:
    tree = Bound(side, shown, lambda name: state.look(**{side: name}))
    tree.show(st.selectbox, f"Tree on the {side}", solvers, format_func=controls.label_of, label_visibility="collapsed")

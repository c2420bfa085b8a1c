"""Several solvers on one observation: choosing them, running them in turn, and their table."""

import pandas as pd
import streamlit as st

from cascinfer.io.writers import table_csv
from cascinfer.metrics import METRICS, count
from cascinfer.result import Result
from cascinfer.session.case import Case
from cascinfer.solvers.registry import SOLVERS
from cascinfer.ui.shared import jobs, solving, state
from cascinfer.ui.shared.widgets import bound
from cascinfer.viz.headline.outcome import status_text
from cascinfer.viz.trees.scene import Panel, inferred_panel

_ROW_HEIGHT = 27
_COLUMNS = {
    "Weight": st.column_config.NumberColumn(format="%.2f", help="−Σ log f over the tree's edges; lower is likelier."),
    "Size": st.column_config.NumberColumn(format="%d", help="The number of nodes in the tree."),
    "Gap": st.column_config.NumberColumn(format="percent", help="How much less the best tree could cost, if proved."),
    "Time": st.column_config.NumberColumn(format="%.3f s"),
} | {metric.title: st.column_config.NumberColumn(help=f"{name}: {metric.meaning}") for name, metric in METRICS.items()}


def choose_solvers() -> None:
    def write(chosen: list[str]) -> None:
        # The last solver stays, as there would be nothing to show without it.
        state.look(compared=tuple(chosen) or state.viewpoint().compared)

    st.pills(
        "Solvers to compare",
        list(SOLVERS),
        selection_mode="multi",
        format_func=lambda name: SOLVERS[name].label,
        **bound("compared", list(state.viewpoint().compared), write),
    )


def solve_in_turn(case: Case) -> dict[str, Result | None]:
    """Return the results so far, fast solvers first. One job runs at a time, and cancelling it stops the rest."""
    results: dict[str, Result | None] = {name: None for name in SOLVERS if name in state.viewpoint().compared}
    started = []
    for solver in sorted(results, key=lambda name: not SOLVERS[name].fast):
        slot = f"compare_{solver}"
        started.append(solver)
        results[solver] = solving.result_of(case.solved_by(solver), slot)
        if results[solver] is None:
            jobs.show_progress(slot, solving.running(case.solved_by(solver)))
            break
        if solving.was_cancelled(slot):
            solving.offer_to_resume(slot, f"Cancelled: {SOLVERS[solver].title} shows its best so far.")
            break
    for solver in SOLVERS.keys() - started:
        jobs.discard(f"compare_{solver}")
    return results


def table_of(case: Case, results: dict[str, Result | None]) -> pd.DataFrame:
    rows = []
    for solver, result in results.items():
        row: dict[str, object] = {
            "Solver": SOLVERS[solver].label,
            "Status": status_text(result) if result else "Not run yet",
        }
        if result:
            row |= {
                "Weight": result.weight,
                "Size": len(result.steps) or None,
                "Gap": result.gap,
                "Time": result.seconds,
            }
        if result and result.posterior and not result.posterior.sigma_estimated:
            row["Solver"] = f"{SOLVERS[solver].label} (told σ)"
        if result and case.truth:
            scores = count(case.truth, case.observation, result).scores()
            row |= {METRICS[name].title: score for name, score in scores.items()}
        rows.append(row)
    table = pd.DataFrame(rows)
    return table.astype({column: float for column in table if column in _COLUMNS})


def show_table(table: pd.DataFrame) -> None:
    """The best value of each score stands out."""
    scores = [
        metric.title for metric in METRICS.values() if metric.title in table and table[metric.title].notna().any()
    ]
    # Streamlit's own percent format cuts digits off, and would show 28% where Explore shows 29%.
    styled = table.style.format("{:.0%}", subset=scores, na_rep="–")
    st.dataframe(
        styled.highlight_max(scores, props="background-color: rgba(18, 160, 124, 0.18); font-weight: bold"),
        hide_index=True,
        column_config=_COLUMNS,
        row_height=_ROW_HEIGHT,
        height="content",
        placeholder="–",
    )


def offer_table(table: pd.DataFrame) -> None:
    st.download_button(
        "Table",
        lambda: table_csv(table),
        "comparison.csv",
        icon=":material/download:",
        on_click="ignore",
        width="stretch",
    )


def choose_panels(results: dict[str, Result | None]) -> list[Panel]:
    """Let the user pick any two of the trees."""
    solvers, viewpoint = list(results), state.viewpoint()
    left = viewpoint.left if viewpoint.left in results else solvers[0]
    right = viewpoint.right if viewpoint.right in results else next((name for name in solvers if name != left), left)
    with st.container(horizontal=True, gap="xsmall"):
        _choose_tree("left", left, solvers)
        _choose_tree("right", right, solvers)
    return [inferred_panel(SOLVERS[solver].label, results[solver]) for solver in (left, right)]


def _choose_tree(side: str, shown: str, solvers: list[str]) -> None:
    st.selectbox(
        f"Tree on the {side}",
        solvers,
        format_func=lambda name: SOLVERS[name].label,
        label_visibility="collapsed",
        **bound(side, shown, lambda name: state.look(**{side: name})),
    )

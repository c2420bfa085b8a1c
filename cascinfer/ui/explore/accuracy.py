"""The charts below the trees, computed in the background."""

from dataclasses import replace
from itertools import chain

import plotly.graph_objects as go
import streamlit as st

from cascinfer.data.cascade import Cascade
from cascinfer.data.result import Result
from cascinfer.metrics import METRICS, TIME_ERROR
from cascinfer.session import curves, solved
from cascinfer.session.case import Case, has_real_times
from cascinfer.session.runnable import runnable
from cascinfer.session.time_unit import unit_for
from cascinfer.solvers.registry import SOLVERS
from cascinfer.support.control import Control
from cascinfer.ui.shared import controls, jobs, solving, tab, text
from cascinfer.ui.shared.widgets import Bound
from cascinfer.viz.charts import curve_charts
from cascinfer.viz.headline.remarks import warnings_about
from cascinfer.viz.palette import PLOTLY_CONFIG

_FIRST_RIVALS = ["wpct", "pct-greedy", "wbct"]
_FIRST_RIVALS_ON_TIMES = ["wbct", "timed"]


def show(case: Case, truth: Cascade, result: Result) -> None:
    shown = curves.point_of(case, truth, result)
    confidence = st.container()
    st.subheader("Precision and recall as more is hidden", anchor=False)
    several = curves.hidings(case, truth, "wpct") > 1
    pooling = f", pooled over {curves.HIDINGS} seeds (one for the slow solvers)" if several else ""
    text.caption(f"This cascade, solved again at each σ{pooling}. The Experiments page pools many cascades.")
    rivals = _choose_rivals(case, truth)
    solvers = list(rivals)
    if not SOLVERS[result.solver].exact:
        solvers = list(dict.fromkeys([*rivals, result.solver]))
    elif result.solver not in rivals:
        text.caption(f"An exact solver's curve can take a while. Pick {SOLVERS[result.solver].label} above to draw it.")
    points, job = _start_sweep(case, truth, solvers)

    def draw_curves() -> None:
        metrics = ("prec", "rec") if truth.parents is None else ("prec", "rec", "prec_e")
        drawn = list(points)
        so_far = curves.pooled(drawn)
        charts = {name: (METRICS[name], curve_charts.sigma_chart(name, so_far, shown)) for name in metrics}
        if any(SOLVERS[solver].uses_times for solver in solvers):
            unit = unit_for(case.dataset, case.settings)
            charts["time_error"] = TIME_ERROR, curve_charts.time_error_chart(so_far, shown, unit)
        rows = (2, 2) if len(charts) == 4 else (len(charts),)
        columns = [column for count in rows for column in st.columns(count, vertical_alignment="bottom")]
        for column, name in zip(columns, charts, strict=True):
            metric, chart = charts[name]
            with column:
                text.definitions({metric.title: metric.meaning})
                _plot(chart, f"curve_{name}")
        _show_caveats(case, drawn, solvers)

    if job.wait(1.0 - job.seconds):
        job.result()
        draw_curves()
        if job.cancelled:
            solving.offer_to_resume("curves", "Cancelled: the curves are incomplete.")
    else:
        jobs.show_progress("curves", "Drawing the curves")
        jobs.show_so_far(draw_curves)
    if result.node_probability is not None:
        with confidence:
            _show_confidence(case, truth, result, rivals, list(points))


def _show_caveats(case: Case, points: list[curves.Point], solvers: list[str]) -> None:
    said_above = set(warnings_about(case, [case.settings.solver]))
    caveats = [warning for warning in warnings_about(case, solvers) if warning not in said_above]
    if failures := curves.treeless(points):
        counts = ", ".join(f"{SOLVERS[name].label} in {times} of {tried}" for name, (times, tried) in failures.items())
        caveats.append(f"Some cases gave no tree: {counts}. They lower recall, and precision leaves them out.")
    if caveats:
        text.caption(" ".join(caveats))


def _choose_rivals(case: Case, truth: Cascade) -> list[str]:
    name, first = ("rivals", _FIRST_RIVALS)
    if has_real_times(case.dataset, case.settings):
        name, first = "rivals_on_times", _FIRST_RIVALS_ON_TIMES
    rivals = tab.kept().get(name, list(runnable(first, case.dataset.graph, [truth])))
    Bound("rivals", rivals, lambda chosen: tab.kept().update({name: chosen})).show(
        st.pills,
        "Also draw",
        list(SOLVERS),
        selection_mode="multi",
        format_func=controls.label_of,
        label_visibility="collapsed",
    )
    return rivals


def _start_sweep(case: Case, truth: Cascade, solvers: list[str]) -> tuple[list[curves.Point], jobs.Job[None]]:
    """Moving σ does not restart the sweep."""
    key = (case.dataset, replace(case.settings, sigma=0.0, solver=""), frozenset(solvers))
    running = jobs.current("curves")
    if running is None or running.key != key:
        st.session_state["curve_points"] = []
    points = st.session_state["curve_points"]
    return points, jobs.start("curves", key, lambda control: curves.trace_sigma(case, truth, solvers, points, control))


def _show_confidence(case: Case, truth: Cascade, result: Result, rivals: list[str], points: list[curves.Point]) -> None:
    st.subheader("Can its probabilities be trusted?", anchor=False)
    shown = curves.point_of(case, truth, result)
    columns = st.columns(2, vertical_alignment="bottom")
    # Only the posterior solver has a threshold to move.
    with columns[1 if result.posterior else 0]:
        _show_calibration(shown, [point for point in points if point.solver == result.solver])
    if not result.posterior:
        return
    others = [case.solved_by(solver) for solver in rivals if solver != result.solver]

    def solve_rivals(control: Control) -> list[curves.Point]:
        return [curves.point_of(other, truth, solved.solve_or_explain(other, control)) for other in others]

    job = jobs.start("rivals", (case.dataset, tuple(map(solved.question, others))), solve_rivals)
    ready = job.wait(0.5 - job.seconds)
    with columns[0]:
        text.definitions({"Precision against recall": "The curve follows the threshold; other solvers are points."})
        by_threshold = curves.trace_threshold(case, truth, result)
        _plot(curve_charts.trade_off_chart(by_threshold, shown, job.result() if ready else []), "trade_off")
    if not ready:
        jobs.show_progress("rivals", "Running the other solvers")


def _show_calibration(shown: curves.Point, others: list[curves.Point]) -> None:
    """Of the unseen nodes, or of the parents where the case on screen has no unseen node to be unsure of."""
    of_parents = not shown.forecasts and bool(shown.parent_forecasts)

    def bins(points: list[curves.Point]) -> list[curves.Bin]:
        chosen = (point.parent_forecasts if of_parents else point.forecasts for point in points)
        return curves.calibration(chain.from_iterable(chosen))

    here, pooled = bins([shown]), bins(others)
    if not (here or pooled):
        text.caption("No unseen node is given a chance here, and no parent is known, so there is nothing to check.")
        return
    claim = "Are parents given 70% right" if of_parents else "Are nodes given 70% reached"
    text.definitions({"Calibration": f"{claim} 70% of the time? Bigger dots hold more of them."})
    _plot(curve_charts.calibration_chart(here, pooled, shown.solver, of_parents=of_parents), "calibration")


def _plot(figure: go.Figure, key: str) -> None:
    st.plotly_chart(figure, key=key, config=PLOTLY_CONFIG)

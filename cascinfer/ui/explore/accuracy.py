"""The charts below the trees, computed in the background."""

import time
from dataclasses import replace

import plotly.graph_objects as go
import streamlit as st

from cascinfer.cascade import Cascade
from cascinfer.control import Control
from cascinfer.metrics import METRICS
from cascinfer.result import Result
from cascinfer.session import curves, solved
from cascinfer.session.case import Case
from cascinfer.solvers.registry import SOLVERS
from cascinfer.ui.shared import jobs, solving, text
from cascinfer.ui.shared.widgets import bound
from cascinfer.viz.charts import curve_charts
from cascinfer.viz.palette import PLOTLY_CONFIG

_HEAD_START_SECONDS = 0.25
_FIRST_RIVALS = ["wpct", "pct-greedy", "wbct"]


def show(case: Case, truth: Cascade, result: Result) -> None:
    # Charts that arrived with the trees would hold them up in the browser, and a slider's next move skips them.
    time.sleep(_HEAD_START_SECONDS)
    shown = curves.point_of(case, truth, result)
    confidence = st.container()
    st.subheader("Precision and recall as more is hidden", anchor=False)
    several = curves.hidings(case, truth, "wpct") > 1
    pooling = f", pooled over {curves.HIDINGS} seeds (one for the slow solvers)" if several else ""
    text.caption(f"This cascade, solved again at each σ{pooling}. The Experiments page pools many cascades.")
    rivals = _choose_rivals()
    solvers = list(rivals)
    if not SOLVERS[result.solver].exact:
        solvers = list(dict.fromkeys([*rivals, result.solver]))
    elif result.solver not in rivals:
        text.caption(
            f"An exact solver's curve can take a while. Pick {SOLVERS[result.solver].symbol} above to draw it."
        )
    points, job = _start_sweep(case, truth, solvers)

    def draw_curves() -> None:
        metrics = ("prec", "rec") if truth.parents is None else ("prec", "rec", "prec_e")
        so_far = curves.pooled(list(points))
        for column, metric in zip(st.columns(len(metrics), vertical_alignment="bottom"), metrics, strict=True):
            with column:
                text.definitions({METRICS[metric].title: METRICS[metric].meaning})
                _plot(curve_charts.sigma_chart(metric, so_far, shown), f"curve_{metric}")

    if job.wait(1.0 - job.seconds):
        job.result()
        draw_curves()
        if job.cancelled:
            solving.offer_to_resume("curves", "Cancelled: the curves are incomplete.")
    else:
        jobs.show_progress("curves", "Drawing the curves", draw_curves)
    if result.posterior:
        with confidence:
            _show_confidence(case, truth, result, rivals, list(points))


def _choose_rivals() -> list[str]:
    rivals = st.session_state.get("rivals", _FIRST_RIVALS)
    st.pills(
        "Also draw",
        list(SOLVERS),
        selection_mode="multi",
        format_func=lambda name: SOLVERS[name].symbol or SOLVERS[name].title,
        label_visibility="collapsed",
        **bound("rivals", rivals, lambda chosen: st.session_state.update(rivals=chosen)),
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
    others = [case.solved_by(solver) for solver in rivals if solver != result.solver]

    def solve_rivals(control: Control) -> list[curves.Point]:
        return [curves.point_of(other, truth, solved.solve_case(other, control)) for other in others]

    job = jobs.start("rivals", (case.dataset, tuple(map(solved.question, others))), solve_rivals)
    ready = job.wait(0.5 - job.seconds)
    shown = curves.point_of(case, truth, result)
    trade_off, calibration = st.columns(2, vertical_alignment="bottom")
    with trade_off:
        text.definitions({"Precision against recall": "The curve follows the threshold; other solvers are points."})
        by_threshold = curves.trace_threshold(case, truth, result)
        _plot(curve_charts.trade_off_chart(by_threshold, shown, job.result() if ready else []), "trade_off")
    with calibration:
        text.definitions({"Calibration": "Are nodes given 70% reached 70% of the time? Bigger dots hold more nodes."})
        pooled = curves.calibration(forecast for point in points for forecast in point.forecasts)
        _plot(curve_charts.calibration_chart(curves.calibration(shown.forecasts), pooled), "calibration")
    if not ready:
        jobs.show_progress("rivals", "Running the other solvers")


def _plot(figure: go.Figure, key: str) -> None:
    st.plotly_chart(figure, key=key, config=PLOTLY_CONFIG)

"""The Explore page's charts: scores over σ, precision against recall, and calibration."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from cascinfer.metrics import METRICS, TIME_ERROR
from cascinfer.session.curves import Bin, Point, Scores
from cascinfer.session.time_unit import TimeUnit
from cascinfer.solvers.registry import SOLVERS
from cascinfer.viz.palette import MUTED, base_layout, solver_colour, solver_marker

_SHARE_AXIS = {"range": [-0.04, 1.06], "tickformat": ".0%", "dtick": 0.25, "zeroline": False, "fixedrange": True}
_GUIDE = {"color": MUTED, "width": 1, "dash": "dot"}


def _chart(traces: list[dict[str, Any]], across: dict[str, Any], up: str, **layout: Any) -> go.Figure:
    # Streamlit supplies the theme, and copying plotly's own template would double the time of a rerun.
    layout = {"template": {}, "showlegend": True, "xaxis": across, "yaxis": {**_SHARE_AXIS, "title": up}} | layout
    return go.Figure(traces, base_layout(330, top=8) | layout)


def _ring(x: float | None, y: float | None, solver: str) -> dict[str, Any]:
    marker = {"size": 17, "symbol": "circle-open", "color": solver_colour(solver), "line": {"width": 2.5}}
    return {"x": [x], "y": [y], "mode": "markers", "marker": marker, "name": "Shown above"}


def sigma_chart(metric: str, curves: Mapping[str, Mapping[float, Scores]], shown: Point) -> go.Figure:
    """One curve a solver; 0/0 leaves a gap. shown is the case on screen."""
    return _over_sigma(lambda scores: scores[metric], curves, shown, METRICS[metric].title)


def time_error_chart(curves: Mapping[str, Mapping[float, Scores]], shown: Point, unit: TimeUnit) -> go.Figure:
    timed = {solver: by_sigma for solver, by_sigma in curves.items() if SOLVERS[solver].uses_times}
    title = f"{TIME_ERROR.title}, in {unit.name}"
    axis = {"title": title, "rangemode": "tozero", "zeroline": False, "fixedrange": True}
    return _over_sigma(lambda scores: unit.count(scores.get("time_error")), timed, shown, title, yaxis=axis)


def _over_sigma(
    height: Callable[[Scores], float | None],
    curves: Mapping[str, Mapping[float, Scores]],
    shown: Point,
    title: str,
    **layout: Any,
) -> go.Figure:
    traces: list[dict[str, Any]] = [
        {
            "x": list(by_sigma),
            "y": [height(scores) for scores in by_sigma.values()],
            "mode": "lines+markers",
            "line": {"color": solver_colour(solver), "width": 3.2 if solver == shown.solver else 1.5},
            "marker": solver_marker(solver, 7),
            "name": SOLVERS[solver].short,
        }
        for solver, by_sigma in curves.items()
    ]
    traces.append(_ring(shown.sigma, height(shown.counts.scores()), shown.solver))
    now = {"type": "line", "x0": shown.sigma, "x1": shown.sigma, "yref": "paper", "y0": 0, "y1": 1, "line": _GUIDE}
    across = {"title": "Hidden share, σ", "range": [-0.03, 1.03], "dtick": 0.2, "zeroline": False, "fixedrange": True}
    return _chart(traces, across, title, shapes=[now], hovermode="x unified", **layout)


def trade_off_chart(by_threshold: Mapping[float, Scores], shown: Point, rivals: Sequence[Point]) -> go.Figure:
    traces: list[dict[str, Any]] = [
        {
            "x": [scores["rec"] for scores in by_threshold.values()],
            "y": [scores["prec"] for scores in by_threshold.values()],
            "text": [f"threshold {threshold:.0%}" for threshold in by_threshold],
            "mode": "lines+markers",
            "line": {"color": solver_colour(shown.solver), "width": 3},
            "name": SOLVERS[shown.solver].short,
        }
    ]
    for rival in rivals:
        scores, marker = rival.counts.scores(), solver_marker(rival.solver, 12)
        point = {"x": [scores["rec"]], "y": [scores["prec"]], "mode": "markers", "marker": marker}
        traces.append(point | {"name": SOLVERS[rival.solver].short})
    scores = shown.counts.scores()
    traces.append(_ring(scores["rec"], scores["prec"], shown.solver))
    return _chart(traces, {**_SHARE_AXIS, "title": "Recall"}, "Precision")


def calibration_chart(
    this_case: Sequence[Bin], all_sigmas: Sequence[Bin], solver: str, *, of_parents: bool = False
) -> go.Figure:
    noun, outcome = ("parents", "Share that are right") if of_parents else ("nodes", "Share truly reached")
    traces: list[dict[str, Any]] = [{"x": [0, 1], "y": [0, 1], "mode": "lines", "line": _GUIDE, "name": "Ideal"}]
    for name, bins, opacity in (("This cascade at every σ", all_sigmas, 0.4), ("Shown above", this_case, 1.0)):
        most = max((held.nodes for held in bins), default=1)
        traces.append(
            {
                "x": [held.forecast for held in bins],
                "y": [held.reached for held in bins],
                "text": [f"{held.nodes:,} {noun}" for held in bins],
                "mode": "lines+markers",
                "line": {"color": solver_colour(solver, opacity), "width": 2},
                "marker": {"size": [7 + 13 * (held.nodes / most) ** 0.5 for held in bins], "opacity": 1},
                "name": name,
            }
        )
    across = {**_SHARE_AXIS, "title": "Probability given"}
    return _chart(traces, across, outcome)

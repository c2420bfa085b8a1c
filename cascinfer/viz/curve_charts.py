"""The Explore page's charts: scores over σ, precision against recall, and calibration."""

from collections.abc import Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from cascinfer.curves import Bin, Point, Scores
from cascinfer.metrics import METRICS
from cascinfer.solvers.registry import SOLVERS
from cascinfer.viz.palette import MUTED, solver_colour, solver_marker, styled

_SHARE_AXIS = {"range": [-0.04, 1.06], "tickformat": ".0%", "dtick": 0.25, "zeroline": False, "fixedrange": True}
_GUIDE = {"color": MUTED, "width": 1, "dash": "dot"}


def _chart(traces: list[dict[str, Any]], title: str, across: dict[str, Any], up: str, **layout: Any) -> go.Figure:
    # Streamlit supplies the theme, and copying plotly's own template would double the time of a rerun.
    layout |= {"template": {}, "title": {"text": title, "font": {"size": 15}}, "showlegend": True}
    return styled(go.Figure(traces, {"xaxis": across, "yaxis": {**_SHARE_AXIS, "title": up}, **layout}), height=350)


def _ring(x: float | None, y: float | None, solver: str) -> dict[str, Any]:
    marker = {"size": 17, "symbol": "circle-open", "color": solver_colour(solver), "line": {"width": 2.5}}
    return {"x": [x], "y": [y], "mode": "markers", "marker": marker, "name": "Shown above", "hoverinfo": "skip"}


def sigma_chart(metric: str, points: Sequence[Point], shown: Point | None, sigma: float) -> go.Figure:
    """One curve a solver; 0/0 leaves a gap. shown is the case on screen."""
    traces = []
    for solver in dict.fromkeys(point.solver for point in points):
        own = [point for point in [*points, shown] if point and point.solver == solver]
        scores = dict(sorted({point.sigma: point.scores[metric] for point in own}.items()))
        line = {"color": solver_colour(solver), "width": 3.2 if shown and solver == shown.solver else 1.5}
        trace = {"x": list(scores), "y": list(scores.values()), "mode": "lines+markers", "line": line}
        traces.append(trace | {"name": SOLVERS[solver].label, "marker": solver_marker(solver, 7)})
    if shown:
        traces.append(_ring(sigma, shown.scores[metric], shown.solver))
    now = {"type": "line", "x0": sigma, "x1": sigma, "yref": "paper", "y0": 0, "y1": 1, "line": _GUIDE}
    across = {"title": "Hidden share, σ", "range": [-0.02, 1.02], "dtick": 0.1, "zeroline": False, "fixedrange": True}
    about = METRICS[metric]
    return _chart(traces, about.meaning, across, about.title, shapes=[now], hovermode="x unified")


def trade_off_chart(by_threshold: Mapping[float, Scores], shown: Point, rivals: Sequence[Point]) -> go.Figure:
    curve = {
        "x": [scores["rec"] for scores in by_threshold.values()],
        "y": [scores["prec"] for scores in by_threshold.values()],
        "text": [f"threshold {threshold}" for threshold in by_threshold],
        "mode": "lines+markers",
        "line": {"color": solver_colour(shown.solver), "width": 3},
        "name": "Posterior, by threshold",
    }
    points = [
        {
            "x": [rival.scores["rec"]],
            "y": [rival.scores["prec"]],
            "mode": "markers",
            "marker": solver_marker(rival.solver, 12),
            "name": SOLVERS[rival.solver].symbol,
        }
        for rival in rivals
    ]
    traces = [curve, *points, _ring(shown.scores["rec"], shown.scores["prec"], shown.solver)]
    return _chart(
        traces, "A lower threshold finds more, and errs more.", {**_SHARE_AXIS, "title": "Recall"}, "Precision"
    )


def calibration_chart(this_case: Sequence[Bin], all_sigmas: Sequence[Bin]) -> go.Figure:
    traces: list[dict[str, Any]] = [{"x": [0, 1], "y": [0, 1], "mode": "lines", "line": _GUIDE, "name": "Perfect"}]
    for name, bins, opacity in (("This cascade at every σ", all_sigmas, 0.4), ("Shown above", this_case, 1.0)):
        most = max((held.nodes for held in bins), default=1)
        traces.append(
            {
                "x": [held.forecast for held in bins],
                "y": [held.reached for held in bins],
                "text": [f"{held.nodes:,} nodes" for held in bins],
                "mode": "lines+markers",
                "line": {"color": solver_colour("posterior", opacity), "width": 2},
                "marker": {"size": [7 + 13 * (held.nodes / most) ** 0.5 for held in bins], "opacity": 1},
                "name": name,
            }
        )
    across = {**_SHARE_AXIS, "title": "Probability given"}
    return _chart(traces, "Calibration: are nodes given 70% reached 70% of the time?", across, "Share truly reached")

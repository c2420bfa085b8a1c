"""A finding's numbers over time, as both the plotly chart and the report's SVG draw them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from cascinfer.findings.finding import Finding

ESTIMATE, SEEN, TRUE = "#3578e5", "#8b95a5", "#c4850a"
_Y_TITLES = {"reached": "Reached so far", "reproduction": "Passed on to, each"}


@dataclass(frozen=True)
class Line:
    name: str
    colour: str
    # With None where the line has no point.
    heights: list[float | None]
    dotted: bool = False


@dataclass(frozen=True)
class Series:
    time_title: str
    title: str
    times: list[Any]
    lines: list[Line]
    # The low and the high end of the range at each time.
    band: tuple[list[float], list[float]] | None
    # A level to compare with.
    guide: float | None


def series_of(name: str, finding: Finding) -> Series | None:
    """None for a finding that is shown as a table, or has too few times to draw."""
    columns = finding.columns
    if name not in _Y_TITLES or len(finding.rows()) < 2:
        return None
    lines = _estimate_lines(columns["estimate"], columns.get("incomplete"))
    if "seen" in columns:
        seen = Line("Seen", SEEN, columns["seen"])
        lines = [Line("Seen", ESTIMATE, seen.heights)] if seen.heights == columns["estimate"] else [seen, *lines]
    if "true" in columns:
        lines.append(Line("True", TRUE, columns["true"]))
    band = (columns["low"], columns["high"]) if columns.get("low") != columns.get("high") else None
    time_title, times = next(iter(columns.items()))
    return Series(time_title, _Y_TITLES[name], times, lines, band, 1 if name == "reproduction" else None)


def _estimate_lines(heights: list[Any], incomplete: list[bool] | None) -> list[Line]:
    if not incomplete or not any(incomplete):
        return [Line("Estimate", ESTIMATE, heights)]
    sure = incomplete.index(True)
    joint = max(0, sure - 1)
    rest = Line("Incomplete", ESTIMATE, [None] * joint + heights[joint:], dotted=True)
    return [Line("Estimate", ESTIMATE, heights[:sure] + [None] * (len(heights) - sure)), rest] if sure else [rest]

"""Where a Series stands in a small SVG. plotly's script would make every report 4.5 MB larger."""

import math
from datetime import datetime
from typing import Any

from cascinfer.clocks.clock import round_lengths
from cascinfer.findings.finding import DATE
from cascinfer.viz.findings.series import Series

_MOST_LEVELS = 4


def sketch(series: Series) -> dict[str, Any]:
    """Return what cards.html draws. Positions are percentages of the plot's width and height."""
    is_dated = series.time_title == DATE
    times = [
        (datetime.fromisoformat(time) - datetime.min).total_seconds() if is_dated else time for time in series.times
    ]
    across = [100 * (time - times[0]) / ((times[-1] - times[0]) or 1) for time in times]
    drawn = [*(line.heights for line in series.lines), *(series.band or ())]
    highest = max([1, *(height for heights in drawn for height in heights if height is not None)])
    spacing = next(length for length in round_lengths(None) if length * _MOST_LEVELS >= highest)
    levels = [count * spacing for count in range(math.ceil(highest / spacing) + 1)]

    def down(height: float) -> float:
        return round(100 - 100 * height / levels[-1], 1)

    def points(heights: list[Any]) -> list[str]:
        return [f"{x:.1f},{down(height)}" for x, height in zip(across, heights, strict=True) if height is not None]

    def label(time: Any) -> str:
        return time if is_dated else f"{series.time_title} {time:,.10g}"

    marked = sorted({0, len(times) // 2, len(times) - 1})
    return {
        "title": series.title,
        "levels": [(down(level), f"{level:,.10g}") for level in levels],
        "marks": [(round(across[place], 1), label(series.times[place])) for place in marked],
        "guide": series.guide and down(series.guide),
        "band": series.band and " ".join([*points(series.band[0]), *reversed(points(series.band[1]))]),
        "lines": [(line, points(line.heights)) for line in series.lines],
    }

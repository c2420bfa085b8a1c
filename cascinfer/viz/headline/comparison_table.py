"""Compare's table, as numbers for a file and as HTML for the page."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Template

from cascinfer.data.result import Result
from cascinfer.metrics import METRICS, TIME_ERROR, count
from cascinfer.session.case import Case
from cascinfer.session.solved import told_sigma
from cascinfer.solvers.registry import SOLVERS
from cascinfer.viz.headline.wording import percent, span, status_text

_TEMPLATE = Template((Path(__file__).parent / "comparison_table.html").read_text(encoding="utf-8"), autoescape=True)


@dataclass(frozen=True)
class _Column:
    meaning: str
    spell: Callable[[Any], str]
    # Picks the best of a score's values.
    best: Callable[[list[float]], float] | None = None


def table_of(case: Case, results: Mapping[str, Result | None]) -> pd.DataFrame:
    """A result of None is one that has not run yet. A solver with no tree has no scores."""
    rows = [_row(case.solved_by(solver), result) for solver, result in results.items()]
    numbers = ["Weight", "Size", "Gap", "Time", *_score_titles(case, results)]
    return pd.DataFrame(rows, columns=["Solver", "Status", *numbers]).astype(dict.fromkeys(numbers, float))


def _score_titles(case: Case, results: Mapping[str, object]) -> list[str]:
    if case.truth is None:
        return []
    with_times = [SOLVERS[solver].uses_times for solver in results]
    dated = case.observation.clock is not None
    when = [METRICS["prec_v"]] * (not all(with_times) and not (dated and any(with_times))) + [TIME_ERROR] * any(
        with_times
    )
    edges = [] if case.truth.parents is None else [METRICS["prec_e"], METRICS["f1_e"]]
    return [metric.title for metric in (METRICS["prec"], METRICS["rec"], METRICS["f1"], *when, *edges)]


def _row(case: Case, result: Result | None) -> dict[str, object]:
    label = SOLVERS[case.settings.solver].label + (" (told σ)" if told_sigma(case) is not None else "")
    if result is None:
        return {"Solver": label, "Status": "Not run yet"}
    row: dict[str, object] = {"Solver": label, "Status": status_text(case, result), "Time": result.seconds}
    if result.has_tree:
        row |= {"Weight": result.weight, "Size": len(result.steps), "Gap": result.gap}
    if result.has_tree and case.truth:
        scores = count(case.truth, case.observation, result).scores()
        if result.times is not None:
            row[TIME_ERROR.title], scores["prec_v"] = scores.get("time_error"), None
        row |= {metric.title: scores[name] for name, metric in METRICS.items()}
    return row


def table_html(case: Case, table: pd.DataFrame) -> str:
    """The best value of each score stands out, unless it is a share of nothing or has no rival."""
    known = {
        "Weight": _Column("−Σ log f over the tree's edges; lower is likelier.", "{:,.2f}".format),
        "Size": _Column("The number of nodes in the tree.", "{:,.0f}".format),
        "Gap": _Column("How much less the best tree could cost, if proved.", "{:.1%}".format),
        "Time": _Column("Solving, without compiling.", "{:.3f} s".format),
        TIME_ERROR.title: _Column(TIME_ERROR.meaning, lambda error: span(case, error), min),
    } | {metric.title: _Column(f"{name}: {metric.meaning}", percent, max) for name, metric in METRICS.items()}
    # The scores come first, as the conclusion rests on them.
    titles = sorted(table.columns[2:], key=lambda title: known[title].best is None)
    columns = {title: known[title] for title in titles if title != "Gap" or table[title].notna().any()}
    cells = [_cells(table[title], column) for title, column in columns.items()]
    rows = zip(map(_name_parts, table["Solver"]), table["Status"], zip(*cells, strict=True), strict=True)
    return _TEMPLATE.render(columns=columns, rows=rows)


def _name_parts(label: str) -> dict[str, str]:
    """A narrow screen shows only the paper's symbol, where the solver has one."""
    short = next((solver.symbol for solver in SOLVERS.values() if solver.label == label), None) or label
    return dict(zip(("before", "short", "after"), label.rpartition(short), strict=True))


def _cells(values: pd.Series, column: _Column) -> list[tuple[str, bool]]:
    present = values.dropna().tolist()
    best = column.best(present) if column.best and len(present) > 1 else None
    if column.best is max and not best:
        best = None
    return [("–", False) if pd.isna(value) else (column.spell(value), value == best) for value in values]

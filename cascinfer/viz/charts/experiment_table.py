"""The paper's Table I and the BFS DAG's shares, as HTML for the page and the report."""

from pathlib import Path

import jinja2
import pandas as pd

from cascinfer.experiments import summary
from cascinfer.solvers.registry import SOLVERS
from cascinfer.viz.palette import solver_colour

TEMPLATES = jinja2.Environment(loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True)


def depth_table(table: pd.DataFrame, sigma: float, time_unit: str = "steps") -> str:
    cells, shares = summary.by_depth(table, sigma), summary.bfs_dag_shares(table)
    solvers = [name for name in SOLVERS if name in set(cells.solver)]
    grids = {
        score: cells.pivot(index="solver", columns="depth", values=score).reindex(
            index=[name for name in solvers if summary.score_for(name, score) == score], columns=shares.depth
        )
        for score in summary.with_time_error(("prec_v", "prec_e"), table)
    }
    return TEMPLATES.get_template("experiment_table.html").render(
        grids=grids,
        shares=shares,
        time_unit=time_unit,
        no_tree={
            name: summary.percent(share) for name, share in summary.no_tree_shares(table[table.sigma == sigma]).items()
        },
        inside=round((shares.cascades * shares.cascades_inside).sum()),
        scores=summary.SCORES,
        solvers=SOLVERS,
        colour=solver_colour,
    )

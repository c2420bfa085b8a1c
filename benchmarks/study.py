"""The paper's claims, put to the test: python -m benchmarks.study [FOLDER]

Prints the tables of docs/reference/study.md.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from benchmarks.known_cascades import from_command_line
from cascinfer.experiments import summary
from cascinfer.experiments.plan import Plan
from cascinfer.experiments.sweep import Sweep
from cascinfer.session.workspace import Dataset

HEURISTICS = Plan(sigmas=(0.25, 0.5, 0.85), repetitions=5)
EXACT = replace(HEURISTICS, solvers=("pct-lp", "wbct", "bct-lp"), repetitions=1)
MOST_CASCADES = 50
LATE = Plan("late", ("wpct", "wbct"), delay=2, repetitions=1)
SPEED = Plan("speed", ("wpct", "pct-lp", "wbct", "bct-lp"), sigmas=(0.5,), repetitions=5)

Tables = dict[str, pd.DataFrame]


def datasets() -> list[Dataset]:
    found = []
    for name, graph, cascades in from_command_line(__doc__, count=MOST_CASCADES):
        distinct = {frozenset(cascade.parents.items()): cascade for cascade in cascades[:MOST_CASCADES]}.values()
        found.append(Dataset(name, graph, tuple(replace(c, name=str(number)) for number, c in enumerate(distinct))))
    return found


def sweep_all(sets: Iterable[Dataset], plan: Plan) -> Tables:
    tables = {data.name: Sweep(data, plan).run().table() for data in sets}
    for name, table in tables.items():
        if table.error.any():
            raise RuntimeError(f"{name}: {table.error.dropna().iloc[0]}")
    return tables


def across(table: pd.DataFrame, by: str, values: Sequence[object], score: str) -> str:
    """The pooled score for each of these values of a column."""
    scores = summary.pooled(table, [by]).set_index(by)[score].reindex(values)
    return " / ".join("–" if np.isnan(value) else f"{value:.2f}" for value in scores)


def show(title: str, rows: dict[object, dict[str, str]], corner: str = "Network") -> None:
    columns = list(next(iter(rows.values())))
    lines = [[corner, *columns], *([str(name), *row.values()] for name, row in rows.items())]
    markdown = [f"| {' | '.join(line)} |" for line in lines]
    print(f"\n{title}\n", markdown[0], "|---" * len(lines[0]) + "|", *markdown[1:], sep="\n", flush=True)


def compare(tables: Tables, solvers: Sequence[str], scores: Sequence[str]) -> None:
    rows = {
        name: {score: across(table, "solver", solvers, score) for score in scores} for name, table in tables.items()
    }
    show(" / ".join(solvers), rows)


def against(tables: Tables, x: str, columns: Sequence[tuple[str, str]]) -> None:
    values = sorted(next(iter(tables.values()))[x].unique().tolist())
    rows = {
        name: {
            f"{solver} {score}": across(table[table.solver == solver], x, values, score) for solver, score in columns
        }
        for name, table in tables.items()
    }
    show(f"{x} {' / '.join(map(str, values))}", rows)


def structure(table: pd.DataFrame) -> dict[str, str]:
    cascades = table.drop_duplicates("cascade")
    return {
        **{s: across(table[table.sigma == 0.5], "solver", ("wpct", "wbct"), s) for s in ("prec_v", "prec_e")},
        "Cascades in the BFS DAG": f"{(cascades.on_shortest_path == cascades['size']).sum()} of {len(cascades)}",
        "Nodes in it": f"{cascades.on_shortest_path.sum() / cascades['size'].sum():.0%}",
    }


def effort(table: pd.DataFrame, solvers: Sequence[str]) -> dict[str, str]:
    row = {}
    for solver in solvers:
        own = table[table.solver == solver]
        late = f", {own.timed_out.sum()} of {len(own)} out of time" if own.timed_out.any() else ""
        row[solver] = f"{1_000 * own.seconds.median():,.0f} / {1_000 * own.seconds.max():,.0f}{late}"
    return row


def main() -> None:
    sets = datasets()
    heuristics = sweep_all(sets, HEURISTICS)
    compare(heuristics, ("wpct", "pct-greedy", "pct-random"), ("prec", "rec", "prec_e", "no_tree"))
    compare(heuristics, ("wbct", "bct-random"), ("prec", "rec", "prec_e"))
    against(heuristics, "sigma", [(solver, score) for solver in ("wpct", "wbct") for score in ("prec", "rec")])
    show("wpct / wbct at sigma 0.5", {name: structure(table) for name, table in heuristics.items()})
    against(sweep_all(sets, LATE), "delay", [("wpct", "f1_e"), ("wbct", "f1_e"), ("wpct", "no_tree")])

    exact = sweep_all(sets, EXACT)
    compare(exact, ("bct-lp", "wbct"), ("prec", "rec", "prec_e"))
    show("Median / longest time in ms", {name: effort(table, ("pct-lp", "bct-lp")) for name, table in exact.items()})
    # The paper times its solvers on a Facebook graph.
    timed = next((data for data in sets if data.name == "facebook"), sets[0])
    by_size = sweep_all([timed], SPEED)[timed.name].query("size in (30, 60, 120, 240)").groupby("size")
    show(
        f"Median / longest time in ms on {timed.name}",
        {size: effort(table, SPEED.solvers) for size, table in by_size},
        "Nodes",
    )


if __name__ == "__main__":
    main()

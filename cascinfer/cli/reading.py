"""The flags that say how to read files, shared by all subcommands."""

import argparse
from typing import Any

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph
from cascinfer.data.observation import Observation
from cascinfer.io import read_cascades, read_graph, read_observation
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.options import DATE_ORDERS, SEPARATORS, GraphOptions
from cascinfer.preparing.graph_building import PROBABILITY_RULES

_ROLES = (*GraphOptions.ROLES, *CascadeOptions.ROLES)
_END_OF = {"parent": "source", "node": "target"}


def add_reader_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading files", "Each is worked out from the file unless it is given.")
    add = group.add_argument
    add(
        "--column", metavar="ROLE=NAME", type=_column, action="append", default=[],
        help=f"the column (a name, a number from 1, or nothing for none) that holds one of: {', '.join(_ROLES)}",
    )  # fmt: skip
    direction = group.add_mutually_exclusive_group()
    direction.add_argument("--undirected", action="store_const", const=True, help="every edge goes both ways")
    direction.add_argument("--directed", dest="undirected", action="store_const", const=False, help="none does")
    add("--reverse", action="store_true", help="turn every edge round, as a follower list needs")
    add("--use-ids", action="store_true", help="name nodes by their ids, even if the file gives them labels")
    add("--probabilities", metavar="RULE", type=_rule, help=f"{', '.join(PROBABILITY_RULES)} or a constant such as 0.1")
    add("--scale", metavar="FACTOR", type=float, default=1.0, help="multiply all probabilities, up to 1")
    add("--distances", action=argparse.BooleanOptionalAction, help="the weights are distances: nearer is likelier")
    add("--max-distance", metavar="NUMBER", type=float, help="do not link pairs that are farther apart")
    add("--nodes", dest="node_table", metavar="FILE", help="a table of the nodes' other columns")
    for flag, meaning in (
        ("--groups", "tie those who share a value in one of these columns of --nodes, or else of GRAPH"),
        ("--position", "tie neighbours by these columns of --nodes, or else of GRAPH: x y, or latitude longitude"),
    ):
        add(flag, metavar="COLUMN", nargs="+", action="extend", default=[], help=meaning)
    add("--step-length", metavar="LENGTH", help="how long a step lasts: a number, or a duration such as '7 days'")
    add("--date-order", choices=DATE_ORDERS, help="how to read 03/04/2024")
    add("--cascade-name", metavar="NAME", help="which of a file's cascades is the observation")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    add("--encoding", metavar="NAME", help="the encoding of files that are not Unicode, such as cp1251")
    for kind in ("graph", "cascade"):
        add(
            f"--{kind}-separator",
            metavar="MARK",
            help=f"of the {kind} file: {', '.join(SEPARATORS)} or the mark itself",
        )
        add(f"--{kind}-header", choices=("yes", "no"), help=f"whether the {kind} file has a row of column names")
        add(f"--{kind}-sheet", metavar="NAME", help=f"the sheet to read if the {kind} file is a workbook")


def graph_from(args: argparse.Namespace, path: str) -> Graph:
    chosen = {name: getattr(args, name) for name in ("undirected", "reverse", "use_ids", "probabilities", "scale")}
    chosen |= {name: getattr(args, name) for name in ("distances", "max_distance", "date_order")}
    chosen["nodes"] = args.node_table
    ties = {
        name: [column for given in getattr(args, name) for column in given.split(",")]
        for name in ("groups", "position")
    }
    roles = GraphOptions.LIST_ROLES if any(ties.values()) and args.node_table is None else GraphOptions.ROLES
    table = _table_options(args, "graph", roles)
    if "source" in roles and getattr(args, "observation", "") in (None, path):
        # One file is both, so its parents and nodes are the edges' ends.
        ends = {_END_OF[role]: column for role, column in args.column if role in _END_OF and column}
        table["columns"] = ends | table["columns"]
    return read_graph(path, seed=getattr(args, "seed", 0), **chosen, **ties, **table)


def observation_from(args: argparse.Namespace, path: str, graph: Graph | None = None) -> Observation:
    return read_observation(path, cascade=args.cascade_name, network=graph, **_cascade_options(args))


def cascades_from(args: argparse.Namespace, path: str, graph: Graph | None = None) -> list[Cascade]:
    return read_cascades(path, network=graph, **_cascade_options(args))


def _cascade_options(args: argparse.Namespace) -> dict[str, Any]:
    times = {"step_length": args.step_length, "date_order": args.date_order}
    return times | _table_options(args, "cascade", CascadeOptions.ROLES)


def _table_options(args: argparse.Namespace, kind: str, roles: tuple[str, ...]) -> dict[str, Any]:
    return {
        "columns": {role: column for role, column in args.column if role in roles},
        "decimal": args.decimal,
        "encoding": args.encoding,
        "separator": getattr(args, f"{kind}_separator"),
        "header": {"yes": True, "no": False}.get(getattr(args, f"{kind}_header")),
        "sheet": getattr(args, f"{kind}_sheet"),
    }


def _column(text: str) -> tuple[str, str | None]:
    role, equals, column = text.partition("=")
    if not equals or role not in _ROLES:
        raise argparse.ArgumentTypeError(f"{text!r} is not ROLE=NAME with a role among: {', '.join(_ROLES)}")
    return role, column or None


def _rule(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text

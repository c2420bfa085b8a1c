"""Who shared a group at the same time, and for how long."""

from collections.abc import Mapping, Sequence

import numpy as np

from cascinfer.errors import InputError
from cascinfer.io import limits
from cascinfer.io.graphs.ties.kinds import Kind
from cascinfer.io.tables.table import quoted
from cascinfer.preparing.graph_building import Spans
from cascinfer.support.arrays import Ints, ranges


def shared_stays(column: str, rows_by_group: Mapping[str, Sequence[int]], nodes: Ints, stays: Spans) -> Kind:
    """Tie every two stays in a group that overlap, for as long as they do. nodes and stays go by row."""
    rows = np.array([row for members in rows_by_group.values() for row in members], dtype=np.int64)
    groups = np.repeat(np.arange(len(rows_by_group)), [len(members) for members in rows_by_group.values()])
    moments, ranks = np.unique(np.append(stays.first[rows], stays.last[rows]), return_inverse=True)
    # One number orders the stays by group and then by time. A stay that is listed twice counts once.
    begins, ends = (groups * len(moments) + rank for rank in np.split(ranks, 2))
    order = np.lexsort((nodes[rows], ends, begins))
    is_new = np.any([np.diff(key[order], prepend=-1) != 0 for key in (begins, ends, nodes[rows])], axis=0)
    rows, begins, ends = (values[order[is_new]] for values in (rows, begins, ends))

    # A stay overlaps the later ones that begin before it ends.
    nexts, stops = np.arange(1, len(rows) + 1), begins.searchsorted(ends, side="right")
    if (arcs := 2 * int((stops - nexts).sum())) > limits.GROUP_EDGES:
        raise InputError(
            f"The stays in {quoted(column)} would make {arcs:,} contacts, above the limit of {limits.GROUP_EDGES:,}. "
            "Leave that column out, or split its groups.",
            option="groups",
        )
    earlier, later = rows.repeat(stops - nexts), rows[ranges(nexts, stops)]
    apart = nodes[earlier] != nodes[later]
    earlier, later = earlier[apart], later[apart]
    shared = Spans(stays.first[later], np.minimum(stays.last[earlier], stays.last[later]), stays.clock)
    return Kind(f"same {column} at the same time", nodes[earlier], nodes[later], shared)

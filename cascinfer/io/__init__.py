"""Files in and out. docs/reference/formats.md describes the formats and the options.

The parsers are imported on first use, so that `import cascinfer` stays quick.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

from cascinfer.data.cascade import Cascade
from cascinfer.data.graph import Graph, Node
from cascinfer.data.observation import Observation
from cascinfer.errors import warn_all
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.options import ColumnOptions, GraphOptions
from cascinfer.io.source import file_bytes, is_frame, naming
from cascinfer.preparing.renaming import renamed_cascade, renamed_graph, renamed_observation

if TYPE_CHECKING:
    import pandas as pd

    from cascinfer.io.cascades.cascade_file import CascadeFile
    from cascinfer.io.graphs.graph_file import GraphFile

Source: TypeAlias = "str | PathLike[str] | pd.DataFrame"


def read_graph(path: Source, **options: Any) -> Graph:
    """Read a graph from a file in any supported format, whose node names are text, or from a DataFrame.

    With groups or position, each a list of columns, it is a list of cases from which the network is built. The other
    options are columns, undirected, reverse, use_ids, probabilities, distances, scale, seed, nodes, decimal, encoding,
    separator, header and sheet. Whatever is assumed or dropped raises a Notice warning.
    """
    from cascinfer.io.graphs.reading import read_graph_file

    chosen = GraphOptions.from_keywords(options)
    file: CascadeFile | GraphFile
    with naming(path):
        if chosen.is_line_list:
            from cascinfer.io.graphs.line_list import read_line_list

            reading = read_line_list(file := _cascade_file(path, chosen), chosen)
        else:
            reading = read_graph_file(file := _graph_file(path, chosen), chosen)
    warn_all(reading.notices)
    names = _original_names(path, reading.graph.names, file, chosen)
    return renamed_graph(reading.graph, names) if names else reading.graph


def read_observation(path: Source, *, cascade: str | None = None, **options: Any) -> Observation:
    """Read a mapping of node to step. Its attribute unreached holds the nodes marked as not reached.

    cascade picks one of several in the file by name. The other options are those of read_cascades.
    """
    from cascinfer.io.cascades.reading import read_cascade_file

    chosen = CascadeOptions.from_keywords(options)
    with naming(path):
        seen, notices = read_cascade_file(file := _cascade_file(path, chosen), chosen).as_observation(cascade)
    warn_all(notices)
    names = _original_names(path, [*seen.reached, *seen.unreached, *seen.facts.reached], file, chosen)
    return renamed_observation(seen, names) if names else seen


def read_cascades(path: Source, **options: Any) -> list[Cascade]:
    """Read whole cascades from a file or a DataFrame, with their true trees if it gives parents.

    Options: columns, step_length, date_order, decimal, encoding, separator, header and sheet.
    """
    from cascinfer.io.cascades.reading import read_cascade_file

    chosen = CascadeOptions.from_keywords(options)
    with naming(path):
        cascades, notices = read_cascade_file(file := _cascade_file(path, chosen), chosen).as_cascades()
    warn_all(notices)
    names = _original_names(path, (node for cascade in cascades for node in cascade.reached), file, chosen)
    return [renamed_cascade(cascade, names) for cascade in cascades] if names else cascades


def _graph_file(source: Any, options: GraphOptions) -> GraphFile:
    from cascinfer.io.graphs.formats import graph_file_of, parse_graph_file
    from cascinfer.io.graphs.graph_file import SOUGHT
    from cascinfer.io.tables.frame import frame_table

    if not is_frame(source):
        return parse_graph_file(file_bytes(source), options)
    notices: list[str] = []
    return graph_file_of(frame_table(source, options, SOUGHT, notices), notices)


def _cascade_file(source: Any, options: ColumnOptions) -> CascadeFile:
    from cascinfer.io.cascades.cascade_file import from_table
    from cascinfer.io.cascades.formats import parse_cascade_file
    from cascinfer.io.tables.frame import frame_table

    if not is_frame(source):
        return parse_cascade_file(file_bytes(source), options)
    notices: list[str] = []
    return from_table(frame_table(source, options, CascadeOptions.ROLES, notices), notices)


def _original_names(
    source: Any, nodes: Iterable[str], file: CascadeFile | GraphFile, options: ColumnOptions
) -> Mapping[str, Node]:
    from cascinfer.io.frames import original_names

    if not is_frame(source):
        return {}
    roles = file.table.assign(file.roles, options.columns)
    headings = [file.table.names[roles[role]] for role in ("source", "target", "node", "parent") if role in roles]
    return original_names(source, set(nodes), headings)

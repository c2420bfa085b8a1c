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
from cascinfer.preparing.arguments import as_graph
from cascinfer.preparing.renaming import renamed_cascade, renamed_graph, renamed_observation

if TYPE_CHECKING:
    import pandas as pd

    from cascinfer.io.cascades.cascade_file import CascadeFile
    from cascinfer.io.graphs.graph_file import GraphFile

Source: TypeAlias = "str | PathLike[str] | pd.DataFrame"


def read_graph(path: Source, **options: Any) -> Graph:
    """Read a network from a file or a DataFrame. The format is told by the content.

    It may be a list of edges or of dated contacts, a matrix, a file such as GraphML, any file that says who got it from
    whom, or a list of cases with their groups. Whatever is assumed or dropped raises a Notice warning.

    Args:
        path: A file, whose node names are text, or a DataFrame, whose nodes keep their type.
        **options: Each is worked out from the file unless it is given.
            columns: Role -> a column's name, its number from 1, or None for no such column. The roles are source,
                target and weight; when, or start and end, for the time of a contact or a stay; and node in a list.
            undirected: Whether every edge goes both ways.
            reverse: Turn every edge round, as a list of who follows whom needs.
            probabilities: "strength", "in-degree", "uniform" (drawn by seed) or a constant, in place of the file's.
            scale: Multiply all probabilities, up to 1.
            distances: Whether the weights are distances, of which the nearer is the likelier.
            max_distance: Do not link pairs that are farther apart.
            nodes: A table of the nodes' other columns.
            groups: Tie those who share a value in one of these columns of `nodes`, or else of the file.
            position: Tie neighbours by these two columns: x and y, or latitude and longitude.
            use_ids: Name the nodes by their ids, even if the file gives them labels.
            date_order, decimal, encoding, separator, header, sheet: As in read_cascades.

    Returns:
        A Graph. Its `contacts` hold the times, its `ties` the kinds of tie, and its `attributes` the nodes' other
        columns. Its `guess` is set if nobody gave the probabilities, and the sampling solvers then fit their own.

    Raises:
        InputError: If it cannot be read. The message names the place, and `option` the option that would mend it.

    Example:
        >>> import cascinfer, pandas
        >>> edges = pandas.DataFrame({"from": ["Ann", "Bill"], "to": ["Bill", "Mary"], "probability": [0.7, 0.4]})
        >>> graph = cascinfer.read_graph(edges, undirected=True)
        >>> graph, graph.probability("Mary", "Bill")
        (<Graph: 3 nodes, 4 edges>, 0.4)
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


def read_observation(
    path: Source, *, cascade: str | None = None, network: Graph | None = None, **options: Any
) -> Observation:
    """Read who was seen to be reached, and when, from a file or a DataFrame.

    Args:
        path: A table with a row for each node, or any file that read_cascades takes.
        cascade: The name of the one to take, if the file holds several.
        network: If the file has several columns of ids, take the one that names this network's nodes.
        **options: Those of read_cascades.

    Returns:
        An Observation: a mapping of node to step. Its `times` hold the dates or times, `unreached` the nodes marked
        as not reached, and `facts` the recorded parents, imports, windows and ends of spreading.

    Raises:
        InputError: If it cannot be read. The message names the place, and `option` the option that would mend it.

    Example:
        >>> import cascinfer, pandas
        >>> cases = pandas.DataFrame({"node": ["Ann", "Mary", "Tom"], "step": [0, 2, "not reached"]})
        >>> seen = cascinfer.read_observation(cases)
        >>> dict(seen), sorted(seen.unreached)
        ({'Ann': 0, 'Mary': 2}, ['Tom'])
    """
    from cascinfer.io.cascades.reading import read_cascade_file

    chosen = CascadeOptions.from_keywords(options)
    with naming(path):
        file = _matched(_cascade_file(path, chosen), network, chosen)
        seen, notices = read_cascade_file(file, chosen).as_observation(cascade)
    warn_all(notices)
    names = _original_names(path, [*seen.reached, *seen.unreached, *seen.facts.reached], file, chosen)
    return renamed_observation(seen, names) if names else seen


def read_cascades(path: Source, *, network: Graph | None = None, **options: Any) -> list[Cascade]:
    """Read whole cascades from a file or a DataFrame. Whatever is assumed or dropped raises a Notice warning.

    Args:
        path: A table with a row for each node of each cascade, a thread or retweet export, or a file of sequences.
        network: If the file has several columns of ids, take the one that names this network's nodes.
        **options: Each is worked out from the file unless it is given.
            columns: Role -> a column's name, its number from 1, or None for no such column. The roles are node, step,
                time, parent, cascade, reached, reported, imported, earliest, latest and until.
            step_length: How long a step lasts: a number in the column's unit, or a duration such as "12 hours".
            date_order: "day-first" or "month-first", for dates such as 03/04/2024.
            decimal: The decimal mark, "." or ",".
            encoding: That of a file that is not Unicode, such as "cp1251".
            separator: One mark, or "comma", "semicolon", "tab", "pipe" or "space".
            header: Whether the first row names the columns.
            sheet: The sheet of a workbook.

    Returns:
        A list of Cascades, with their true trees if the file gives parents.

    Raises:
        InputError: If it cannot be read. The message names the place, and `option` the option that would mend it.

    Example:
        >>> import cascinfer, pandas
        >>> rows = pandas.DataFrame({"cascade": "ad", "node": ["Ann", "Bill"], "parent": [None, "Ann"], "step": [0, 1]})
        >>> [(cascade.name, cascade.parents) for cascade in cascinfer.read_cascades(rows)]
        [('ad', {'Bill': 'Ann'})]
    """
    from cascinfer.io.cascades.reading import read_cascade_file

    chosen = CascadeOptions.from_keywords(options)
    with naming(path):
        file = _matched(_cascade_file(path, chosen), network, chosen)
        cascades, notices = read_cascade_file(file, chosen).as_cascades()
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


def _matched(file: CascadeFile, network: Graph | None, options: CascadeOptions) -> CascadeFile:
    from cascinfer.io.cascades.matching import matched_to

    return file if network is None or "node" in options.columns else matched_to(file, as_graph(network)[0])


def _original_names(
    source: Any, nodes: Iterable[str], file: CascadeFile | GraphFile, options: ColumnOptions
) -> Mapping[str, Node]:
    from cascinfer.io.frames import original_names

    if not is_frame(source):
        return {}
    roles = file.table.assign(file.roles, options.columns)
    headings = [file.table.names[roles[role]] for role in ("source", "target", "node", "parent") if role in roles]
    return original_names(source, set(nodes), headings)

"""Files in and out. docs/formats.md describes the formats and the options.

The parsers are imported on first use, so that `import cascinfer` stays quick.
"""

from os import PathLike
from typing import TYPE_CHECKING, Any

from cascinfer.cascade import Cascade
from cascinfer.errors import warn_all
from cascinfer.graph import Graph
from cascinfer.io.cascades.options import CascadeOptions
from cascinfer.io.options import GraphOptions
from cascinfer.io.source import file_bytes, naming
from cascinfer.observation import Observation

if TYPE_CHECKING:
    from cascinfer.io.cascades.reading import CascadeReading


def read_graph(path: str | PathLike[str], **options: Any) -> Graph:
    """Read a graph in any supported format. Node names are text.

    Options: columns, undirected, reverse, use_ids, probabilities, scale, seed, decimal, encoding, separator, header
    and sheet. Whatever is assumed or dropped raises a Notice warning.
    """
    from cascinfer.io.cascades.formats import parse_cascade_file
    from cascinfer.io.graphs.formats import parse_graph_file
    from cascinfer.io.graphs.line_list import read_line_list
    from cascinfer.io.graphs.reading import read_graph_file

    chosen = GraphOptions.from_keywords(options)
    with naming(path):
        if chosen.is_line_list:
            reading = read_line_list(parse_cascade_file(file_bytes(path), chosen), chosen)
        else:
            reading = read_graph_file(parse_graph_file(file_bytes(path), chosen), chosen)
    warn_all(reading.notices)
    return reading.graph


def read_observation(path: str | PathLike[str], *, cascade: str | None = None, **options: Any) -> Observation:
    """Read a mapping of node to step. Its attribute unreached holds the nodes marked as not reached.

    cascade picks one of several in the file by name. The other options are those of read_cascades.
    """
    with naming(path):
        observation, notices = _cascade_reading(path, options).as_observation(cascade)
    warn_all(notices)
    return observation


def read_cascades(path: str | PathLike[str], **options: Any) -> list[Cascade]:
    """Read whole cascades, with their true trees if the file gives parents.

    Options: columns, step_length, date_order, decimal, encoding, separator, header and sheet.
    """
    with naming(path):
        cascades, notices = _cascade_reading(path, options).as_cascades()
    warn_all(notices)
    return cascades


def _cascade_reading(path: str | PathLike[str], options: dict[str, Any]) -> "CascadeReading":
    from cascinfer.io.cascades.formats import parse_cascade_file
    from cascinfer.io.cascades.reading import read_cascade_file

    chosen = CascadeOptions.from_keywords(options)
    return read_cascade_file(parse_cascade_file(file_bytes(path), chosen), chosen)

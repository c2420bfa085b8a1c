"""A DataFrame is read as text, like a file. This is the way back to the nodes that it held, such as 7 for "7"."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

import pyarrow.compute as pc

from cascinfer.data.graph import Node
from cascinfer.io.tables.frame import as_frame, column_text
from cascinfer.io.tables.typed_cells import is_whole, text_of

if TYPE_CHECKING:
    import pandas as pd


def original_names(data: pd.DataFrame | pd.Series, nodes: Collection[str], headings: Sequence[str]) -> dict[str, Node]:
    """Return the value that each node's text stood for. headings are those of the columns that were read as nodes.

    A reader may have reshaped the table, so the nodes that are not there are sought wherever most of them are.
    """
    frame = as_frame(data)
    index = [(text_of(name), frame.index.get_level_values(at)) for at, name in enumerate(frame.index.names)]
    columns = [*((text_of(name), values) for name, values in frame.items()), *index, ("", frame.columns)]
    wanted = set(nodes)
    names: dict[str, Node] = {}
    for group in ([v for name, v in columns if name in headings], [v for name, v in columns if name not in headings]):
        if wanted:
            for found in sorted((_by_text(values, wanted) for values in group), key=len, reverse=True):
                names |= {text: value for text, value in found.items() if text in wanted}
                wanted -= found.keys()
    return {text: value for text, value in names.items() if not isinstance(value, str)}


def _by_text(values: pd.Series | pd.Index, wanted: set[str]) -> dict[str, Node]:
    import pandas as pd

    series = pd.Series(values.to_flat_index() if isinstance(values, pd.Index) else values)
    cells = column_text(series)
    distinct = pc.unique(cells)
    originals = series.iloc[pc.index_in(distinct, cells.combine_chunks()).to_numpy()].tolist()
    # pandas turns whole numbers into floats as soon as one is missing.
    return {
        text: int(value) if is_whole(value) else value
        for text, value in zip(distinct.to_pylist(), originals, strict=True)
        if text in wanted and getattr(value, "__hash__", None)
    }

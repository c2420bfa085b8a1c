"""The Data page's tables, which show a few low rows and scroll for the rest."""

from collections.abc import Mapping

import pyarrow as pa
import streamlit as st

_ROW_HEIGHT, _HEADER_HEIGHT = 26, 36


def small_table(columns: Mapping[str, object], rows: int) -> None:
    st.dataframe(pa.table(columns), hide_index=True, height=_ROW_HEIGHT * rows + _HEADER_HEIGHT, row_height=_ROW_HEIGHT)

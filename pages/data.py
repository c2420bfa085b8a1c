"""Data: bring a network and its cascades, or make them up."""

import streamlit as st

from cascinfer.ui.data import cascades, loading, network, overview
from cascinfer.ui.data.learning import learning_panel
from cascinfer.ui.shared import navigation

navigation.start_page()
st.html(overview.STYLE)

# It stands first but is drawn last, because everything below can change the data in use.
top = st.container()
with st.container():
    loading.take_in()

with st.container(key="data_halves"):
    left, right = st.columns(2, border=True)
    with left:
        network.show()
    with right:
        cascades.show()

with st.expander("Learn the probabilities from the cascades", icon=":material/model_training:"):
    learning_panel()

with top:
    overview.show()

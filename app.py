"""Start here: `streamlit run app.py`."""

import streamlit as st

from cascinfer.ui import server
from cascinfer.ui.shared import navigation

# Streamlit imports this file once, to start the server, and then runs it for every view of a page.
if __name__ == "__main__":
    navigation.run()
else:
    app = st.App(__file__, lifespan=server.lifespan)

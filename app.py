"""Start here: `streamlit run app.py`."""

from cascinfer.ui.shared import navigation

navigation.run()

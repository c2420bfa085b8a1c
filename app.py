"""Start here: `streamlit run app.py`."""

from cascinfer.ui import navigation

navigation.run()

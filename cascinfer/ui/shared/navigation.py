"""The pages, and the frame around them."""

import streamlit as st
from streamlit.navigation.page import Page

from cascinfer.solvers.shared.precompile import precompile_in_background
from cascinfer.ui.shared import address, jobs, tab, tree_view
from cascinfer.ui.shared.components import ASSETS

PAGES = ("explore", "compare", "learn", "experiments", "data")
_FRAMED = "came_through_app_py"


def run() -> None:
    """Draw the frame and run the page that the URL asks for."""
    st.session_state[_FRAMED] = True
    st.set_page_config(page_icon=str(ASSETS / "icon.svg"), layout="wide", initial_sidebar_state=290)
    st.logo(str(ASSETS / "icon.svg"), size="large")
    st.html(ASSETS / "app.css")
    recognised = tab.recognise()
    # Until then the menu is hidden: the browser's answer would undo a click on it.
    page = _current_page(menu=recognised)
    # Only now: an answer sent before the browser knows its page would ask for the first one.
    tab.address_browser()
    if recognised:
        jobs.take_over()
        address.follow()
        page.run()
        if tree_view.has_drawn() or page.title not in ("Explore", "Compare"):
            precompile_in_background()


def start_page() -> None:
    """Every page calls this first: on a freshly started server, Streamlit serves a deep link without app.py."""
    if _FRAMED not in st.session_state:
        _current_page(menu=False)
        st.rerun()


def _current_page(*, menu: bool) -> Page:
    # No icons: Streamlit would fetch the current page's from Google, as the tab's icon.
    pages = [st.Page(f"pages/{name}.py", title=name.title(), default=name == "explore") for name in PAGES]
    return st.navigation(pages, position="top" if menu else "hidden")

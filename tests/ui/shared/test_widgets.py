import pytest
from streamlit.testing.v1 import AppTest

PAGE = """
import streamlit as st
from cascinfer.ui.shared.widgets import Bound

def write(new):
    st.session_state["held"] = new

Bound("choice", st.session_state["held"], write).show(st.{widget}, "Label", *{arguments})
"""


@pytest.mark.parametrize(
    ("widget", "arguments", "held", "default", "chosen"),
    [
        ("selectbox", [["a", "b", "c"]], "c", 2, "b"),
        ("multiselect", [["a", "b", "c"]], ["b", "c"], [1, 2], ["a"]),
        ("slider", [0.0, 1.0], 1, [1.0], 0.25),
        ("toggle", [], True, True, False),
        ("text_input", [], "6", "6", ""),
    ],
)
def test_a_browser_that_missed_a_run_falls_back_on_the_value_that_is_held(widget, arguments, held, default, chosen):
    app = AppTest.from_string(PAGE.format(widget=widget, arguments=arguments), default_timeout=600)
    app.session_state["held"] = held
    (shown,) = getattr(app.run().run(), widget)
    assert shown.proto.default == default
    shown.set_value(chosen).run()
    assert app.session_state["held"] == chosen and not app.exception

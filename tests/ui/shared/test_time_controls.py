import pytest
from streamlit.testing.v1 import AppTest

from cascinfer.session.samples import load_sample
from cascinfer.session.workspace import Settings, Workspace


@pytest.mark.parametrize(("sample", "left_open"), [("office", "Estimate it"), ("school", "Not late")])
def test_a_lag_of_zero_differs_from_one_that_is_left_open(sample, left_open):
    page = "from cascinfer.ui.shared import time_controls; time_controls.choose_times()"
    app = AppTest.from_string(page, default_timeout=600)
    app.session_state["workspace"] = Workspace(load_sample(sample), Settings(solver="timed"))
    assert app.run().text_input[2].placeholder == left_open
    for typed, lag in (("0", 0), ("1.50", 1.5), ("", None)):
        app.text_input[2].set_value(typed).run()
        assert app.session_state["workspace"].settings.lag == lag
        assert app.text_input[2].value == typed

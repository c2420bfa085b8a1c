from dataclasses import replace

import pytest

from cascinfer.session.samples import load_sample
from cascinfer.ui.data.cascades import with_unit
from tests.ui.experiments.test_page import notes, opened_on


def test_cancelled_learning_changes_nothing_and_says_so(monkeypatch):
    monkeypatch.setattr(
        "cascinfer.ui.data.learning.learn_from_share", lambda *_, control, **__: control.cancelled.wait(60)
    )
    dataset = replace(load_sample("school"), name="mine")
    app = opened_on(dataset, "data")
    app.button(key="learn_probabilities").click().run()
    job = app.session_state["jobs"]["learning"]
    job.cancel()
    job.wait(60)
    assert "Learning was cancelled" in notes(app.run())
    assert app.session_state["workspace"].dataset is dataset


@pytest.mark.parametrize(
    ("length", "unit", "shown"),
    [("50000000", "time units", "50,000,000 time units"), ("1", "days", "1 day"), ("36 hours", "days", "36 hours")],
)
def test_a_step_length_always_has_a_unit(length, unit, shown):
    assert with_unit(length, unit) == shown

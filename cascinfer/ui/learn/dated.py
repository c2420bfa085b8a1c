"""The lesson on dates. Its runs take a while, so they show their progress and are then shared between users."""

from typing import Any

from cascinfer.session.samples import SAMPLES
from cascinfer.session.workspace import Dataset
from cascinfer.support.control import Control
from cascinfer.ui.shared import jobs, solving, state, text
from cascinfer.viz.lessons.dates import dates_lesson
from cascinfer.viz.lessons.messages import order_of_messages

_SLOT, _PATIENCE = "lesson", 3.0
# Made from the two samples alone, so it holds nothing of any user's.
_finished: dict[Dataset, dict[str, Any]] = {}


def deck() -> dict[str, Any] | None:
    """Return the slides, or None after showing why they are not ready."""
    school, office = state.sample("school"), state.sample("office")
    if school not in _finished:
        job = jobs.start(_SLOT, school, lambda control: _work(school, office, control))
        if not job.wait(_PATIENCE - job.seconds):
            text.caption("This lesson's slides come from real runs of the solvers on the school and office samples.")
            jobs.show_progress(_SLOT, "Running the solvers")
        elif job.cancelled:
            solving.offer_to_resume(_SLOT, "The runs were cancelled.")
        else:
            job.result()
    return _finished.get(school)


def _work(school: Dataset, office: Dataset, control: Control) -> None:
    of_school, of_office = SAMPLES["school"], SAMPLES["office"]
    assert of_school.interval and of_office.interval
    lesson = dates_lesson(school.graph, school.cascades[0], of_school.interval, of_school.lag, control)
    lesson["slides"].append(order_of_messages(office.graph, office.cascades[0], of_office.interval, control))
    if not control.cancelled.is_set():
        _finished[school] = lesson

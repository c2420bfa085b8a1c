"""The lesson on dates. Its runs take a while, so they show their progress and are then shared between users."""

from typing import Any

from cascinfer.session.samples import SAMPLES
from cascinfer.session.workspace import Dataset
from cascinfer.support.control import Control
from cascinfer.ui.shared import jobs, solving, state, text
from cascinfer.viz.lessons.dates import dates_lesson

_KEY, _SLOT, _PATIENCE = "school", "lesson", 3.0
_finished: dict[Dataset, dict[str, Any]] = {}


def deck() -> dict[str, Any] | None:
    """Return the slides, or None after showing why they are not ready."""
    school = state.sample(_KEY)
    if school not in _finished:
        job = jobs.start(_SLOT, school, lambda control: _work(school, control))
        if not job.wait(_PATIENCE - job.seconds):
            text.caption("This lesson's slides come from real runs of the solvers on the school sample.")
            jobs.show_progress(_SLOT, "Running the solvers")
        elif job.cancelled:
            solving.offer_to_resume(_SLOT, "The runs were cancelled.")
        else:
            job.result()
    return _finished.get(school)


def _work(school: Dataset, control: Control) -> None:
    known = SAMPLES[_KEY]
    assert known.interval is not None
    slides = dates_lesson(school.graph, school.cascades[0], known.interval, known.lag, control)
    if not control.cancelled.is_set():
        _finished[school] = slides

"""The bundled data sets. scripts/make_samples.py writes their files."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from cascinfer import io
from cascinfer.errors import InputError
from cascinfer.locations import app_folder
from cascinfer.session.workspace import Dataset


@dataclass(frozen=True)
class Sample:
    title: str
    description: str
    # Every sample has an observation file as a template. Only one that is part of the story is loaded.
    loads_observation: bool = False
    # For dated cascades, in days: the interval's mean and standard deviation, and the mean lateness of a report.
    interval: tuple[float, float] | None = None
    lag: float | None = None


# The keys appear in URLs.
SAMPLES = {
    "lesmis": Sample(
        "Les Misérables",
        "77 characters of Victor Hugo's novel, linked when they share a chapter. The rumours among them are simulated.",
    ),
    "paper": Sample(
        "The paper's example",
        "An ad spreads from Ann to Mary. The story and Ann → Bill's 0.7 are the paper's; the other numbers are ours.",
        loads_observation=True,
    ),
    "karate": Sample(
        "Karate club",
        "Friendships among the 34 members of Zachary's karate club. The cascades are simulated.",
    ),
    "social": Sample(
        "Social network",
        "A generated network of 2,000 people, with hubs and circles of friends. The cascades are simulated.",
    ),
}
DEFAULT_SAMPLE = "lesmis"


def sample_file(key: str, kind: str) -> Path:
    """Return the path of a sample's "graph", "cascades" or "observation" file."""
    return app_folder() / "sample_data" / f"{key}-{kind}.csv"


@cache
def load_sample(key: str) -> Dataset:
    if key not in SAMPLES:
        raise InputError(f"There is no sample {key!r}. Choose one of: {', '.join(SAMPLES)}.")
    sample = SAMPLES[key]
    return Dataset(
        sample.title,
        io.read_graph(sample_file(key, "graph")),
        tuple(io.read_cascades(sample_file(key, "cascades"))),
        io.read_observation(sample_file(key, "observation")) if sample.loads_observation else None,
        sample.description,
    )

"""The app's URL parameters (docs/reference/links.md). Links get shared, so names and meanings must never change."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from cascinfer.data.answer import OBJECTIVES
from cascinfer.data.graph import Node
from cascinfer.session.case import has_real_times
from cascinfer.session.samples import SAMPLES
from cascinfer.session.starting import TIMED, first_settings
from cascinfer.session.viewpoint import HIGHEST_FLOOR, MODES, Focus, Viewpoint
from cascinfer.session.workspace import Dataset, Settings
from cascinfer.solvers.registry import SOLVERS

LARGEST_SEED = 2**32 - 1
LONGEST_DELAY = 10
TIME_LIMITS = (0.1, 3600.0)
LONGEST_TIME = 1e15
MOST_MISSED = 0.95
# In a link: no value, where the sample would start with one.
_NONE = "none"

Query = Mapping[str, Sequence[str]]


def first_viewpoint(dataset: Dataset, settings: Settings) -> Viewpoint:
    if has_real_times(dataset, settings):
        return Viewpoint(compared=(TIMED, "wpct", "wbct"), left=TIMED, right="wbct")
    return Viewpoint()


def sample_settings(sample: str | None, dataset: Dataset) -> Settings:
    """The defaults for a dataset, with the interval and lag that are known if it is a sample."""
    about = SAMPLES.get(sample or "")
    return first_settings(dataset, about.interval, about.lag) if about else first_settings(dataset)


Choices = TypeVar("Choices", Settings, Viewpoint)


@dataclass(frozen=True)
class _Parameter:
    field: str
    # Raises ValueError on a bad value.
    read: Callable[[str], Any]
    # For a parameter that may repeat: the type that holds its values.
    collection: type | None = None
    # Written even at its default, so that the link outlives a change of defaults.
    always: bool = False
    write: Callable[[Any], str] | None = None


def _between(kind: type, low: float, high: float) -> Callable[[str], Any]:
    def read(text: str) -> Any:
        if not low <= kind(text) <= high:
            raise ValueError
        return kind(text)

    return read


def _one_of(options: Collection[str]) -> Callable[[str], str]:
    def read(text: str) -> str:
        if text not in options:
            raise ValueError
        return text

    return read


def _interval(text: str) -> tuple[float, float]:
    mean, spread = map(_between(float, 1e-9, LONGEST_TIME), text.split(","))
    return mean, spread


def _or_none(read: Callable[[str], Any]) -> Callable[[str], Any]:
    return lambda text: None if text == _NONE else read(text)


def _switch(text: str) -> bool:
    return _one_of(("0", "1"))(text) == "1"


def _node_of(dataset: Dataset) -> Callable[[str], str]:
    def read(text: str) -> str:
        records = (record for record in (*dataset.cascades, dataset.observation) if record is not None)
        if text not in dataset.graph and not any(text in record.reached for record in records):
            raise ValueError
        return text

    return read


def _link_text(parent: Node | None, child: Node) -> str:
    return f"{'' if parent is None else parent}>{child}"


def _settings_parameters(dataset: Dataset) -> dict[str, _Parameter]:
    node = _node_of(dataset)

    def link(text: str) -> tuple[str, str]:
        parent, child = text.split(">")
        if parent == child:
            raise ValueError
        return node(parent), node(child)

    def known(text: str) -> tuple[str, str | None]:
        parent, child = (None, node(text[1:])) if text.startswith(">") else link(text)
        return child, parent

    return {
        "cascade": _Parameter("cascade", _one_of([cascade.name for cascade in dataset.cascades])),
        "sigma": _Parameter("sigma", _between(float, 0, 1), always=True),
        "seed": _Parameter("seed", _between(int, 0, LARGEST_SEED), always=True),
        "solver": _Parameter("solver", _one_of(SOLVERS), always=True),
        "objective": _Parameter("objective", _one_of(OBJECTIVES)),
        "time_limit": _Parameter("time_limit", _between(float, *TIME_LIMITS)),
        "hide_source": _Parameter("hide_source", _switch),
        "delay": _Parameter("delay", _between(int, 0, LONGEST_DELAY)),
        "threshold": _Parameter("threshold", _between(float, 0.01, 1)),
        "interval": _Parameter("interval", _or_none(_interval)),
        "lag": _Parameter("lag", _or_none(_between(float, 0, LONGEST_TIME))),
        "missed": _Parameter("missed", _between(float, 0, MOST_MISSED)),
        "hide": _Parameter("hidden", node, frozenset),
        "reveal": _Parameter("revealed", node, frozenset),
        "unreached": _Parameter("unreached", node, frozenset),
        "known": _Parameter("known", known, tuple, write=lambda pair: _link_text(pair[1], pair[0])),
        "ruled_out": _Parameter("ruled_out", link, tuple, write=lambda pair: _link_text(*pair)),
    }


def _focus_text(focus: Focus) -> str:
    if focus.below is not None:
        return f"below:{focus.below}"
    return "alone" if focus.alone else f"{focus.column}:{focus.value}"


def _viewpoint_parameters(dataset: Dataset) -> dict[str, _Parameter]:
    column = _one_of(dataset.attributes)

    def focus(text: str) -> Focus:
        if text == "alone":
            return Focus(alone=True)
        kind, value = text.split(":", 1)
        return Focus(below=_node_of(dataset)(value)) if kind == "below" else Focus(column=column(kind), value=value)

    return {
        "view": _Parameter("mode", _one_of(MODES)),
        "node": _Parameter("selected", str),
        "parent": _Parameter("parent", lambda text: text and _node_of(dataset)(text)),
        "colour": _Parameter("colour", column),
        "lanes": _Parameter("lanes", column),
        "show": _Parameter("focus", focus, write=_focus_text),
        "hide_below": _Parameter("floor", _between(float, 0, HIGHEST_FLOOR)),
        "draws": _Parameter("draws", _switch),
        "compare": _Parameter("compared", _one_of(SOLVERS), tuple),
        "left": _Parameter("left", _one_of(SOLVERS)),
        "right": _Parameter("right", _one_of(SOLVERS)),
    }


def to_query(sample: str, dataset: Dataset, settings: Settings, viewpoint: Viewpoint) -> dict[str, list[str]]:
    first = sample_settings(sample, dataset)
    chosen = _write(settings, first, _settings_parameters(dataset))
    seen = _write(viewpoint, first_viewpoint(dataset, first), _viewpoint_parameters(dataset))
    return {"data": [sample], **chosen, **seen}


def is_link(query: Query, dataset: Dataset) -> bool:
    return not query.keys().isdisjoint({"data", *_settings_parameters(dataset), *_viewpoint_parameters(dataset)})


def from_query(query: Query, dataset: Dataset) -> tuple[Settings, Viewpoint, list[str]]:
    """Read the choices for the sample that the link names. Bad values fall back to the defaults, each with a notice."""
    notices: list[str] = []
    first = sample_settings(query.get("data", [""])[-1], dataset)
    settings = _read(query, first, _settings_parameters(dataset), notices)
    viewpoint = _read(query, first_viewpoint(dataset, first), _viewpoint_parameters(dataset), notices)
    return settings, viewpoint, notices


def _write(choices: Choices, defaults: Choices, parameters: Mapping[str, _Parameter]) -> dict[str, list[str]]:
    query = {}
    for name, parameter in parameters.items():
        value = getattr(choices, parameter.field)
        if parameter.always or value not in (getattr(defaults, parameter.field), ()):
            values = sorted(value) if isinstance(value, frozenset) else value if parameter.collection else [value]
            query[name] = [(parameter.write or _spelled)(one) for one in values]
    return query


def _spelled(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(map(str, value))
    return _NONE if value is None else str(int(value) if isinstance(value, bool) else value)


def _read(query: Query, defaults: Choices, parameters: Mapping[str, _Parameter], notices: list[str]) -> Choices:
    found = {}
    for name, parameter in parameters.items():
        values = []
        for text in dict.fromkeys(query.get(name, ())):
            try:
                values.append(parameter.read(text))
            except ValueError:
                notices.append(f"The link's {name}={text} cannot be used, and was ignored.")
        if values:
            found[parameter.field] = parameter.collection(values) if parameter.collection else values[-1]
    return replace(defaults, **found)

"""Read a workspace's document, trusting nothing in it. What this accepts must stay accepted.

Each version only added fields, and each of those may be absent, so one reader serves them all.
"""

import math
from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias, get_args

import numpy as np

from cascinfer.clocks.clock import DAY, Clock
from cascinfer.data.answer import OBJECTIVES, Status
from cascinfer.data.cascade import Cascade, depths
from cascinfer.data.draws import Draws
from cascinfer.data.facts import NO_FACTS, Facts, Window
from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import Attributes, History
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.data.sampled import Fit, Posterior, Timing
from cascinfer.session.workspace import Dataset, Settings, Workspace
from cascinfer.session.workspace_file.arrays import (
    Members,
    contacts_from,
    draws_from,
    graph_from,
    guess_from,
    ties_from,
)
from cascinfer.session.workspace_file.fields import Field
from cascinfer.solvers.registry import SOLVERS

Names: TypeAlias = Container[str]


def workspace_from(document: dict[str, Any], members: Members) -> Workspace:
    root = Field(document, "")
    graph = _graph(root, members)
    known = {*graph.names, *(item.text() for item in root["other_nodes"].each())}
    cascades = tuple(_cascade(item, known) for item in root["cascades"].items())
    names = {cascade.name for cascade in cascades}
    root["cascades"].require(len(names) == len(cascades), "differently named")
    dataset = Dataset(
        name=root["name"].text(),
        graph=graph,
        cascades=cascades,
        observation=_observation(root["observation"], known) if root["observation"] else None,
        description=root["description"].text(),
        learned_from=frozenset(item.text() for item in root["learned_from"].items()),
    )
    settings = _settings(root["settings"], known, names)
    result = _result(root["result"], members, known) if root["result"] else None
    if result:
        root["result"]["parents"].require(_has_only_real_links(result, graph, settings), "edges or known links")
    return Workspace(dataset, settings, result)


def _has_only_real_links(result: Result, graph: Graph, settings: Settings) -> bool:
    recorded = {} if result.observed is None else result.observed.facts.parents
    known = {*recorded.items(), *settings.known}
    return all((child, parent) in known or graph.probability(parent, child) for child, parent in result.parents.items())


def _graph(root: Field, members: Members) -> Graph:
    nodes, ties, guess, contacts = (root[name] for name in ("nodes", "ties", "guess", "contacts"))
    names = nodes.of(list)
    nodes.require(set(map(type, names)) == {str} and len(set(names)) == len(names), "a list of distinct names")
    Field("".join(names), nodes.path).text()
    graph = graph_from(members, names)
    return graph.knowing(
        attributes=_attributes(root["attributes"]),
        ties=ties_from(members, tuple(kind.text() for kind in ties.items()), graph) if ties else None,
        history=_history(root["history"], graph) if root["history"] else None,
        contacts=contacts_from(members, _clock(contacts["clock"]), graph) if contacts else None,
        guess=guess_from(members, graph, weighted=guess["weighted"].of(bool)) if guess else None,
    )


def _attributes(field: Field) -> Attributes:
    columns = field.entries() if field else []
    return {name: {node: value.text() for node, value in values.entries()} for name, values in columns}


def _history(field: Field, graph: Graph) -> History:
    outside = np.array([item.number(1) for item in field["outside"].items()], dtype=float)
    field["outside"].require(len(outside) == len(graph), "one chance for each node")
    fingerprints = frozenset(item.text() for item in field["learned_from"].items())
    companies = tuple(
        tuple(node.whole(len(graph) - 1) for node in nodes.items()) for nodes in field["companies"].each()
    )
    moments = tuple(tuple(time.optional() for time in times.items()) for times in field["moments"].each())
    fitting = not moments or list(map(len, moments)) == list(map(len, companies))
    field["moments"].require(fitting, "one time for each node of 'companies'")
    interval, share = _interval(field["interval"]), field["outside_share"].optional(1)
    return History(outside, interval, field["unit"].positive(), fingerprints, share, companies, moments)


def _interval(field: Field) -> tuple[float, float] | None:
    return (field.pair()[0].number(), field.pair()[1].number()) if field else None


def _clock(field: Field, recorded: Iterable[float] = ()) -> Clock:
    """An earlier version has no time of day, and then the recorded times show it."""
    clock = Clock(
        unit=field["unit"].positive(),
        dated=field["dated"].of(bool),
        resolution=field["resolution"].number(),
        step_length=field["step_length"].positive(),
        step_length_given=field["step_length_given"].of(bool),
    )
    stamp = field["time_of_day"]
    return replace(clock, time_of_day=stamp.number(DAY)) if stamp else clock.stamped(recorded)


def _sightings(field: Field, steps: Mapping[str, int], known: Names) -> dict[str, Any]:
    """Return what cascades and observations both hold beside their steps."""
    undated = frozenset(item.node(known) for item in field["undated"].each())
    found: dict[str, Any] = {"undated": undated, "attributes": _attributes(field["attributes"])}
    found["facts"] = _facts(field["facts"], known) if field["facts"] else NO_FACTS
    if field["clock"] or field["times"]:
        times = field["times"].times(known) or {}
        field["times"].require(times.keys() >= steps.keys() - undated, "the time of each node that is not undated")
        found |= {"times": times, "clock": _clock(field["clock"], times.values())}
    return found


def _facts(field: Field, known: Names) -> Facts:
    return Facts(
        parents={child: parent.parent(known) for child, parent in field["parents"].by_node(known)},
        ruled_out=frozenset(field["ruled_out"].links(known)),
        windows={node: _window(ends) for node, ends in field["windows"].by_node(known)},
        ends=field["ends"].times(known) or {},
    )


def _window(field: Field) -> Window:
    first, last = (end.time() if end else None for end in field.pair())
    return first, last


def _observation(field: Field, known: Names) -> Observation:
    steps = field["steps"].steps(known)
    return Observation(steps, field["unreached"].nodes(known), **_sightings(field, steps, known))


def _tree(field: Field, steps: dict[str, int], known: Names) -> dict[str, str]:
    parents = {child: parent.node(known) for child, parent in field["parents"].by_node(known)}
    sources = [node for node in steps if node not in parents]
    field["steps"].require(depths(sources, parents) == steps, "the generations that the parents give")
    return parents


def _cascade(field: Field, known: Names) -> Cascade:
    steps = field["steps"].steps(known)
    field["steps"].require(bool(steps), "filled in")
    parents = _tree(field, steps, known) if field["parents"] else None
    reported = field["reported"].times(steps)
    return Cascade(field["name"].text(), steps, parents, reported=reported, **_sightings(field, steps, known))


def _settings(field: Field, known: Names, cascade_names: set[str]) -> Settings:
    field["time_limit"].require(field["time_limit"].number() > 0, "positive")
    return Settings(
        cascade=field["cascade"].one_of(sorted(cascade_names)) if field["cascade"] else None,
        sigma=float(field["sigma"].number(1)),
        seed=field["seed"].whole(math.inf),
        solver=field["solver"].one_of(SOLVERS),
        objective=field["objective"].one_of(OBJECTIVES),
        time_limit=float(field["time_limit"].number()),
        hide_source=field["hide_source"].of(bool),
        delay=field["delay"].whole(),
        threshold=float(field["threshold"].chance()) if field["threshold"] else None,
        hidden=frozenset(field["hidden"].nodes(known)),
        revealed=frozenset(field["revealed"].nodes(known)),
        unreached=frozenset(field["unreached"].nodes(known)),
        interval=_interval(field["interval"]),
        lag=field["lag"].optional(),
        missed=field["missed"].optional(1),
        known=tuple((v.node(known), u.parent(known)) for v, u in map(Field.pair, field["known"].each())),
        ruled_out=field["ruled_out"].links(known),
    )


def _result(field: Field, members: Members, known: Names) -> Result:
    steps, chances, choices = field["steps"].steps(known), field["node_probability"], field["parent_probability"]
    parents, sources = _tree(field, steps, known), field["sources"].nodes(known)
    field["sources"].require(set(sources) == steps.keys() - parents.keys(), "the roots of the tree")
    times = field["times"].times(known)
    field["times"].require(times is None or times.keys() >= steps.keys(), "the time of each node of the tree")
    observed = _observation(field["observed"], known) if field["observed"] else None
    recorded = () if observed is None else observed.times.values()
    return Result(
        status=field["status"].one_of(get_args(Status)),
        solver=field["solver"].one_of(SOLVERS),
        objective=field["objective"].one_of(OBJECTIVES),
        reason=field["reason"].text() if field["reason"] else None,
        parents=parents,
        sources=sources,
        steps=steps,
        weight=field["weight"].number() if field["weight"] else None,
        gap=field["gap"].number() if field["gap"] else None,
        seconds=field["seconds"].number(),
        source_ranking=field["source_ranking"].nodes(known),
        node_probability={v: p.chance() for v, p in chances.by_node(known)} if chances else None,
        posterior=_posterior(field["posterior"], known) if field["posterior"] else None,
        notices=tuple(item.text() for item in field["notices"].items()),
        times=times,
        parent_probability={v: _choices(p, known) for v, p in choices.by_node(known)} if choices else None,
        timing=_timing(field["timing"], known, recorded) if field["timing"] else None,
        draws=_draws(field["draws"], members, known) if field["draws"] else None,
        observed=observed,
    )


def _draws(field: Field, members: Members, known: Names) -> Draws:
    names = field["names"].nodes(known)
    field["names"].require(len(set(names)) == len(names), "a list of distinct names")
    return draws_from(members, names, _clock(field["clock"]) if field["clock"] else None)


def _choices(field: Field, known: Names) -> dict[str | None, float]:
    return {parent.parent(known): p.chance() for parent, p in map(Field.pair, field.items())}


def _sampled(field: Field) -> dict[str, Any]:
    ends, fit = field["sigma_range"], field["fit"]
    return {
        "sigma": field["sigma"].number(1),
        "sigma_estimated": field["sigma_estimated"].of(bool),
        "chains_agree": field["chains_agree"].of(bool),
        "disagreement": field["disagreement"].number(),
        "sigma_range": tuple(end.chance() for end in ends.pair()) if ends else None,
        "fit": Fit(fit["mean_probability"].chance(), fit["degree_power"].time()) if fit else None,
    }


def _timing(field: Field, known: Names, recorded: Iterable[float]) -> Timing:
    return Timing(
        clock=_clock(field["clock"], recorded),
        ranges={v: (ends.pair()[0].time(), ends.pair()[1].time()) for v, ends in field["ranges"].by_node(known)},
        interval=_interval(field["interval"]),
        interval_estimated=field["interval_estimated"].of(bool),
        interval_determined=field["interval_determined"].of(bool),
        lag=field["lag"].optional(),
        lag_estimated=field["lag_estimated"].of(bool) if field["lag_estimated"] else False,
        missing_share=field["missing_share"].chance() if field["missing_share"] else 0.0,
        backwards=field["backwards"].links(known),
        unlinked=field["unlinked"].nodes(known),
        tie_shares={kind: share.chance() for kind, share in field["tie_shares"].entries()},
        **_sampled(field),
    )


def _posterior(field: Field, known: Names) -> Posterior:
    by_step: dict[str, dict[int, float]] = {}
    for item in field["step_probability"].items():
        by_step.setdefault(item["node"].node(known), {})[item["step"].whole()] = item["probability"].chance()
    return Posterior(
        step_probability=by_step,
        edge_probability={
            (item["parent"].node(known), item["node"].node(known)): item["probability"].chance()
            for item in field["edge_probability"].items()
        },
        threshold=field["threshold"].number(),
        **_sampled(field),
    )

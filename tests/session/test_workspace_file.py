import copy
import io
import json
import zipfile
from dataclasses import fields, is_dataclass, replace
from pathlib import Path

import numpy as np
import pytest

from cascinfer import InputError
from cascinfer.clocks.clock import Clock
from cascinfer.data.cascade import Cascade
from cascinfer.data.contacts import Contacts
from cascinfer.data.draws import Draws
from cascinfer.data.facts import Facts
from cascinfer.data.graph import Graph
from cascinfer.data.graph_facts import Guess, History, Ties
from cascinfer.data.observation import Observation
from cascinfer.data.result import Result
from cascinfer.data.sampled import Fit, Posterior, Timing
from cascinfer.inference import solve
from cascinfer.session.workspace import Dataset, Settings, Workspace
from cascinfer.session.workspace_file import read_workspace, workspace_bytes

# Never write these files again: they stand for the ones that users have saved.
FROZEN = (Path(__file__).parent / "version-1.cascinfer").read_bytes()
FROZEN_2 = (Path(__file__).parent / "version-2.cascinfer").read_bytes()
FROZEN_3 = (Path(__file__).parent / "version-3.cascinfer").read_bytes()


def document_of(data):
    return json.loads(zipfile.ZipFile(io.BytesIO(data)).read("workspace.json"))


def with_member(name, content, data=FROZEN):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        for member in old.namelist():
            new.writestr(member, content if member == name else old.read(member))
    return file.getvalue()


@pytest.mark.parametrize("data", [FROZEN, workspace_bytes(read_workspace(FROZEN))], ids=["frozen", "saved again"])
def test_version_1_opens(data):
    workspace = read_workspace(data)
    dataset = workspace.dataset
    assert (dataset.name, dataset.description, dataset.learned_from) == ("Frozen", "Saved as version 1.", {"times"})
    assert dataset.graph.names == ("Ann", "007", "=1+1", "张伟", "Tom")
    assert [column.tolist() for column in dataset.graph.edges()] == [[0, 0, 1, 2], [1, 2, 3, 3], [0.5, 0.75, 0.25, 1]]
    assert dataset.cascades == (
        Cascade("tree", {"Ann": 0, "007": 1, "张伟": 2}, {"007": "Ann", "张伟": "007"}),
        Cascade("times", {"Ann": 0, "张伟": 3}),
    )
    assert dataset.observation == Observation({"Ann": 0, "张伟": 2}, ["Tom"])
    assert workspace.settings == Settings(
        cascade="tree", sigma=0.25, seed=7, solver="posterior", objective="size", time_limit=2.5, hide_source=True,
        delay=1, threshold=0.4, hidden={"007"}, revealed={"张伟"}, unreached={"Tom"},
    )  # fmt: skip
    assert workspace.result == Result(
        "feasible", "posterior", "size", parents={"=1+1": "Ann", "张伟": "=1+1"}, sources=("Ann",),
        steps={"Ann": 0, "=1+1": 1, "张伟": 2}, weight=0.2876820724517809, source_ranking=("Ann", "007"),
        node_probability={"Ann": 1, "=1+1": 0.75, "张伟": 1}, notices=("A notice.",),
        posterior=Posterior(
            step_probability={"Ann": {0: 1}, "=1+1": {1: 0.75}, "张伟": {2: 1}},
            edge_probability={("Ann", "=1+1"): 0.75, ("=1+1", "张伟"): 0.7},
            sigma=0.25, sigma_estimated=False, chains_agree=True, disagreement=0.02, threshold=0.4,
        ),
    )  # fmt: skip


def dated_workspace():
    """Ola is in no edge and not in the graph, and Kit has no date."""
    graph = Graph.from_edges([("Ida", "Joe", 0.5), ("Joe", "Kit", 0.25)]).knowing(
        attributes={"class": {"Ida": "1a"}},
        ties=Ties(("same home", "same class"), np.array([3, 2])),
        history=History(
            np.array([0.5, 0.125, 0]), (6.0, 2.0), 86_400, frozenset({"0123456789abcdef"}), 0.25, ((0, 2), (1,))
        ),
    )
    days, weeks = Clock(86_400, True, 1.0), Clock(86_400, True, 1.0, 7.0, True)
    times, facts = {"Ida": -3.0, "Joe": 4.0, "Ola": 11.0}, {"undated": frozenset({"Kit"})}
    facts["attributes"] = {"ward": {"Ola": "=B", "Kit": "3"}}
    seen = Observation({"Ida": 0, "Joe": 1, "Ola": 2}, ["Ned"], times=times, clock=weeks, **facts)
    steps, parents = {"Ida": 0, "Ola": 0, "Joe": 1, "Kit": 2}, {"Joe": "Ida", "Kit": "Joe"}
    truth = Cascade("flu", steps, parents, times=times, clock=days, reported={"Joe": 6.0}, **facts)
    timing = Timing(
        clock=weeks, ranges=dict.fromkeys(steps, (-3.5, 12.0)), interval=(6.5, 2.0), interval_estimated=True,
        interval_determined=False, lag=1.5, sigma=0.25, sigma_estimated=True, chains_agree=True, disagreement=0.01,
        backwards=(("Joe", "Kit"),), unlinked=("Ola",), tie_shares={"same home": 0.75},
    )  # fmt: skip
    result = Result(
        "feasible", "wpct", parents=parents, sources=("Ida", "Ola"), steps=steps, weight=2.0, timing=timing,
        times=times | {"Kit": 9.5}, parent_probability={"Joe": {"Ida": 0.75, None: 0.25}}, observed=seen,
    )  # fmt: skip
    settings = Settings(interval=(6.0, 2.0), lag=1.5, missed=0.25, hidden=frozenset({"Ola"}))
    return Workspace(Dataset("Dated", graph, (truth,), seen), settings, result)


def informed_workspace():
    """Ola is known to have had it from Ida, by no edge. Max, Pia and Uma stand only in facts, draws and corrections."""
    plain = dated_workspace()
    days = plain.dataset.cascades[0].clock
    first, last, strength = np.array([[-np.inf, 2, 5], [np.inf, 2, 8.5], [1, 3, 0.5]])
    contacts = Contacts(np.array([0, 0, 3]), first, last, strength, days)
    graph = plain.dataset.graph.knowing(contacts=contacts, guess=Guess(np.array([1, 4.5])))
    facts = Facts({"Ola": "Ida", "Ida": None}, frozenset({("Max", "Joe")}), {"Kit": (None, 10.0)}, {"Joe": 9.0})
    seen = plain.dataset.observation.knowing(facts=facts)
    truth = replace(plain.dataset.cascades[0], facts=facts.without_parents())
    drawn = [([0, 1, 2], [-1, 0, 0], [-3.25, 4, 11]), ([3, 0, 1], [-1, 3, -1], [-9, -3, np.nan])]
    draws = Draws.of(["Ida", "Joe", "Ola", "Pia"], [tuple(map(np.array, draw)) for draw in drawn], days)
    timing = replace(
        plain.result.timing, sigma_range=(0.125, 0.5), fit=Fit(0.25, -0.125), lag_estimated=True, missing_share=0.25
    )
    result = replace(
        plain.result, parents=plain.result.parents | {"Ola": "Ida"}, sources=("Ida",), observed=seen,
        steps=plain.result.steps | {"Ola": 1}, timing=timing, draws=draws,
    )  # fmt: skip
    settings = replace(plain.settings, known=(("Kit", "Joe"), ("Ida", None)), ruled_out=(("Uma", "Kit"),))
    return Workspace(Dataset("Informed", graph, (truth,), seen), settings, result)


def everything_in(value):
    """Plain values throughout, because the data's own equality leaves some fields out."""
    if isinstance(value, Graph):
        return everything_in([value.names, value.edges(), *(getattr(value, name) for name in Graph.__annotations__)])
    if isinstance(value, Observation):
        return everything_in(vars(value))
    if is_dataclass(value):
        return {field.name: everything_in(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, dict):
        return {key: everything_in(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [everything_in(item) for item in value]
    return "NaN" if value != value else value


@pytest.mark.parametrize(("data", "build"), [(FROZEN_2, dated_workspace), (FROZEN_3, informed_workspace)], ids="23")
def test_later_versions_open_and_save_whole(data, build):
    assert everything_in(read_workspace(data)) == everything_in(build())
    assert everything_in(read_workspace(workspace_bytes(read_workspace(data)))) == everything_in(build())


def test_the_times_of_past_cascades_come_back_and_must_fit_their_nodes():
    def saved_with(moments):
        dataset = dated_workspace().dataset
        graph = dataset.graph.knowing(history=replace(dataset.graph.history, moments=moments))
        return workspace_bytes(Workspace(replace(dataset, graph=graph), Settings()))

    assert read_workspace(saved_with(((0.0, 2.5), (None,)))).dataset.graph.history.moments == ((0.0, 2.5), (None,))
    with pytest.raises(InputError, match=r"history\.moments.*one time for each node"):
        read_workspace(saved_with(((0.0,), (None,))))


def test_version_2_with_cases_stamped_in_the_evening_shows_their_own_days():
    document = document_of(FROZEN_2)
    for seen in (document["observation"], document["result"]["observed"]):
        seen["times"] = {node: time + 0.75 for node, time in seen["times"].items()}
    opened = read_workspace(with_member("workspace.json", json.dumps(document), FROZEN_2))
    for workspace in (opened, read_workspace(workspace_bytes(opened))):
        clocks = workspace.dataset.observation.clock, workspace.result.timing.clock
        assert [clock.label(4.75)[:10] for clock in clocks] == ["1970-01-05"] * 2


def test_every_field_is_saved():
    old, new = (document_of(workspace_bytes(read_workspace(data))) for data in (FROZEN, FROZEN_3))
    stored = {Settings: new["settings"], Result: new["result"], Posterior: old["result"]["posterior"]}
    stored |= {Timing: new["result"]["timing"], Clock: new["observation"]["clock"]}
    stored |= {Cascade: new["cascades"][0], History: new["history"], Facts: new["observation"]["facts"]}
    stored |= {Fit: new["result"]["timing"]["fit"]}
    for kind, part in stored.items():
        assert part.keys() == {field.name for field in fields(kind)}
    assert new.keys() >= {*Graph.__annotations__, *(field.name for field in fields(Dataset))} - {"graph"}


@pytest.mark.parametrize(("solver", "step"), [("wpct", 2), ("wpct", 1), ("pct-lp", 2), ("posterior", 2), ("timed", 2)])
def test_a_solvers_own_result_comes_back(solver, step):
    graph, seen = Graph.from_edges([("a", "b", 0.5), ("b", "c", 1), ("b", "d", 0.3)]), Observation({"a": 0, "c": step})
    result = solve(graph, seen, solver, time_limit=None)
    saved = workspace_bytes(Workspace(Dataset("mine", graph, observation=seen), Settings(solver=solver), result))
    assert everything_in(read_workspace(saved).result) == everything_in(result)


def places(value, path=()):
    yield path
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield from places(value[key], (*path, key))


@pytest.mark.parametrize("data", [FROZEN, FROZEN_3], ids=["version 1", "version 3"])
def test_a_field_of_the_wrong_type_is_refused_wherever_it_is(data):
    document = document_of(data)
    for *path, last in list(places(document))[1:]:
        holder = broken = copy.deepcopy(document)
        for key in path:
            holder = holder[key]
        holder[last] = [[-1]]
        with pytest.raises(InputError):
            read_workspace(with_member("workspace.json", json.dumps(broken), data))


def with_array(name, *values):
    return with_member(name, np.array(values, name.rpartition(".")[2]).tobytes(), FROZEN_3)


def with_no_known_link():
    document = document_of(FROZEN_3)
    document["result"]["observed"]["facts"] = None
    return with_member("workspace.json", json.dumps(document), FROZEN_3)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"source,target\na,b\n", "not a saved workspace"),
        (FROZEN[:-40], "damaged"),
        (with_member("workspace.json", json.dumps(document_of(FROZEN) | {"version": 4})), "version 4.*Upgrade"),
        (with_member("heads.int32", b"\xff" * 16), "not listed"),
        (with_member("probability.float64", b""), "differ in length"),
        (with_member("ties.int32", b"\0" * 8, FROZEN_2), "kinds of tie"),
        (with_array("strength.float64", 1, np.nan), "'strength.float64' must hold finite"),
        (with_array("contacts/count.int32", 4, -1), "number of contacts"),
        (with_array("contacts/count.int32", 1, 3), "'contacts/first.float64'.*differ in length"),
        (with_array("contacts/last.float64", 0, 1, 8), "none of them before"),
        (with_array("draws/size.int32", 7, -1), "number of nodes"),
        (with_array("draws/node.int32", 0, 1, 4, 3, 0, 1), "among the draws' names"),
        (with_array("draws/node.int32", 0, 1, 1, 3, 0, 1), "a forest for each draw"),
        (with_array("draws/parent.int32", -1, 2, 1, -1, 3, -1), "a forest for each draw"),
        (with_array("draws/parent.int32", -1, 0, 3, -1, 3, -1), "a forest for each draw"),
        (with_array("draws/time.float64", 0, 1, np.inf, 0, 1, 2), "finite times"),
        (with_no_known_link(), "'result.parents' must be edges or known links"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(data, message):
    with pytest.raises(InputError, match=message):
        read_workspace(data)

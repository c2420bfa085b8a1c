import re
from dataclasses import replace
from urllib.parse import parse_qs

import pytest

from cascinfer.session.case import Case
from cascinfer.session.links import _settings_parameters, _viewpoint_parameters, from_query, to_query
from cascinfer.session.samples import SAMPLES, load_sample
from cascinfer.session.solved import solve_case
from cascinfer.session.viewpoint import Focus, Viewpoint, choices_in
from cascinfer.session.workspace import Settings
from cascinfer.support.control import Control
from cascinfer.support.locations import app_folder

# Links like this one have been shared. Add to it, but never change it.
PUBLISHED = (
    "data=paper&cascade=ad&sigma=0.25&seed=7&solver=posterior&objective=size&time_limit=2.5&hide_source=1&delay=2"
    "&threshold=0.4&hide=Bill&hide=Jack&reveal=Mary&unreached=Tom&view=overlay&node=Mike"
    "&compare=wbct&compare=bct-lp&left=bct-lp&right=wbct"
)


def guides():
    return "".join(page.read_text(encoding="utf-8") for page in sorted((app_folder() / "docs" / "guide").glob("*.md")))


def test_a_published_link_is_read_and_written_back():
    dataset = load_sample("paper")
    settings, viewpoint, notices = from_query(parse_qs(PUBLISHED), dataset)
    marks = {"hidden": {"Bill", "Jack"}, "revealed": {"Mary"}, "unreached": {"Tom"}}
    assert settings == Settings("ad", 0.25, 7, "posterior", "size", 2.5, True, 2, 0.4, **marks)
    assert viewpoint == Viewpoint("overlay", "Mike", ("wbct", "bct-lp"), "bct-lp", "wbct")
    assert not notices
    assert to_query("paper", dataset, settings, viewpoint) == parse_qs(PUBLISHED)


@pytest.mark.parametrize(
    "bad",
    [
        "sigma=nan",
        "sigma=2",
        "seed=-1",
        "seed=1.5",
        "solver=x",
        "hide=Zed",
        "cascade=x",
        "view=x",
        "time_limit=0",
        "interval=3",
        "interval=0,1",
        "interval=1,2,3",
        "lag=-1",
        "missed=1",
        "known=Ann",
        "known=Ann>Zed",
        "known=Ann>Ann",
        "ruled_out=>Ann",
        "colour=x",
        "show=x",
        "show=below:Zed",
        "hide_below=2",
    ],
)
def test_a_bad_value_is_named_and_ignored(bad):
    settings, viewpoint, notices = from_query(parse_qs(f"{bad}&delay=1"), load_sample("paper"))
    assert (settings, viewpoint) == (Settings(delay=1), Viewpoint())
    assert len(notices) == 1 and bad in notices[0]


def test_the_lesson_plans_links_are_understood():
    manual = guides()
    queries = [parse_qs(query) for query in re.findall(r"\?(data=[^)]+)\)", manual)]
    assert len(queries) > 3
    assert [from_query(query, load_sample(query["data"][0]))[2] for query in queries] == [[]] * len(queries)


def test_the_dated_sample_opens_with_timed_and_what_is_known_of_it():
    settings, viewpoint, _ = from_query({"data": ["school"]}, load_sample("school"))
    assert (settings.solver, settings.interval, settings.lag) == (
        "timed",
        SAMPLES["school"].interval,
        SAMPLES["school"].lag,
    )
    assert viewpoint.left == "timed" and "timed" in viewpoint.compared


@pytest.mark.parametrize(
    "choices", [{}, {"solver": "timed", "interval": (4.5, 1.0), "lag": 2.0, "missed": 0.0}, {"interval": (1e-3, 1e6)}]
)
def test_a_link_to_the_dated_sample_holds_its_choices_even_where_they_are_none(choices):
    dataset, settings = load_sample("school"), Settings(**choices)
    assert from_query(to_query("school", dataset, settings, Viewpoint()), dataset) == (settings, Viewpoint(), [])


def test_the_lessons_source_starts_far_down_and_comes_first_as_more_is_seen():
    manual = guides()
    query, dataset = parse_qs(re.search(r"\?(data=[^)]+hide_source=1)\)", manual)[1]), load_sample("lesmis")
    settings = from_query(query, dataset)[0]

    def rivals_ahead(sigma):
        case = Case.of(dataset, replace(settings, sigma=sigma))
        return [*solve_case(case, Control()).source_ranking, *case.truth.sources].index(case.truth.sources[0])

    assert rivals_ahead(settings.sigma) >= 5 and rivals_ahead(0.5) == 0


def test_corrections_and_the_lens_are_read_and_written_back():
    dataset = load_sample("office")
    one, other, third = dataset.graph.names[:3]
    team = dataset.attributes["team"][one]
    query = parse_qs(
        f"data=office&sigma=0.5&seed=0&solver=timed&known={one}>{other}&known=>{one}&ruled_out={other}>{third}"
        f"&node={other}&parent={one}&colour=team&lanes=team&show=team:{team}&hide_below=0.25&draws=1"
    )
    settings, viewpoint, notices = from_query(query, dataset)
    assert (settings.known, settings.ruled_out, notices) == (((other, one), (one, None)), ((other, third),), [])
    assert (viewpoint.focus, viewpoint.floor, viewpoint.draws) == (Focus(column="team", value=team), 0.25, True)
    assert to_query("office", dataset, settings, viewpoint) == query
    for focus in (Focus(below=one), Focus(alone=True)):
        other_view = replace(viewpoint, focus=focus, parent="")
        assert from_query(to_query("office", dataset, settings, other_view), dataset)[1] == other_view
        assert replace(viewpoint, **choices_in(other_view.described())) == other_view


def test_the_manual_lists_every_parameter():
    manual = (app_folder() / "docs" / "reference" / "links.md").read_text(encoding="utf-8")
    dataset = load_sample("paper")
    names = {*_settings_parameters(dataset), *_viewpoint_parameters(dataset), *SAMPLES}
    assert names <= set(re.findall("`([a-z_]+)`", manual))

from dataclasses import replace

import pytest

from cascinfer.experiments.plan import Plan
from cascinfer.experiments.sweep import Sweep
from cascinfer.session.samples import load_sample
from cascinfer.viz.charts import experiment_charts as charts
from cascinfer.viz.charts.experiment_report import sweep_report
from cascinfer.viz.charts.experiment_table import depth_table
from cascinfer.viz.palette import solver_colour


@pytest.fixture(scope="module")
def sweep():
    dataset = replace(load_sample("karate"), name="<b>x</b>")
    return Sweep(dataset, Plan(solvers=("wpct", "wbct"), sigmas=(0.3, 0.6, 1), repetitions=1)).run(workers=1)


def lines(figure):
    return [trace for trace in figure.data if trace.customdata]


def test_families_have_their_own_panels_and_solvers_their_own_colour(sweep):
    figure = charts.accuracy_figure(sweep.table(), ("prec", "rec"))
    assert [(*trace.customdata[0], trace.yaxis, trace.showlegend) for trace in lines(figure)] == [
        ("wpct", "prec", "y", True),
        ("wpct", "rec", "y2", False),
        ("wbct", "prec", "y3", True),
        ("wbct", "rec", "y4", False),
    ]
    assert all(trace.line.color == solver_colour(trace.customdata[0][0]) for trace in lines(figure))


def test_timed_has_its_own_column_with_the_time_error_in_place_of_the_right_step(sweep):
    table = sweep.table().replace({"solver": {"wbct": "timed"}}).assign(timed_hits=2, time_error=3.0)
    figure = charts.accuracy_figure(table, ("prec_v", "prec_e"), "days")
    shown = [("wpct", "prec_v"), ("wpct", "prec_e"), ("timed", "time_error"), ("timed", "prec_e")]
    assert [tuple(trace.customdata[0]) for trace in lines(figure)] == shown
    assert (figure.layout.yaxis3.title.text, set(lines(figure)[2].y)) == ("Time error in days", {1.5})
    assert {tuple(trace.customdata[0]) for trace in lines(charts.late_figure(table, ("prec_v", "prec_e")))} == {*shown}
    assert "<td>1.5</td>" in depth_table(table, 0.3, "days")


def test_every_legend_names_the_share_with_no_tree(sweep):
    table = sweep.table()
    table.loc[(table.solver == "wpct") & (table.sigma < 1), "weight"] = float("nan")
    for figure in (
        charts.accuracy_figure(table, ["prec"]),
        charts.late_figure(table, ["f1"]),
        charts.speed_figure(table, 1),
    ):
        names = [trace.name for trace in lines(figure) if trace.showlegend]
        assert names == ["Level by level (WPCT): <b>no tree in 67%</b>", "Lightest paths (WBCT)"]


def test_an_undefined_score_is_a_gap_or_a_dash(sweep):
    band, precision, *_ = charts.accuracy_figure(sweep.table(), ("prec", "rec")).data
    assert [value == value for value in precision.y] == [True, True, False]
    assert 1 not in band.x
    nothing = charts.accuracy_figure(sweep.table().query("sigma == 1"), ("prec", "rec")).layout.annotations
    assert [note.yref for note in nothing if note.text.startswith("Undefined")] == ["y domain", "y3 domain"]
    assert "<td>–</td>" in depth_table(sweep.table(), 1)


def test_time_is_on_a_log_scale_with_time_outs_marked(sweep):
    table = sweep.table()
    assert "Some ran out of time" not in [trace.name for trace in charts.speed_figure(table, 0.3).data]
    table.loc[0, "timed_out"] = True
    figure = charts.speed_figure(table, 0.3)
    assert [trace.x for trace in figure.data if trace.name == "Some ran out of time"] == [(table["size"][0],), (0.3,)]
    assert figure.layout.yaxis.type == "log"


def test_delays_at_which_bounded_trees_lead_are_shaded(sweep):
    table = sweep.table().assign(delay=lambda rows: (rows.sigma > 0.3).astype(int))
    table["edge_hits"] = table.edges * ((table.solver == "wbct") == (table.delay == 1))
    assert [(shape.x0, shape.x1) for shape in charts.late_figure(table, ["prec_e"]).layout.shapes] == [(0.5, 1.5)]


def test_the_report_keeps_names_as_text(sweep):
    report = sweep_report([sweep, Sweep(sweep.dataset, Plan("late"))]).decode()
    assert "&lt;b&gt;x&lt;/b&gt;" in report
    assert "<b>x</b>" not in report

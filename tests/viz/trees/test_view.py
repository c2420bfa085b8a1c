import json
import subprocess
import sys
from dataclasses import replace
from html import escape

import networkx as nx
import pytest

import cascinfer
from cascinfer.support.locations import app_folder
from tests.viz.trees.by_hand import GRAPH, RESULT, SEEN

NOTEBOOK = app_folder() / "examples" / "outbreak.ipynb"


def test_the_notebook_runs_to_its_picture_without_streamlit(tmp_path):
    cells = [cell for cell in json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"] if cell["cell_type"] == "code"]
    assert not any(cell["outputs"] for cell in cells)
    ending = ["view.save('report.html')", "import sys", "assert 'streamlit' not in sys.modules"]
    program = "\n".join([*("".join(cell["source"]) for cell in cells), *ending])
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)
    assert [path.name for path in tmp_path.iterdir()] == ["report.html"]
    assert "What really happened" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_report_gives_its_assumptions_and_keeps_notices_as_text():
    view = cascinfer.show(GRAPH, SEEN, replace(RESULT, notices=("<b>a note</b>",)))
    for words in ("5 days, give or take 2 days, as given", "9 nodes, 2 of them with no date", "&lt;b&gt;a note"):
        assert words in view.html()
    assert f'srcdoc="{escape(view.html())}"' in view._repr_html_() and len(repr(view)) < 300


def test_it_takes_what_infer_takes_and_shows_why_there_is_no_tree():
    graph = nx.DiGraph([(1, 2, {"probability": 0.5}), (2, 3, {"probability": 0.5})])
    result = cascinfer.infer(graph, {1: 0, 3: 1})
    assert "No tree: these are the observed nodes." in cascinfer.show(graph, {1: 0, 3: 1}, result).html()
    with pytest.raises(cascinfer.InputError, match="the result of infer"):
        cascinfer.show(graph, result, {1: 0})

"""The linked view as one self-contained HTML page: pyvis with our own template, in web/."""

from base64 import b64encode
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from pyvis.network import Network

from cascinfer.viz.trees.report import Report
from cascinfer.viz.trees.scene import Json

_TEMPLATES = Path(__file__).parent / "web"
# The view moves the nodes itself, so that zooming spreads them without enlarging them.
_VIS_OPTIONS = {
    "autoResize": False,
    "physics": {"enabled": False},
    "layout": {"improvedLayout": False},
    "interaction": {"dragNodes": False, "dragView": False, "zoomView": False, "selectable": False},
    "edges": {"chosen": False, "color": {"inherit": False}},
}


def page_html(scene: Json | None = None, report: Report | None = None, findings: str = "") -> str:
    """Return a page that shows the scene offline or, given none, waits for the app to post scenes to it.

    findings is HTML, with users' text already escaped, that stands between the table and the report.
    """
    rest = dict(scene or {})
    network = Network(directed=True)
    # add_node would turn "007" into 7, and takes quadratic time.
    network.nodes, network.edges = rest.pop("nodes", []), rest.pop("edges", [])
    network.options = _VIS_OPTIONS
    network.set_template_dir([_TEMPLATES, network.template_dir], "page.html")
    parts = {"scene": rest, "report": report or {}, "findings": findings}
    network.templateEnv.globals.update(parts, font=_app_font(), verbatim=_reader(network))
    return network.generate_html()


def _reader(network: Network) -> object:
    """Return a function that reads a script as it is. Jinja's include would spend 0.3 s parsing vis-network."""
    environment = network.templateEnv
    return lambda name: environment.loader.get_source(environment, name)[0]


@cache
def _app_font() -> str:
    """Return Streamlit's typeface (Source Sans, under the Open Font Licence) as base 64, or "" if it has moved."""
    package = find_spec("streamlit")
    fonts = (
        Path(package.origin).parent.glob("static/static/media/SourceSans*Upright*.woff2")
        if package and package.origin
        else []
    )
    return next((b64encode(font.read_bytes()).decode() for font in fonts), "")

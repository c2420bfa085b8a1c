"""Starting the app's server from the cascinfer command."""

from importlib import import_module

from plotly.subplots import make_subplots
from streamlit.web.cli import main as streamlit

from cascinfer.locations import app_folder
from cascinfer.session.samples import DEFAULT_SAMPLE, load_sample

_SLOW_TO_IMPORT = (
    "viz.trees.linked_view",
    "viz.charts.curve_charts",
    "viz.charts.experiment_charts",
    "experiments.sweep",
    "solvers.perfect.wpct",
)


def serve(options: list[str]) -> None:
    """Run until interrupted. Streamlit finds the theme and its other settings in .streamlit/ beside app.py."""
    # Done before the browser opens, so that the first visitor does not wait for it.
    for module in _SLOW_TO_IMPORT:
        import_module(f"cascinfer.{module}")
    load_sample(DEFAULT_SAMPLE)
    make_subplots(2, 2).add_scatter().to_json()  # plotly loads its classes on first use
    streamlit(["run", str(app_folder() / "app.py"), *options], prog_name="cascinfer")

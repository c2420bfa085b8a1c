"""Reading and working the linked view."""

from cascinfer.viz.trees.view import show
from scripts.driving import finish_work
from tests.viz.trees.by_hand import GRAPH, RESULT


def open_report(open_tab, folder, graph=GRAPH, result=RESULT, truth=None, **options):
    """The frame of the library's report on this result."""
    show(graph, result.observed, result, truth).save(folder / "report.html")
    page = open_tab((folder / "report.html").as_uri(), **options)
    page.wait_for_selector("body[data-drawn]")
    return page.main_frame


def drawn(frame, side):
    """The nodes in a panel, as name -> (x, y, kind)."""
    script = "side => view.panels[side].nodes.filter(n => n.name).map(n => [n.name, n.x, n.y, n.kind])"
    return {name: tuple(rest) for name, *rest in frame.evaluate(script, side)}


def picture(frame, side):
    return frame.locator(f"#{side} canvas").evaluate("canvas => canvas.toDataURL()")


def at(frame, side, name):
    x, y, _ = drawn(frame, side)[name]
    return {"x": x, "y": y}


def links(frame, side):
    """The edges in a panel, as child -> parent."""
    return dict(frame.evaluate("side => view.panels[side].edges.map(edge => [edge.to.name, edge.from.name])", side))


def on_link(frame, side, child):
    """The middle of the edge into this node."""
    script = """([side, child]) => {
        const { from, to } = view.panels[side].edges.find(edge => edge.to.name === child);
        return pointOnEdge(from, to, true, 0.5);
    }"""
    return frame.evaluate(script, [side, child])


def find(frame, name):
    box = frame.get_by_label("Find a node")
    box.press("ControlOrMeta+a")
    box.press_sequentially(name)
    box.press("Enter")
    return frame.locator("#inspector")


def saved(frame, button):
    """The file that one of the view's own buttons downloads."""
    with frame.page.expect_download() as started:
        frame.get_by_role("button", name=button, exact=True).click()
    return started.value.path().read_bytes()


def download(page, label):
    finish_work(page)
    if not page.get_by_role("button", name=label).is_visible():
        page.get_by_role("button", name="Download").first.click()
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    return started.value.path().read_bytes()

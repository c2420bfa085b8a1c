"""Reading and working the linked view."""


def drawn(frame, side):
    """The nodes in a panel, as name -> (x, y, kind)."""
    script = "side => view.panels[side].nodes.filter(n => n.name).map(n => [n.name, n.x, n.y, n.kind])"
    return {name: tuple(rest) for name, *rest in frame.evaluate(script, side)}


def picture(frame, side):
    return frame.locator(f"#{side} canvas").evaluate("canvas => canvas.toDataURL()")


def at(frame, side, name):
    x, y, _ = drawn(frame, side)[name]
    return {"x": x, "y": y}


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
    if not page.get_by_role("button", name=label).is_visible():
        page.get_by_role("button", name="Download").first.click()
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    return started.value.path().read_bytes()

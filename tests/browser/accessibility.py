"""axe-core's verdict on a page or a frame."""

from importlib.resources import files

AXE = (files("axe_playwright_python") / "axe.min.js").read_text(encoding="utf-8")


def serious_faults(page_or_frame, within="html"):
    """Return "rule: element" for each serious or critical fault in the elements that this selector matches."""
    page_or_frame.evaluate(f"() => {{ {AXE} }}")
    found = page_or_frame.evaluate("within => axe.run(within, {iframes: false}).then(run => run.violations)", within)
    return [
        f"{fault['id']}: {node['html']}"
        for fault in found
        for node in fault["nodes"]
        if node["impact"] in ("serious", "critical")
    ]

"""A small dated outbreak, loaded as a user would load it."""

from scripts.driving import finish_work, upload

CONTACTS = "from,to\nAda,Ben\nAda,Cy\nBen,Dee\nCy,Dee\nDee,Eve\nEve,Flo\nGus,Hal\nHal,Ivy\nIvy,Jo\nBen,Kit\n"
# Eve is not listed, Cy has no date, Zed has no contact, and Ivy fell ill before Hal.
CASES = (
    "id,onset\nAda,2024-03-01\nBen,2024-03-05\nCy,\nDee,2024-03-09\nFlo,2024-03-17\n"
    "Gus,2024-03-04\nHal,2024-03-08\nIvy,2024-03-06\nJo,2024-03-10\nZed,2024-03-12\n"
)


def explore_outbreak(page, folder):
    """Two uploads and one click, from the Data page."""
    for slot, name, content in (("network", "contacts.csv", CONTACTS), ("cascades", "cases.csv", CASES)):
        (folder / name).write_text(content)
        upload(page, slot, folder / name)
    page.locator(".st-key-to_explore button").click()
    finish_work(page)
    return page

"""Opening an expander. A click into one that is still sliding open gets lost."""

from playwright.sync_api import expect


def unfold(page, title):
    fold = page.locator("details", has=page.locator("summary", has_text=title)).last
    fold.locator("summary").click()
    expect(fold).to_have_attribute("open", "")
    page.wait_for_function("fold => !fold.getAnimations().length && !fold.style.height", arg=fold.element_handle())

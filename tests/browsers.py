"""The fixtures and helpers of the pages' tests."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

BROWSER = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
MARKUP = '<img src=x onerror="document.title=1">'


@pytest.fixture(scope="module")
def browser():
    if not BROWSER:
        pytest.skip("no Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER)


@pytest.fixture
def page(browser):
    context, errors, requests = browser.new_context(), [], []
    page = context.new_page()
    page.on("pageerror", lambda error: errors.append(error))
    page.on("request", lambda request: requests.append(request.url))
    yield page
    assert (errors, set(requests)) == ([], {page.url})
    context.close()


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def downloaded(page):
    with page.expect_download() as download:
        press(page, "s")
    return download.value


def overflowing(page):
    """Return what would have to be scrolled sideways on a phone."""
    page.set_viewport_size({"width": 390, "height": 844})
    return page.locator("html, .pane, #evidence").evaluate_all(
        "all => all.filter(node => node.scrollWidth > node.clientWidth).map(node => node.id)"
    )

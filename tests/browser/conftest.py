"""The system's Chromium, driven by Playwright. Without either, these tests fail, not skip."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="session")
def browser():
    program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    assert program, "install Chromium, or name its program in the variable CHROMIUM"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser):
    """Opens a file offline. Any error, and any request for something else, fails the test."""
    pages, faults = [], []

    def open_page(path, width=1280, calm=True):
        page = browser.new_page(
            viewport={"width": width, "height": 800},
            reduced_motion="reduce" if calm else "no-preference",
            offline=True,
        )
        pages.append(page)

        def note_request(request):
            if request.url != path.as_uri() and not request.url.startswith("data:"):
                faults.append(request.url)

        page.on("request", note_request)
        page.on("pageerror", faults.append)
        page.on("console", lambda entry: entry.type == "error" and faults.append(entry.text))
        page.goto(path.as_uri())
        return page

    yield open_page
    for page in pages:
        page.close()
    assert not faults

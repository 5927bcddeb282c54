import os
import shutil
from pathlib import Path

import pytest

import certgen
from tests.page.support import Visit
from tests.support import EXAMPLES, lacking, require

_NO_BACKGROUND_TRAFFIC = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]


@pytest.fixture(scope="session")
def town():
    return certgen.audit(EXAMPLES / "town.pb")


@pytest.fixture(scope="session")
def town_page(town):
    return certgen.render(town, html=True)


@pytest.fixture(scope="session")
def node_modules():
    folder = Path(os.getenv("CERTGEN_NODE_MODULES") or Path(__file__).with_name("node_modules"))
    if not all((folder / name).is_dir() for name in ("pyodide", "axe-core")):
        lacking("no npm packages: run `npm install --prefix tests/page --no-package-lock`")
    return folder


# Playwright keeps an event loop running, which tests in other folders must not find.
@pytest.fixture(scope="module")
def browser():
    require(programs="chromium", modules="playwright")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        path = shutil.which("chromium")
        yield playwright.chromium.launch(executable_path=path, args=_NO_BACKGROUND_TRAFFIC)


@pytest.fixture
def visit(browser, node_modules, tmp_path):
    """Opens a page's text from a file. Keywords are those of a Playwright context."""
    visits = []

    def open_(html, **options):
        path = tmp_path / f"page{len(visits)}.html"
        path.write_text(html, encoding="utf-8")
        visits.append(Visit(browser, node_modules, path, **options))
        return visits[-1]

    yield open_
    for each in visits:
        each.page.context.close()
    assert [error for each in visits for error in each.errors] == []

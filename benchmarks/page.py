"""The web page for Łódź 2020: its size, and the time from the click to the verdict in Chromium."""

import os
import shutil
import statistics
import time
from pathlib import Path

from benchmarks.measure import ROOT, Table, python, size
from certgen.page.runtime import ADDRESS

LODZ = "Poland_Lodz_2020.pb"
_INSTALLED = ROOT / "tests" / "page" / "node_modules"
_COMPARED = ["--rule", "funded", "--rule", "equal-shares", "--factor"]
_OFFLINE = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]


def page(folder: Path, elections: Path) -> Table:
    yield "audit", "runtime", "page", "render", "from the click to the verdict"
    package = Path(os.getenv("CERTGEN_NODE_MODULES") or _INSTALLED, "pyodide")
    certificate, file = folder / "lodz.json", folder / "lodz.html"
    for flags, carried in [([], False), ([], True), (_COMPARED, False)]:
        python("-m", "certgen", "audit", elections / LODZ, *flags, "-o", certificate, repeat=1)
        options = ["--html", "-o", file, *(["--runtime", package] if carried else [])]
        cost = python("-m", "certgen", "render", certificate, *options, repeat=1)
        seconds = statistics.median(_check(file, package) for _ in range(3))
        audit = f"`{' '.join(flags)}`" if flags else "the default"
        yield audit, "in the page" if carried else "fetched", size(file), cost, f"{seconds:.1f} s"


def _check(file: Path, package: Path) -> float:
    """In a new browser. The CDN is answered from `package`, so no download is timed."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        path = shutil.which("chromium")
        tab = playwright.chromium.launch(executable_path=path, args=_OFFLINE).new_page()
        tab.route(
            f"{ADDRESS}*",
            lambda route: route.fulfill(
                path=package / route.request.url.removeprefix(ADDRESS),
                headers={"Access-Control-Allow-Origin": "*"},
            ),
        )
        tab.goto(file.as_uri())
        start = time.perf_counter()
        tab.get_by_role("button", name="Check this proof").click()
        verdict = tab.locator("#result h3").inner_text(timeout=600_000)
        if "Verified" not in verdict:
            raise RuntimeError(f"the page says: {tab.locator('#result').inner_text()}")
        return time.perf_counter() - start

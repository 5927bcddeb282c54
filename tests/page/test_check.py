"""The button, in Chromium. Those tests that start Python are slow."""

import base64
import gzip
import json

import pytest

import certgen
import verifier
from certgen.page import runtime
from tests.page.support import cargo, with_certificate
from tests.support import EXAMPLES, ROOT, slow_if

# Lists the steps that a reader sees, however short they are, and can press Stop at one of them.
WATCH = """(stopAt) => {
    const seen = [], step = document.getElementById("step");
    const watcher = new MutationObserver(() => {
        if (step.checkVisibility()) seen.push(step.textContent.slice(0, 6));
        if (seen.at(-1) === stopAt) {
            watcher.disconnect();
            document.getElementById("stop").click();
        }
    });
    watcher.observe(step, {childList: true});
    return seen;
}"""


@pytest.mark.slow
def test_the_button_fetches_python_and_shows_the_verifiers_statements(visit, town, town_page):
    reader = visit(town_page)
    assert reader.requests == []
    steps, workers = reader.page.evaluate_handle(WATCH), []
    reader.page.on("worker", lambda worker: workers.append(worker))
    heading, text = reader.check()
    assert heading == "Verified" and len(workers) == 1
    assert steps.json_value() == ["Step 1", "Step 2", "Step 3"]
    shown = reader.page.locator("#result li").all_inner_texts()
    assert shown == [report["statement"] for report in town.reports]
    assert town.fingerprint in text and "were not compared" in text
    assert sorted(reader.requests) == sorted(runtime.ADDRESS + name for name in runtime.SHA256)
    assert not reader.page.get_by_role("progressbar").is_visible()


@pytest.mark.slow
def test_an_altered_certificate_is_rejected(visit, town, town_page):
    data = json.loads(town.content)
    data["claims"][0]["refutation"]["deviation"] = "5"
    heading, text = visit(with_certificate(town_page, json.dumps(data).encode())).check()
    with pytest.raises(verifier.WrongProof) as rejection:
        verifier.verify(json.dumps(data).encode())
    assert heading == "Rejected" and str(rejection.value) in text


@pytest.mark.slow
def test_another_true_certificate_does_not_vouch_for_the_page(visit, town_page):
    other = (ROOT / "certificates" / "value-5-3.json").read_bytes()
    heading, text = visit(with_certificate(town_page, gzip.compress(other))).check()
    assert heading == "Not this page’s certificate"
    assert verifier.verify(other)[0]["statement"] in text


@pytest.mark.parametrize(
    "name, served_at",
    [
        ("pyodide.mjs", None),
        slow_if(True, "pyodide.mjs", "http://town.invalid/audit.html"),  # has no crypto.subtle
        slow_if(True, "pyodide.asm.wasm", None),
    ],
)
def test_a_runtime_with_a_wrong_hash_is_not_run(visit, node_modules, town_page, name, served_at):
    reader = visit(town_page, served_at=served_at)
    workers = []
    reader.page.on("worker", lambda worker: workers.append(worker))
    reader.changed[name] = (node_modules / "pyodide" / name).read_bytes() + b"\n"
    heading, text = reader.check()
    assert heading == "Not checked" and f"{name} has the wrong hash" in text
    assert "verify certificate.json" in text and workers == []


def test_without_the_cdn_the_page_gives_the_command(visit, town_page):
    reader = visit(town_page)
    reader.changed = dict.fromkeys(runtime.SHA256)
    heading, text = reader.check()
    assert heading == "Not checked" and "could not be fetched" in text
    assert "verify certificate.json" in text


@pytest.mark.slow
def test_a_check_can_be_stopped_and_a_dropped_file_is_compared(visit, town_page, tmp_path):
    reader = visit(town_page, served_at="http://town.invalid/audit.html")
    page, published = reader.page, (EXAMPLES / "town.pb").read_text()
    page.evaluate(WATCH, "Step 2")
    assert "you stopped it" in reader.check()[1]

    dropped = page.evaluate_handle(
        """([text, name]) => {
            const files = new DataTransfer();
            files.items.add(new File([text], name));
            return files;
        }""",
        [published, "-Łódź <i>.pb"],
    )
    page.dispatch_event("h1", "drop", {"dataTransfer": dropped})
    heading, text = reader.result()
    assert heading == "Verified" and "It is the election in -Łódź <i>.pb" in text
    assert reader.accessibility() == []

    (tmp_path / "other.pb").write_text(published.replace("7;3,4", "7;3"))
    page.get_by_label("Are these the real votes?").set_input_files(tmp_path / "other.pb")
    heading, text = reader.result()
    assert heading == "Rejected for this file" and "its election is not that of other.pb" in text

    page.get_by_label("Are these the real votes?").set_input_files(EXAMPLES / "camps.csv")
    heading, text = reader.result()
    assert heading == "Not compared" and "not compared with camps.csv" in text
    assert len(reader.requests) == len(runtime.SHA256)


@pytest.mark.slow
def test_a_carried_runtime_needs_no_network_and_is_compared_too(visit, node_modules, town):
    html = certgen.render(town, html=True, runtime=node_modules / "pyodide")
    reader = visit(html, offline=True)
    assert reader.check()[0] == "Verified" and reader.requests == []

    loader = cargo(html)["carried"]["pyodide.mjs"]
    changed = gzip.compress(gzip.decompress(base64.b64decode(loader)) + b"\n")
    heading, text = visit(html.replace(loader, base64.b64encode(changed).decode())).check()
    assert heading == "Not checked" and "pyodide.mjs has the wrong hash" in text


@pytest.mark.slow
def test_lodz_is_small_and_verifies(visit, shared):
    source = shared / "elections" / "Poland_Lodz_2020.pb"
    html = certgen.render(certgen.audit(source), html=True)
    assert len(html.encode()) < 1_500_000
    reader = visit(html)
    reader.page.get_by_label("Are these the real votes?").set_input_files(source)
    heading, text = reader.result()
    assert heading == "Verified" and f"It is the election in {source.name}" in text


def test_the_certificate_downloads_with_scripts_off(visit, town, town_page):
    page = visit(town_page, java_script_enabled=False).page
    assert not page.get_by_role("button").count()
    with page.expect_download() as download:
        page.get_by_role("link", name="download the certificate").click()
    assert download.value.suggested_filename == "certificate.json"
    assert download.value.path().read_bytes() == town.content

"""A web page in one file for a verified certificate, which can run the verifier in the browser.

These modules choose what to show; templates/html/ has the words, the style and the scripts.
"""

import os

import verifier
from certgen.page import cargo, runtime
from certgen.page.election import Election
from certgen.page.environment import environment
from certgen.report.election import ABOUT_AN_ELECTION
from certgen.report.tables import tables
from certgen.report.verified import Verified


def render(
    certificate: Verified,
    content: bytes,
    *,
    title: str | None = None,
    runtime_folder: str | os.PathLike[str] | None = None,
) -> str:
    """`content` is the certificate's file."""
    carried = {} if runtime_folder is None else runtime.read_runtime(runtime_folder)
    data, reports = certificate.data, certificate.reports
    general = [each["statement"] for each in reports if each["kind"] not in ABOUT_AN_ELECTION]
    page = environment().get_template("page.html.j2")
    return page.render(
        title=title,
        election=Election(data) if len(general) < len(reports) else None,
        tables=tables(data),
        statements=[report["statement"] for report in reports],
        general=general,
        fingerprint=certificate.fingerprint,
        download=cargo.download(content),
        checker=cargo.checker(carried),
        runtime=runtime,
        version=verifier.__version__,
    )

import re
import shutil
import subprocess

import pytest


@pytest.fixture(scope="session")
def pdflatex():
    """Compiles a document, insists on a clean log, and returns the text of the PDF."""
    for tool in ("pdflatex", "pdftotext"):
        if shutil.which(tool) is None:
            pytest.skip(f"{tool} is not installed")

    def compile_(folder, source):
        (folder / "main.tex").write_text(source)
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "main.tex"]
        result = subprocess.run(command, cwd=folder, capture_output=True, check=False)
        log = (folder / "main.log").read_text(errors="replace")
        assert result.returncode == 0, log[-2000:]
        trouble = r"^Overfull.*\n.*|^Missing character.*|.*multiply.defined.*|.*duplicate ignored.*"
        assert re.findall(trouble, log, re.MULTILINE) == []
        output = subprocess.check_output(["pdftotext", "-raw", "main.pdf", "-"], cwd=folder)
        return " ".join(output.decode().split())

    return compile_

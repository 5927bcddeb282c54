import certgen
from certgen.latex import render


def test_worst_factors_fit_a_narrow_column(pdflatex, tmp_path):
    """The table's last columns have fractions of five digits."""
    certificates = [
        certgen.compare("seqpav", "jr", max_m=8, factor=True),
        certgen.compare(["pjr+", "pav"], "core", m=5, k=3, factor=True),
        certgen.compare("core", "ejr", m="any", k=2, factor=True),
    ]
    latex = render(certificates, standalone=True)
    text = pdflatex(tmp_path, latex.replace("{article}", "[twocolumn,12pt]{article}"))
    assert "Theorem 3." in text
    assert latex.count(r"k \backslash m") == 2

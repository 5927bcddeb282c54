"""LaTeX for verified certificates."""

from collections.abc import Sequence

from certgen.certificate import Certificate


def render(certificates: Sequence[Certificate], *, standalone: bool = False) -> str:
    return ""

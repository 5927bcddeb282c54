"""A user's text on a page: it is never markup, and never turns the words around it."""

import unicodedata

from markupsafe import Markup

# Arabic, Hebrew and Indic scripts and emoji need these, and they reach no further than a <bdi>.
_JOINERS_AND_MARKS = "\u200c\u200d\u200e\u200f\u061c\xad"
_UNSEEN = ("Cc", "Cf", "Cs")


def visible(raw: str) -> str:
    """On one line, with escapes for control characters and for overrides of the direction."""
    return "".join(
        ascii(c)[1:-1] if unicodedata.category(c) in _UNSEEN and c not in _JOINERS_AND_MARKS else c
        for c in " ".join(raw.split())
    )


def text(raw: str) -> Markup:
    return Markup("<bdi>{}</bdi>").format(visible(raw))

"""What forms and spreadsheets write in headings and in cells."""

import re
from functools import lru_cache

from certgen.elections.values import fold, keyword, whole

_YES = "1|x|y|yes|true|approve|approved|checked|selected|on|✓|✔|✅|☑|☒|×|+"
_NO = "|0|n|no|false|disapprove|unchecked|off|-|–|—|☐"
_MARKS = {
    **dict.fromkeys(f"{_YES}|ja|oui|si|sí|sì|sim|tak|wahr|vrai".split("|"), True),
    **dict.fromkeys(f"{_NO}|nein|non|nee|não|nie|falsch|faux".split("|"), False),
}
ORDINAL = "[0-9]+(st|nd|rd|th)?|first|second|third|fourth|fifth"
_WHO = "voter|respondent|response|submission|participant|member|student|user|person|row"
_ROLES = {
    "id": rf"({_WHO})(id|name|number|no|nr|#)?|ballot(id|number|no|nr|#)|id|#|no|nr|index|token"
    r"|(your|full|first|last|sur)?name|e?mail(address)?|unnamed0",
    "other": r"timestamp|(start|end|completion|submit|submission|lastmodified)?(time|date)"
    r"|datetime|(submitted|created)(at|on)?|zeitstempel|horodat(eur|age)|marcatemporal"
    r"|comments?|notes?|remarks?|ip(address)?",
    "count": r"counts?|multiplicity|frequency|freq|anzahl|(voter|vote|ballot)count"
    r"|(numberof|noof|num|#)(voters|votes|ballots)",
    "weight": r"(voter|vote)?weights?",
    "maybe count": r"n|voters|votes|ballots|total|sum",
    "list": r"(approved|approvals?|approves|ballot|vote|choices?|selections?|selected|picks?"
    r"|preferences?|candidates?|options?|answers?|names?|projects?)(candidates|set)?#?[0-9]*"
    rf"|({ORDINAL})(choice|pick|vote)",
}
_QUESTION = re.compile(r"\?|\b(select|choose|tick|pick|vote for|approve|which|who)\b")
_DATE = re.compile(r"\b[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{2,4}|\b[0-9]{1,2}:[0-9]{2}\b")


@lru_cache(maxsize=1024)
def mark(cell: str) -> bool | None:
    """Whether the cell approves its column's candidate; None if it is not a mark."""
    return _MARKS.get(re.sub("(?<=^[01])[.,]00?$|\ufe0f", "", fold(cell)))


def role(heading: str) -> str | None:
    """A key of `_ROLES`, if the heading is a familiar one."""
    key = keyword(heading)
    found = next((name for name, pattern in _ROLES.items() if re.fullmatch(pattern, key)), None)
    asks = _QUESTION.search(fold(heading)) and not heading.endswith("]")
    return found or ("list" if asks else None)


def may_be_name(heading: str) -> bool:
    """`Option 2` may be a candidate or a voter's second choice; `Choice 2` is only the latter."""
    return role(heading) is None or keyword(heading).startswith(("candidate", "option", "project"))


def is_date(cell: str) -> bool:
    return bool(_DATE.search(cell))


def is_number(cell: str) -> bool:
    return bool(re.fullmatch("[-+]?[0-9][0-9.,/]*", cell))


def is_sequence(cells: list[str]) -> bool:
    """Whether the cells number their rows."""
    first = whole(cells[0]) if len(cells) > 2 else None
    return first is not None and all(whole(cell) == i for i, cell in enumerate(cells, first))


def shape(cell: str) -> str:
    """Equal for codes of one series: c1 and c12, or A and B."""
    text = fold(cell)
    return "a" if len(text) == 1 and text.isalpha() else re.sub("[0-9]+", "9", text)

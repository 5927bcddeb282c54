"""Many claims as one table, in plain text. "?" is an entry without a claim."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from certgen.definitions.cell import Json
from certgen.definitions.objections import AXIOMS
from certgen.definitions.premises import PREMISES, TITLES
from certgen.report.relations import in_version_2, is_map, is_pair, question_of
from certgen.report.values import by_theorem, spans, too_wide


class Table(NamedTuple):
    caption: str
    corner: str
    columns: list[str]
    rows: list[tuple[str, list[str]]]  # each with its label
    claims: list[Json]  # those that it shows


def tables(data: Json) -> list[Table]:
    return [table(group) for group in grouped(data["claims"]) if (table := _table_of(group))]


def grouped(claims: list[Json]) -> list[list[Json]]:
    """Claims that may share a table go together, and every other claim stays alone."""
    groups: dict[object, list[Json]] = defaultdict(list)
    for i, claim in enumerate(map(in_version_2, claims)):
        if claim["kind"] == "value":
            groups["value", claim["quota"], claim["max_deviation"]].append(claim)
        elif claim["kind"] == "worst-factor":
            groups["factors", question_of(claim)].append(claim)
        elif is_pair(claim):
            groups["pairs", claim["quota"], claim["max_m"]].append(claim)
        else:
            groups[i].append(claim)
    return list(groups.values())


def _table_of(group: list[Json]) -> Callable[[list[Json]], Table] | None:
    if len(group) == 1:
        return None
    by_kind = {"value": value_table, "worst-factor": factor_table}
    return map_table if is_map(group) else by_kind.get(group[0]["kind"])


def value_table(claims: list[Json], max_m: int = 0) -> Table:
    caption = f"Exact values under the {claims[0]['quota'].title()} quota"
    if largest := claims[0]["max_deviation"]:
        caption += f", counting only deviations of size at most {largest}"
    if cited := sum(map(by_theorem, claims)):
        which = "all" if cited == len(claims) else f"{cited} of the {len(claims)}"
        caption += f" (in {which} cells, the upper bound rests on the general theorem)"
    if not too_wide(claims):
        return _by_cell(f"{caption}:", claims, "value", max_m)
    rows = [(str(span.k), [span.sizes(" to "), str(span.value)]) for span in spans(claims)]
    return Table(f"{caption}:", "k", ["m", "value"], rows, claims)


def factor_table(claims: list[Json], max_m: int = 0) -> Table:
    question = question_of(claims[0])
    title = TITLES[question.conclusion]
    caption = f"Exact worst factors for {title}, given {question.met}{question.under}:"
    return _by_cell(caption, claims, "factor", max_m)


def _by_cell(caption: str, claims: list[Json], field: str, max_m: int) -> Table:
    """It has every cell up to `max_m`, and the rows and columns of the claims."""
    entries = {(claim["m"], claim["k"]): claim[field] for claim in claims}
    sizes = sorted({*range(2, max_m + 1), *(m for m, _ in entries)}, key=lambda m: (m == "any", m))
    rows = [
        (str(k), [entries.get((m, k), "?" * (m == "any" or k < m)) for m in sizes])
        for k in sorted({*range(1, max_m), *(k for _, k in entries)})
    ]
    return Table(caption, "k\\m", list(map(str, sizes)), rows, claims)


def map_table(claims: list[Json]) -> Table:
    entries = {(name, name): "" for name in AXIOMS} | {
        (claim["if"][0], claim["then"]): "({},{})".format(*claim["first"])
        if claim["first"]
        else "yes"
        for claim in claims
    }
    rows = [(p, [entries.get((p, c), "?") for c in AXIOMS]) for p in PREMISES]
    caption = (
        f"Does the row imply the column, under the {claims[0]['quota'].title()} quota? yes: in"
        f" every cell with m <= {claims[0]['max_m']}. (m,k): the first cell, by m and then k,"
        " with a counterexample." + " ?: undecided." * any("?" in row for _, row in rows)
    )
    return Table(caption, "", list(AXIOMS), rows, claims)

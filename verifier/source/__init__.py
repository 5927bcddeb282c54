"""Is the certificate's election the one in this file?

The readers here are strict and small. They share no code with certgen's, and where a file could be
taken in two ways they stop.
"""

from pathlib import Path

from verifier.checking import Proved
from verifier.errors import Malformed, WrongProof, printable
from verifier.reading.limits import Limits
from verifier.source.changes import changed_as_stated
from verifier.source.compare import differences
from verifier.source.pabulib import read_pabulib
from verifier.source.preflib import read_preflib

_OTHERWISE = "compare the fingerprint that `verify` prints with that of `certgen show`"


def compare_source(
    proved: Proved, file: str, top: int, limits: Limits, weighted: bool = True
) -> list[str]:
    """Raise WrongProof at the first difference. Otherwise return notes on how the file was read."""
    election, path = proved.election, Path(file)
    name, kind = printable(file), path.suffix.lower()
    if election is None:
        raise Malformed(f"the certificate has no election to compare with {name}")
    if kind not in (".cat", ".pb"):
        readable = "--source reads PrefLib .cat and Pabulib .pb files"
        raise Malformed(f"not compared with {name}: {readable}, so {_OTHERWISE}")
    if (top != 1 or not weighted) and kind != ".cat":
        raise Malformed(f"{'--top' if weighted else '--no-weights'} is for a .cat file")
    notes: list[str] = []
    try:
        if kind == ".cat":
            source = read_preflib(path, top, weighted, limits, notes)
        else:
            source = read_pabulib(path, election.money is not None, limits, notes)
    except (Malformed, OSError) as error:
        raise Malformed(
            f"not compared with {name}: {error}; correct the file, or {_OTHERWISE}"
        ) from None
    source = changed_as_stated(source, election, notes)
    for difference in differences(election, source):
        how = "".join(f"; {note}" for note in notes)
        raise WrongProof(f"its election is not that of {name}: {difference}{how}")
    return notes + (_about_outcomes(proved, source.funded) if election.money else [])


def _about_outcomes(proved: Proved, funded: frozenset[str] | None) -> list[str]:
    """Which claims on the budget are about what the file marks as funded."""
    claims = [(i, claim) for i, claim in enumerate(proved.claims, 1) if "utility" in claim]
    outcomes = {i: frozenset(claim["outcome"]) for i, claim in claims if "outcome" in claim}
    if not outcomes:
        return []
    if funded is None:
        return ["it marks no outcome as selected"]
    same = [str(i) for i, outcome in outcomes.items() if outcome == funded]
    if len(set(outcomes.values())) < 2:
        which = f"the outcome is {'' if same else 'not '}"
    elif same:
        which = f"only the outcome of claim{'s' * (len(same) > 1)} {', '.join(same)} is "
    else:
        which = "none of the outcomes is "
    return [f"{which}the one that it marks as selected"]

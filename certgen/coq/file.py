"""One Coq file: the definitions, the claims, the checker with its proof, and the checker's runs."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from certgen.certificate import Certificate
from certgen.coq.cells import cell_theorem
from certgen.coq.elections import CORE_QUOTAS, ballot_weights, election_theorem
from certgen.coq.syntax import Constants, Theorem, common_denominator
from certgen.definitions.cell import Json
from certgen.errors import InputError, Undecided
from certgen.files import write_output

CELL_CHECKER = ("Blocks", "Leaf", "CaseTree")
ELECTION_CHECKER = ("BranchTree",)
EXPORTABLE = "value, nonempty, least-core, and the axioms core and droop-core of a committee"

_FILE = """\
(* Written by certgen export, from the certificate with the SHA-256
   {sha256}.

   Run coqc on this file. If it ends with "Closed under the global context", the claims are
   proved. Read parts 1 and 2, which say what they mean, and the last theorem. *)

(** * Part 1. Definitions *)

{definitions}
(** * Part 2. Claims, numbered as in the certificate *)

Local Open Scope positive_scope.

{stated}{claims}
(** * Part 3. The checker, and the proof that it is sound *)

{checker}
(** * Part 4. The certificate's proofs, as the checker's input *)

Local Open Scope positive_scope.

{constants}
(** * Part 5. Running the checker *)

(* [vm_cast_no_check] leaves the computation to the kernel, which does it at [Qed]. *)

{proofs}
Theorem all_claims : {conjunction}.
Proof. exact {conjoined}. Qed.

Print Assumptions all_claims.
"""


@dataclass(frozen=True, repr=False)
class CoqProof:
    source: str
    exported: dict[int, str]  # the verifier's statements, by the number of the claim from 1
    not_exported: dict[int, str]

    def __repr__(self) -> str:
        return f"CoqProof(exported={list(self.exported)}, not_exported={list(self.not_exported)})"

    def write(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        check_name(Path(path))
        write_output(path, self.source, force=force)


def check_name(path: Path) -> None:
    if not re.fullmatch(r"[^\W\d][\w']*\.v", path.name):
        raise InputError(
            f"cannot write {path}: coqc needs a name like Proof.v, with letters, digits and _ "
            "before the .v, and no digit first"
        )


def _formal(name: str) -> str:
    package = Path(__file__).resolve().parents[1]
    # A wheel has the folder inside the package, and a checkout beside it.
    folder = package / "formal" if (package / "formal").is_dir() else package.parent / "formal"
    return (folder / f"{name}.v").read_text("utf-8")


def _joined(names: Iterable[str]) -> str:
    """Files of `formal/` as one. Imports go first, since a later one could hide our names."""
    text = "\n".join(map(_formal, names))
    imported = " ".join(re.findall(r"^From Coq Require Import (.*)\.$", text, re.MULTILINE))
    body = re.sub(r"^(From \w+ Require|Import ListNotations).*\n", "", text, flags=re.MULTILINE)
    return f"From Coq Require Import {' '.join(dict.fromkeys(imported.split()))}.\n\n{body}"


def coq_proof(certificate: Certificate) -> CoqProof:
    data = certificate.data
    stated, constants = Constants(), Constants()
    theorems: dict[int, Theorem] = {}
    needed = {"Basics", "Witness"}
    for number, claim in enumerate(data["claims"], 1):
        kind = claim["kind"]
        if kind in ("value", "nonempty"):
            theorems[number] = cell_theorem(claim, constants)
            needed.update(CELL_CHECKER)
        elif kind == "least-core" or (kind == "axiom" and claim["axiom"] in CORE_QUOTAS):
            theorems[number] = election_theorem(claim, data, stated, constants)
            needed.update(ELECTION_CHECKER)

    statements = {n: report["statement"] for n, report in enumerate(certificate.reports, 1)}
    others = {n: statement for n, statement in statements.items() if n not in theorems}
    if not theorems:
        raise Undecided("\n".join([*not_exported(others), f"Only these can be: {EXPORTABLE}."]))

    *earlier, last = theorems
    files = ("Basics", "Witness", *CELL_CHECKER, *ELECTION_CHECKER)
    source = _FILE.format(
        sha256=certificate.sha256,
        definitions=_formal("Definitions"),
        stated=f"{_about(data['election'])}{stated}\n" if str(stated) else "",
        claims="".join(
            f"Definition claim_{n} : Prop := {theorems[n].statement}.\n"
            if n in theorems
            else f"(* Claim {n} is not exported. *)\n"
            for n in statements
        ),
        checker=_joined(name for name in files if name in needed),
        constants=constants,
        proofs="\n".join(_proof(n, theorem) for n, theorem in theorems.items()),
        conjunction=" /\\ ".join(f"claim_{n}" for n in theorems),
        conjoined="".join(f"(conj proof_{n} " for n in earlier)
        + f"proof_{last}"
        + ")" * len(earlier),
    )
    return CoqProof(source, {n: statements[n] for n in theorems}, others)


def not_exported(statements: dict[int, str]) -> list[str]:
    return [f"Claim {n} is not exported: {statement}" for n, statement in statements.items()]


def _about(election: Json) -> str:
    text = "(* The certificate's election. Candidates are numbered in the order of its list."
    if "weights" in election:
        scale = common_denominator(ballot_weights(election).values())
        text += f"\n   It has weights, and {scale} of the voters here make a weight of 1."
    return f"{text} *)\n"


def _proof(number: int, theorem: Theorem) -> str:
    return (
        f"Theorem proof_{number} : claim_{number}.\nProof.\n"
        f"  refine ({theorem.soundness}).\n"
        "  vm_cast_no_check (eq_refl true).\nQed.\n"
    )

"""What `ranking` is asked."""

from dataclasses import dataclass
from typing import Any

from certgen.definitions.cell import QUOTAS, Json, check_choice, check_count
from certgen.definitions.objections import AXIOMS
from certgen.errors import InputError


@dataclass(frozen=True)
class Question:
    m: int
    axiom: str
    quota: str

    def __post_init__(self) -> None:
        check_count("m", self.m)
        if self.m < 2:
            raise InputError(f"a ranking needs at least 2 candidates, not m = {self.m}")
        check_choice("axiom", self.axiom, AXIOMS)
        check_choice("quota", self.quota, QUOTAS)

    def __str__(self) -> str:
        return f"{self.quota.title()} {self.axiom} ranking of {self.m}"

    def claim(self, **fields: Any) -> Json:
        return {"kind": "ranking", "m": self.m, "quota": self.quota, "axiom": self.axiom, **fields}

"""What the typesetting needs of a certificate."""

from typing import Protocol

from certgen.definitions.cell import Json


class Verified(Protocol):
    @property
    def data(self) -> Json: ...

    @property
    def reports(self) -> list[Json]: ...

    @property
    def sha256(self) -> str: ...

    @property
    def fingerprint(self) -> str | None: ...

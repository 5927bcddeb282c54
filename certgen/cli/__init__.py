"""The `certgen` command."""

from certgen.cli.commands import main

__all__ = ["main"]

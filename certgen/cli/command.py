"""What a command consists of, and the arguments that several have."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import NamedTuple

from certgen.definitions.cell import QUOTAS
from verifier.cli import positive_integer


class Command(NamedTuple):
    name: str
    summary: str
    example: str  # its arguments
    add_arguments: Callable[[ArgumentParser], None]
    run: Callable[[Namespace], int]  # returns the exit code


def add_quota(parser: ArgumentParser) -> None:
    parser.add_argument("--quota", choices=QUOTAS, default="hare", help="default: hare")


def add_max_m(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--max-m", type=positive_integer, required=True, metavar="M", help="the most candidates"
    )


def add_force(parser: ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="replace a file that is protected")


def size_or_any(text: str) -> int | str:
    return text if text == "any" else positive_integer(text)

"""The command line's grammar and help."""

import argparse
import math
from typing import Any, NoReturn

from certgen import api
from certgen.cell import QUOTAS
from certgen.elections import add_read_options
from certgen.errors import InputError
from certgen.run import SOLVERS, TIME_LIMIT
from verifier.cli import positive_integer

_EXITS = """exit: 0 the certificate is written, whatever the verdicts; 2 bad usage or input;
3 a claim was left undecided, and the decided ones are written."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version  # slow to import

        print(f"certgen {version('certgen')}")
        parser.exit()


def _m(text: str) -> int | str:
    return text if text == "any" else positive_integer(text)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds > 0:
        raise argparse.ArgumentTypeError(f"expected a positive number or inf, not {text!r}")
    return seconds


def build_parser() -> argparse.ArgumentParser:
    raw = argparse.RawDescriptionHelpFormatter
    parser = _Parser(
        prog="certgen",
        description="Exact, independently checkable proofs for the core of committee elections.",
        epilog=f"{_EXITS}\n\nexample:\n  certgen emit --m 5 --k 3\n  verify certificate.json",
        formatter_class=raw,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, example: str) -> argparse.ArgumentParser:
        epilog = f"example:\n  certgen {name} {example}"
        return commands.add_parser(
            name, help=summary, description=summary, epilog=epilog, formatter_class=raw
        )

    emit = command("emit", "certify claims about one cell (m,k)", "--m 5 --k 3")
    _emit_arguments(emit)
    table = command("table", "certify the value of every cell up to a size", "--max-m 7")
    table.add_argument(
        "--max-m", type=positive_integer, required=True, metavar="M", help="the largest m"
    )
    dual = command(
        "dual", "certify the DLP value of a deviation function", "examples/singletons.json"
    )
    dual.add_argument(
        "function",
        metavar="FUNCTION.json",
        help='{"m": 4, "k": 2, "deviations": [{"committee": [1, 2], "deviation": [3]}, ...]}',
    )
    minimal = command(
        "minimal",
        "certify the first cell where the core does not imply an axiom",
        "--axiom lindahl",
    )
    minimal.add_argument(
        "--axiom", choices=api.COMPARISONS, required=True, help="which priceability"
    )
    audit = command(
        "audit",
        "certify each axiom's verdict on a committee",
        "examples/running.csv --committee c1,c2,c3",
    )
    audit.add_argument("--committee", required=True, metavar="A,B,C", help="by id or by name")
    audit.add_argument(
        "--axiom", action="append", choices=api.AXIOMS, help="may be repeated (default: all five)"
    )
    elect = command(
        "elect", "find and certify a core-stable committee", "examples/running.csv --k 3"
    )
    elect.add_argument("--k", type=positive_integer, required=True, help="the number of seats")
    elect.add_argument(
        "--least-core", action="store_true", help="the committee whose largest excess is least"
    )
    for each in emit, table, dual, minimal, elect:
        each.add_argument("--quota", choices=QUOTAS, default="hare", help="default: hare")
    for each in audit, elect:
        each.add_argument(
            "election", metavar="ELECTION", help="PrefLib, Pabulib, .abc.yaml, CSV or TSV"
        )
        add_read_options(each)
    for each in emit, table, dual, minimal, audit, elect:
        _proof_arguments(each, trees=each in (emit, table))
    _render_arguments(
        command(
            "render",
            "typeset certificates that verify",
            "certificate.json --standalone -o proof.tex",
        )
    )
    return parser


def _emit_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--m", type=_m, required=True, metavar="M|any", help="the number of candidates")
    add("--k", type=positive_integer, required=True, help="the number of seats")
    add(
        "--claim",
        action="append",
        choices=api.CLAIMS,
        help=f"may be repeated (default: value, and for m <= {api.SMALL_M} weak and lindahl too)",
    )
    add(
        "--method",
        choices=api.METHODS,
        default="auto",
        help="lottery: named committees only, no PAV",
    )
    add("--max-deviation", type=positive_integer, metavar="N", help="only deviations up to size N")
    add(
        "--witness",
        action="append",
        choices=api.WITNESSES,
        help="take the lower bound from the paper's MILP, or counterexamples from its LinQIP",
    )


def _proof_arguments(parser: argparse.ArgumentParser, *, trees: bool) -> None:
    add = parser.add_argument_group("searching and writing").add_argument
    add(
        "-o",
        "--output",
        default="certificate.json",
        metavar="PATH.json",
        help="or PATH.json.gz; the .tex goes beside it (default: certificate.json)",
    )
    add("--solver", choices=SOLVERS, default="auto", help="auto: Gurobi, or HiGHS past its licence")
    add(
        "--time-limit",
        type=_seconds,
        default=TIME_LIMIT,
        metavar="SECONDS",
        help=f"for the search; inf for none (default: {TIME_LIMIT:g})",
    )
    add("--quiet", action="store_true", help="print only errors and undecided claims")
    use = "search case trees and verify" if trees else "verify"
    add("--jobs", type=positive_integer, default=1, metavar="N", help=f"{use} on N processes")
    if trees:
        add("--scheduler", metavar="ADDRESS", help="search case trees on this Dask cluster")


def _render_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("certificates", nargs="+", metavar="CERTIFICATE.json")
    add("-o", "--output", metavar="OUT.tex", help="default: standard output")
    add("--standalone", action="store_true", help="a whole document instead of a fragment")
    add("--jobs", type=positive_integer, default=1, metavar="N", help="verify on N processes")
    add("--limit-factor", type=positive_integer, default=1, metavar="N", help="as for verify")

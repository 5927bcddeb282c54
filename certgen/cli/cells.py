"""`certgen emit`, `table` and `dual`."""

import argparse
from argparse import ArgumentParser, Namespace

from certgen import api
from certgen.api.cells import CLAIMS, METHODS, SMALL_M, WITNESSES
from certgen.certificate import Certificate
from certgen.cli.command import Command, add_max_m, add_quota, size_or_any
from certgen.cli.proving import add_proof_options, prove_and_write
from certgen.definitions.cell import Json
from certgen.runs.run import Options
from certgen.terminal.statements import statements
from verifier.cli import positive_integer


def _emit_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--m", type=size_or_any, required=True, metavar="M|any", help="the number of candidates")
    add("--k", type=positive_integer, required=True, help="the number of seats")
    add(
        "--claim",
        action="append",
        choices=CLAIMS,
        help=f"may be repeated (default: value, and for m <= {SMALL_M} weak and lindahl too)",
    )
    add(
        "--method",
        choices=METHODS,
        default="auto",
        help="lottery: named committees only, no PAV",
    )
    add("--max-deviation", type=positive_integer, metavar="N", help="only deviations up to size N")
    add(
        "--witness",
        action="append",
        choices=WITNESSES,
        help="take the lower bound from the paper's MILP, or counterexamples from its LinQIP",
    )
    add_quota(parser)
    add_proof_options(parser, trees=True)


def _emit(args: Namespace) -> int:
    def search(options: Options) -> Certificate:
        return api.emit(
            args.m,
            args.k,
            quota=args.quota,
            claims=args.claim or (),
            method=args.method,
            max_deviation=args.max_deviation,
            witness=args.witness or (),
            options=options,
        )

    hint = []
    if not (args.claim or args.max_deviation) and args.m != "any" and args.m > SMALL_M:
        hint = ["Add --claim weak or --claim lindahl to compare the core with priceability."]
    return prove_and_write(args, search, lambda certificate: statements(certificate) + hint)


def _table_arguments(parser: ArgumentParser) -> None:
    add_max_m(parser)
    add_quota(parser)
    add_proof_options(parser, trees=True)


def _table(args: Namespace) -> int:
    return prove_and_write(
        args,
        lambda options: api.table(args.max_m, quota=args.quota, options=options),
        lambda certificate: _values(certificate.data["claims"], args.max_m),
    )


def _values(claims: list[Json], max_m: int) -> list[str]:
    values = {(claim["m"], claim["k"]): claim["value"] for claim in claims}
    sizes, width = range(2, max_m + 1), max(4, *map(len, values.values())) + 1
    rows = [["k\\m", *map(str, sizes)]]
    rows += [[str(k), *(values.get((m, k), "?" * (k < m)) for m in sizes)] for k in range(1, max_m)]
    title = f"Exact values under the {claims[0]['quota'].title()} quota:"
    return [title, *("".join(entry.rjust(width) for entry in row) for row in rows)]


def _dual_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "function",
        metavar="FUNCTION.json",
        help='{"m": 4, "k": 2, "deviations": [{"committee": [1, 2], "deviation": [3]}, ...]}',
    )
    add_quota(parser)
    add_proof_options(parser)


def _dual(args: Namespace) -> int:
    return prove_and_write(
        args,
        lambda options: api.dual(args.function, quota=args.quota, options=options),
        statements,
        [args.function],
    )


COMMANDS = [
    Command("emit", "certify claims about one cell (m,k)", "--m 5 --k 3", _emit_arguments, _emit),
    Command(
        "table",
        "certify the value of every cell up to a size",
        "--max-m 7",
        _table_arguments,
        _table,
    ),
    Command(
        "dual",
        "certify the DLP value of a deviation function",
        "examples/singletons.json",
        _dual_arguments,
        _dual,
    ),
]

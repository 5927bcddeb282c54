"""`certgen ranking`."""

import textwrap
from argparse import ArgumentParser, Namespace

from certgen.api.ranking import ranking
from certgen.certificate import Certificate
from certgen.cli.command import Command, add_quota
from certgen.cli.proving import add_proof_options, prove_and_write
from certgen.definitions.objections import AXIOMS
from certgen.runs.run import Options
from verifier.cli import positive_integer


def _arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--m", type=positive_integer, required=True, help="the number of candidates")
    add("--axiom", choices=AXIOMS, default="core", help="default: core")
    add_quota(parser)
    add_proof_options(parser, trees=True)


def _ranking(args: Namespace) -> int:
    def search(options: Options) -> Certificate:
        return ranking(args.m, axiom=args.axiom, quota=args.quota, options=options)

    return prove_and_write(args, search, _summary)


def _summary(certificate: Certificate) -> list[str]:
    (claim,), (report,) = certificate.data["claims"], certificate.reports
    text = report["statement"]
    if not claim["exists"]:
        ballots = claim["refutation"]["ballots"].items()
        voters = ", ".join(f"{count} x {{{ballot}}}" for ballot, count in ballots)
        text += f" The ballots are {voters}."
    return textwrap.wrap(text, 100, subsequent_indent="  ")


COMMANDS = [
    Command(
        "ranking",
        "prove that every election has a ranking whose prefixes all satisfy an axiom",
        "--m 6",
        _arguments,
        _ranking,
    )
]

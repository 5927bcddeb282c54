"""`certgen audit` and `elect`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import cache, partial

from certgen import api
from certgen.api.budgets import AXIOMS, UTILITIES
from certgen.api.committees import AUDIT_CHOICES, DEFAULT_AXIOMS
from certgen.api.guarantees import ELECT_CHOICES
from certgen.certificate import Certificate, outputs
from certgen.cli.command import Command, add_quota
from certgen.cli.proving import add_proof_options, prove_and_write
from certgen.elections import Election, add_read_options, read_election, read_options
from certgen.files import check_outputs
from verifier.cli import positive_integer


def _election_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "election", metavar="ELECTION", help="PrefLib, Pabulib, .abc.yaml, CSV, TSV or .xlsx"
    )
    parser.add_argument(
        "--utility",
        choices=UTILITIES,
        help="use the costs and the budget; voters count the cost (default) or the number of "
        "funded projects that they approve",
    )
    add_read_options(parser)
    add_proof_options(parser)


def _audit_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--committee",
        metavar="A,B,C",
        help="by id or by name (default: a Pabulib file's funded projects)",
    )
    add(
        "--axiom",
        action="append",
        choices=AUDIT_CHOICES,
        metavar="NAME",
        help=f"one of %(choices)s; may be repeated (default: {', '.join(DEFAULT_AXIOMS)}; "
        f"with costs: {', '.join(AXIOMS['cost'])})",
    )
    add_quota(parser)
    _election_arguments(parser)


def _audit(args: Namespace) -> int:
    search = partial(
        api.audit,
        committee=args.committee,
        axioms=args.axiom or (),
        quota=args.quota,
        utility=args.utility,
    )
    return _run(args, search, costs=args.committee is None or args.utility is not None)


def _elect_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--k", type=positive_integer, help="the number of seats (default: a Pabulib file's budget)")
    add("--axiom", choices=ELECT_CHOICES, default="core", help="what to guarantee (default: core)")
    add("--least-core", action="store_true", help="the committee whose largest excess is least")
    add_quota(parser)
    _election_arguments(parser)


def _elect(args: Namespace) -> int:
    search = partial(
        api.elect,
        k=args.k,
        axiom=args.axiom,
        quota=args.quota,
        least_core=args.least_core,
        utility=args.utility,
    )
    return _run(args, search, costs=args.k is None)


def _run(args: Namespace, search: Callable[..., Certificate], *, costs: bool) -> int:
    @cache  # read late, so that a file that cannot be written is refused first
    def election() -> Election:
        found = read_election(args.election, read_options(args, costs=costs))
        if found.weights_file is not None:
            check_outputs(outputs(args.output), [found.weights_file], force=args.force)
        return found

    def summary(certificate: Certificate) -> list[str]:
        from certgen.terminal.election import summary  # loads Jinja2, which --help can skip

        return summary(certificate, election())

    return prove_and_write(
        args, lambda options: search(election(), options=options), summary, [args.election]
    )


COMMANDS = [
    Command(
        "audit",
        "certify each axiom's verdict on a committee, or on what a budget funded",
        "examples/running.csv --committee c1,c2,c3",
        _audit_arguments,
        _audit,
    ),
    Command(
        "elect",
        "find and certify a core-stable committee, or outcome within a budget",
        "examples/running.csv --k 3",
        _elect_arguments,
        _elect,
    ),
]

"""From arguments to the API, and from its results and errors to output and exit codes."""

import gc
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from certgen import api
from certgen.certificate import Certificate, output_paths
from certgen.cli.parser import build_parser
from certgen.cli.summary import summary
from certgen.elections import read_election, read_options
from certgen.errors import InputError, Undecided
from certgen.files import check_writable, write_atomically
from certgen.reporter import Reporter, TerminalReporter
from certgen.run import Options
from verifier.cli import prepare_output, silence_output
from verifier.errors import printable


def main(argv: Sequence[str] | None = None) -> int:
    # Our matrices are small: more threads only slow them down, and fight with --jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)  # large elections are millions of objects, with no cycles to find
    prepare_output()
    try:
        args = build_parser().parse_args(argv)
        return _render(args) if args.command == "render" else _prove(args)
    except InputError as error:
        _complain(f"certgen: {error}")
        return 2
    except KeyboardInterrupt:
        _complain("certgen: interrupted")
        return 130
    except BrokenPipeError:
        return silence_output()


def _prove(args: Namespace) -> int:
    paths = output_paths(args.output)
    check_writable(paths, [getattr(args, n) for n in ("election", "function") if n in args])
    checkpoint = Path(f"{paths[0]}.checkpoint") if "scheduler" in args else None
    reporter = Reporter() if args.quiet else TerminalReporter()
    options = Options(
        args.solver,
        args.time_limit,
        args.jobs,
        scheduler=getattr(args, "scheduler", None),
        checkpoint=checkpoint,
        compress=paths[0].suffix.lower() == ".gz",
        reporter=reporter,
    )
    try:
        certificate = _certificate(args, options)
    except (Undecided, MemoryError) as error:
        lines = str(error).splitlines() if isinstance(error, Undecided) else ["out of memory"]
        return _undecided(lines, checkpoint, "nothing was written")
    except KeyboardInterrupt:
        _say_where_progress_is(checkpoint)
        raise
    certificate.write(paths[0])
    if checkpoint is not None and not certificate.undecided:
        checkpoint.unlink(missing_ok=True)
    if not args.quiet:
        for line in [
            *summary(certificate, args),
            f"Verified, and written to {paths[0]} and {paths[1]}",
        ]:
            print(printable(line))
    if certificate.undecided:
        return _undecided(certificate.undecided, checkpoint, "the other claims were written")
    return 0


def _certificate(args: Namespace, options: Options) -> Certificate:
    if args.command == "emit":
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
    if args.command == "table":
        return api.table(args.max_m, quota=args.quota, options=options)
    if args.command == "dual":
        return api.dual(args.function, quota=args.quota, options=options)
    if args.command == "minimal":
        return api.minimal(args.axiom, quota=args.quota, options=options)
    election = read_election(args.election, read_options(args))
    if args.command == "audit":
        return api.audit(election, args.committee, axioms=args.axiom or (), options=options)
    return api.elect(
        election, args.k, quota=args.quota, least_core=args.least_core, options=options
    )


def _render(args: Namespace) -> int:
    if args.output is not None:
        check_writable([Path(args.output)], args.certificates)
    jobs = min(args.jobs, os.cpu_count() or 1)
    certificates = [
        Certificate.load(path, jobs=jobs, limit_factor=args.limit_factor)
        for path in args.certificates
    ]
    latex = api.render(certificates, standalone=args.standalone)
    if args.output is None:
        sys.stdout.write(latex)
    else:
        write_atomically({Path(args.output): latex.encode()})
    return 0


def _undecided(reasons: Sequence[str], checkpoint: Path | None, outcome: str) -> int:
    for reason in reasons[:10]:
        _complain(f"undecided: {reason}")
    if len(reasons) > 10:
        _complain(f"undecided: {len(reasons) - 10} more claims")
    _complain(f"certgen: {outcome}")
    _say_where_progress_is(checkpoint)
    return 3


def _say_where_progress_is(checkpoint: Path | None) -> None:
    if checkpoint is not None and checkpoint.exists():
        _complain(f"certgen: the same command resumes from {checkpoint}")


def _complain(text: str) -> None:
    print(printable(text), file=sys.stderr)

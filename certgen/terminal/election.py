"""What the terminal says after `audit` or `elect`."""

from certgen.certificate import Certificate
from certgen.elections import Election, describe
from certgen.terminal.committees import verdicts
from certgen.terminal.outcomes import outcome_verdicts


def summary(certificate: Certificate, election: Election) -> list[str]:
    about = verdicts if election.budget is None else outcome_verdicts
    return [*describe(election), *about(certificate)]

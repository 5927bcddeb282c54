"""What axioms and rules are called in print."""

from certgen.report.titles import TITLES as TITLES

SHORT_TITLES = TITLES | {"seqpav": "seq-PAV", "revseqpav": "rev-seq-PAV"}

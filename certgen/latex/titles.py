"""What axioms and rules are called in print."""

from certgen.definitions import premises

TITLES = premises.TITLES | {
    "core": "core",
    "core+": "core+",
    "priceable": "priceability",
    "stable-priceable": "stable priceability",
    "pareto": "Pareto optimality",
}
SHORT_TITLES = TITLES | {"seqpav": "seq-PAV", "revseqpav": "rev-seq-PAV"}

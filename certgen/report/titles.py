"""What axioms and rules are called in a report."""

from certgen.definitions import premises

TITLES = premises.TITLES | {
    "core": "core",
    "core+": "core+",
    "priceable": "priceability",
    "stable-priceable": "stable priceability",
    "pareto": "Pareto optimality",
    "greedy": "the greedy rule",
    "greedy-no-skip": "the greedy rule without skipping",
    "phragmen": "Phragmén's rule",
    "equal-shares": "Equal Shares",
    "equal-shares-add1": "Equal Shares with a raised endowment",
}

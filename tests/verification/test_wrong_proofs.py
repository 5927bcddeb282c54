"""For each rule, false claims and broken proofs, with the words that reject them."""

import pytest

from tests.verification import naive
from tests.verification.support import DELETE, audit, document, edited, election, outcome, sample

CASES = "upper tree cases 1,2,3 cases"
SWAPS = "upper leaves 0 0"
LEAF = "proof pieces 0"
NOT_WEAK = "claims 2 refutation"
PAID = "claims 4 proof"
MULTIPLIERS = "claims 4 refutation multipliers"
ONE_SEAT = {  # k = 1, and only as many cases as m = 2 has
    "kind": "nonempty",
    "m": 2,
    "k": 1,
    "quota": "hare",
    "upper": {
        "tree": {"committee": "1", "cases": {"2": {"committee": "2", "cases": {"1": 0}}}},
        "leaves": [["1/2", "1/2"]],
    },
}

EVEN = {"lottery": {"1": "1/2", "2": "1/2"}, "u": "1/2"}
LARGEST_DEVIATION = {"kind": "dual", "m": 2, "k": 1, "quota": "hare", "value": "-1/2", **EVEN} | {
    "deviations": {"1": "2", "2": "1"},
    "distribution": {"1": "1/2", "2": "1/2"},
    "constructions": [{"theorem": "singleton", "bound": "-1/2", **EVEN}],
}


def nested(**split):
    """`nonempty-hare`, with a second best-committee split that its leaf has no need of."""
    split = {"fixed": "3,4", "inactive": [1], "cases": {"3,4": 2}} | split
    tree = sample("nonempty-hare")["claims"][0]["upper"]
    tree["tree"]["cases"]["1,2"]["cases"]["3,4"] = split
    tree["leaves"].append([{"W/W/->-/T/FW": "1/3"}, "1", {}])
    return edited("nonempty-hare", {"upper": tree})


def cone_leaf(quota, weight):
    """At (2,1), the second ray's inequality is tight at y = 1/2 for Hare and y = 1 for Droop."""
    leaf = {"prices": {}, "rays": [{}, {"2": weight}]}
    claim = {"kind": "comparison", "m": 2, "k": 1, "quota": quota, "axiom": "weak"}
    return document(claim | {"implies": True, "proof": leaf})


def no_payments(ballots, multipliers):
    return audit(2, ballots, "1", "priceable", False, {"multipliers": multipliers})


def payments(ballots, price, table):
    return audit(2, ballots, "1", "priceable", True, {"price": price, "payments": table})


WRONG = {
    # The cell
    "k-equals-m": ("nonempty-hare", {"m": 2}, "k: 2 is above 1"),
    "k-zero": ("nonempty-hare", {"k": 0}, "k: 0 is below 1"),
    "m-one": ("nonempty-hare", {"m": 1}, "m: 1 is below 2"),
    "max-deviation-zero": ("value-hare", {"max_deviation": 0}, "0 is below 1"),
    "second-claim-wrong": ("audit-all", {f"{PAID} price": "3"}, "claim 5 (axiom).proof: member 2"),
    # Witness
    "value-too-high": (
        "value-hare",
        {"value": "-1/13"},
        'claim 1 (value).lower.deviations["1,2,3"]: the excess of {4} is 1/4 - 1/3 = -1/12, '
        "which is not >= -1/13",
    ),
    "witness-too-small": ("value-hare", {"lower size": 3}, "3 is below 4"),
    "witness-too-large": ("value-hare", {"lower size": 6}, "6 is above 5"),
    "witness-for-any": ("value-any", {"lower size": 4}, "4 is above 3"),
    "witness-sum-high": ("value-hare", {"lower distribution 1": "1/2"}, "sum to 5/4, not 1"),
    "witness-sum-low": ("value-hare", {"lower distribution": {}}, "sum to 0, not 1"),
    "witness-negative": (
        "value-hare",
        {"lower distribution 1,2": "-1/4", "lower distribution 1": "1/2"},
        "-1/4 is negative",
    ),
    "witness-ballot-outside": ("value-hare", {"lower distribution 5": "0"}, "candidates 1..4"),
    "witness-deviation-outside": ("value-hare", {"lower deviations 1,2,3": "5"}, "1..4"),
    "witness-missing": ("value-hare", {"lower deviations 2,3,4": DELETE}, '"2,3,4" is missing'),
    "witness-extra": ("value-hare", {"lower deviations 1,2": "3"}, '"1,2" is not a committee'),
    "witness-empty-deviation": ("value-hare", {"lower deviations 1,2,3": ""}, "needs 1 to 3"),
    "witness-deviation-size": ("value-lottery-any", {"lower deviations 1,2": "1,3"}, "1 to 1"),
    # Case tree
    "value-too-low": (
        "value-hare",
        {"value": "-1/11"},
        'claim 1 (value).upper.tree.cases["1,2,3"].cases["4"]: for the ballot {1}, '
        "(support - swap gains) - cost = 1/4 - 1/3 = -1/12, which is not <= -1/11",
    ),
    "bound-below-one-seat": ("value-hare", {"value": "-1/2"}, "-1/2 is below -1/Q"),
    "wrong-quota": ("value-hare", {"quota": "droop"}, "which is not <= -1/12"),
    "wrong-quota-nonempty": ("nonempty-lottery", {"upper leaves 1": ["1", "0"]}, "not < 0"),
    "tight-leaf-as-strict": (
        "nonempty-hare",
        {"upper leaves 0 0 W/W>-/T": "1/2"},
        "= 0, which is not < 0",
    ),
    "missing-case": ("value-hare", {f"{CASES} 4,5": DELETE}, 'the case "4,5" is missing'),
    "no-cases": ("value-hare", {CASES: {}}, "is missing"),
    "no-best-cases": ("value-hare", {"upper tree cases": {}}, 'the case "1,2,3" is missing'),
    "misspelt-case": ("value-hare", {f"{CASES} x": 0}, '"x" is not a case here'),
    "misspelt-committee": (
        "value-hare",
        {"lower deviations x": "1"},
        '"x" is not a committee here',
    ),
    "extra-case": ("value-hare", {f"{CASES} 5": 0}, '"5" is not a case here'),
    "leaf-at-root": ("value-hare", {"upper": {"tree": 0, "leaves": [[]]}}, "sum to 0, not 1"),
    "more-candidates": ("value-hare", {"m": 6}, '"4,5,6" is missing'),
    "finite-as-any": ("value-hare", {"m": "any"}, '"4,5,6" is missing'),
    "lottery-as-any": (document(ONE_SEAT), {"m": "any"}, '"3" is missing'),
    "limited-as-unlimited": ("value-max-deviation", {"max_deviation": None}, "is missing"),
    "short-committee": ("value-lottery", {"upper tree committee": "1"}, "not have 2 members"),
    "long-committee": ("value-lottery", {"upper tree committee": "1,2,3"}, "not have 2 members"),
    "committee-outside": ("value-lottery", {"upper tree committee": "1,5"}, "candidates 1..4"),
    "fixed-too-large": (nested(fixed="2,3,4", cases={}), {}, "no committee of 2 contains"),
    "fixed-outside": (nested(fixed="3,5", cases={"3,5": 2}), {}, "candidates 1..4"),
    "only-fixed-outside": (nested(fixed="3,5", cases={}), {}, "candidates 1..4"),
    "inactive-best": (nested(inactive=[0]), {}, "split 0 is not a deviation split"),
    "inactive-below": (nested(inactive=[2]), {}, "2 is above 1"),
    "inactive-negative": (nested(inactive=[-1]), {}, "-1 is below 0"),
    "inactive-twice": (nested(inactive=[1, 1]), {}, "1 is below 2"),
    "fixed-swapped-out": (nested(), {"upper leaves 2 2": {"-/T/FW>W/W/-": "0"}}, "unfixed member"),
    "leaf-negative": ("value-hare", {f"{CASES} 4": -1}, "-1 is below 0"),
    "leaf-beyond": ("value-hare", {f"{CASES} 4": 4}, "4 is above 3"),
    "entry-unused": ("value-hare", {f"{CASES} 1,4,5": 1}, "leaves[3]: no leaf uses this entry"),
    "entry-short": ("value-hare", {"upper leaves 0": [{}]}, "expected 2 items, found 1"),
    "entry-for-another-depth": (nested(cases={"3,4": 0}), {}, "expected 3 items, found 2"),
    "weights-all-zero": ("value-hare", {"upper leaves 0": [{}, "0"]}, "sum to 0, not 1"),
    "weights-above-one": ("value-hare", {"upper leaves 0 1": "2"}, "sum to 2, not 1"),
    "weight-negative": ("value-lottery", {"upper leaves 3": ["2", "-1"]}, "-1 is negative"),
    "swap-negative": ("value-hare", {f"{SWAPS} W/WT>-/T": "-1"}, "-1 is negative"),
    "swap-reversed": ("value-hare", {f"{SWAPS} -/T>W/W": "0"}, "unfixed member"),
    "swap-member-in": ("value-hare", {f"{SWAPS} W/W>W/WT": "0"}, "unfixed member"),
    "swap-off-path": ("value-hare", {f"{SWAPS} W/W>-/-": "0"}, "on the path"),
    "swap-short-name": ("value-hare", {f"{SWAPS} W>-/T": "0"}, "expected OUT>IN"),
    "swap-bad-part": ("value-hare", {f"{SWAPS} W/FW>-/T": "0"}, "expected OUT>IN"),
    "swap-bad-best-part": (nested(), {"upper leaves 2 0 W/W/->-/T/T": "0"}, "expected OUT>IN"),
    "swap-three-names": ("value-hare", {f"{SWAPS} W/W>-/T>-/T": "0"}, "expected OUT>IN"),
    # Dual
    "dual-too-high": ("dual-large-committee", {"value": "-1/3"}, "which is not >= -1/3"),
    "dual-too-low": ("dual-large-committee", {"value": "-1/2"}, "1/4 - 2/3 = -5/12 is not <= -1/2"),
    "dual-small-u": (
        "dual-large-committee",
        {"u": "1/5"},
        "the chance that the ballot {1} deviates = 1/4, which is not <= 1/5",
    ),
    "dual-partial": ("dual-large-committee", {"deviations 1,2,3": DELETE}, '"1,2,3" is missing'),
    "dual-ballot-outside": ("dual-large-committee", {"distribution 5": "0"}, "candidates 1..4"),
    "dual-sum": ("dual-large-committee", {"lottery 1,2,3": "1/2"}, "sum to 5/4, not 1"),
    "dual-negative": ("dual-large-committee", {"lottery": {"1,2,3": "-1", "1,2,4": "2"}}, "negat"),
    "theorem-bound": ("dual-large-committee", {"constructions 0 bound": "0"}, "bound is -1/12"),
    "theorem-lottery": ("dual-large-committee", {"constructions 0 u": "1"}, "not <= -1/12"),
    "theorem-small-u": ("dual-large-committee", {"constructions 0 u": "0"}, "not <= 0"),
    "theorem-not-large": (
        "dual-singleton",
        {"constructions 0 theorem": "large-committee"},
        "apply",
    ),
    "theorem-two-pairs": ("dual-singleton", {"deviations 3,4,5": "1,2"}, "does not apply"),
    "theorem-twice": (
        "dual-droop",
        {"constructions": sample("dual-droop")["claims"][0]["constructions"] * 2},
        "listed twice",
    ),
    # The election and the committee
    "member-twice": ("audit-all", {"committee": ["c2", "c4", "c4"]}, '"c4" is unknown or repeated'),
    "member-unknown": ("audit-all", {"committee": ["c2", "c9"]}, '"c9" is unknown or repeated'),
    "no-members": ("audit-all", {"committee": []}, "needs 1 to 4 members"),
    "all-members": ("audit-not-priceable", {"committee": ["a", "b", "d"]}, "needs 1 to 2 members"),
    "id-twice": ("audit-all", {"election candidates 0 id": "c3"}, "two candidates have this id"),
    "no-voters": ("audit-all", {"election ballots": {}}, "there are no voters"),
    "zero-voters": ("audit-all", {"election ballots 1": 0}, "0 is below 1"),
    "ballot-outside": ("audit-all", {"election ballots 1,6": 1}, "{1,6} is not within"),
    "zero-weight": ("audit-all", {"election weights": {"2,4": "0"}}, "must be positive"),
    "negative-weight": ("audit-all", {"election weights": {"2,4": "-1"}}, "must be positive"),
    "stray-weight": ("audit-all", {"election weights": {"1": "1"}}, "nobody casts the ballot {1}"),
    "weights-count": ("audit-all", {"election weights": {"1,2,3": "100"}}, "which is not < 0"),
    "verdict-flipped": ("audit-all", {"holds": False}, "evidence for the opposite verdict"),
    "both-verdicts": ("audit-all", {"refutation": {}}, "evidence for the opposite verdict"),
    # Branch tree and blocking deviations
    "core-tie": (
        audit(3, {"1": 1, "3": 1}, "1,2", "core", True, {}),
        {},
        "for deviations of size 1 that contain {}, base + loads - cost = 1/2 - 1/2 = 0, "
        "which is not < 0",
    ),
    "core-as-droop": ("audit-core-only", {"axiom": "droop-core"}, "which is not <= 0"),
    "free-prices": (audit(2, {"2": 1}, "1", "core", True, {"prices": {"2": ["0"]}}), {}, "not < 0"),
    "stray-prices": ("audit-all", {"proof prices": {"1": ["1"]}}, "nobody casts the ballot {1}"),
    "negative-price": ("audit-all", {"proof prices": {"2,4": ["1", "-1"]}}, "-1 is negative"),
    "short-prices": ("audit-all", {"proof prices": {"2,4": ["1"]}}, "expected 2 items"),
    "empty-branch": ("audit-all", {"proof": {"branches": [], "rest": {}}}, "needs a candidate"),
    "branch-twice": ("least-core-hare", {"upper branches 1 candidate": 2}, "not free"),
    "branch-on-member": (
        "audit-core-only",
        {"proof branches 0 proof branches 0 candidate": 2},
        "not free",
    ),
    "branch-outside": ("least-core-hare", {"upper branches 1 candidate": 6}, "6 is above 5"),
    "branch-zero": ("least-core-hare", {"upper branches 1 candidate": 0}, "0 is below 1"),
    "branch-too-deep": (
        audit(3, {"1": 1}, "1", "core", True, {"branches": [{"candidate": 2}], "rest": {}}),
        {"proof branches 0 proof": {"branches": [{"candidate": 3, "proof": {}}], "rest": {}}},
        "room for it",
    ),
    "droop-tie": (
        audit(2, {"1": 1, "2": 1}, "1", "droop-core", False, {"deviation": "2"}),
        {},
        "the excess of {2} is 1/2 - 1/2 = 0, which is not > 0",
    ),
    "droop-block-as-hare": ("audit-core-only", {"claims 1 axiom": "core"}, "which is not >= 0"),
    "empty-deviation": ("audit-none", {"refutation deviation": ""}, "needs 1 to 4"),
    "large-deviation": (
        audit(3, {"2": 1}, "1", "core", False, {"deviation": "2,3"}),
        {},
        "needs 1 to 1",
    ),
    "deviation-outside": ("audit-none", {"refutation deviation": "2,4,5,6"}, "candidates 1..5"),
    # Least core
    "least-deviation-outside": ("least-core-hare", {"lower 1,3": "2,6"}, "candidates 1..5"),
    "least-too-low": ("least-core-hare", {"value": "-2/3"}, "which is not <= -2/3"),
    "least-too-high": ("least-core-hare", {"value": "-1/3"}, "which is not >= -1/3"),
    "least-other-committee": ("least-core-hare", {"committee": ["c1", "c3"]}, "not <= -1/2"),
    "least-k-low": ("least-core-hare", {"k": 1}, "1 is below 2"),
    "least-k-high": ("least-core-hare", {"k": 3}, "3 is above 2"),
    "least-missing": ("least-core-hare", {"lower 4,5": DELETE}, '"4,5" is missing'),
    # Prices
    "cheap-prices": (
        "audit-weak-only",
        {"claims 2 proof prices 1,3,4": ["1/2", "1/2", "1/3"]},
        "the cheapest improving set of the ballot {1,3,4} costs 5/6, which is not >= 1",
    ),
    "weak-as-lindahl": ("audit-weak-only", {"claims 2 axiom": "lindahl"}, "costs 0"),
    "load-tie": (
        audit(3, {"1": 1, "3": 1}, "1,2", "weak", True, {"prices": {}}),
        {},
        "candidate 3's load = 1/2, which is not < 1/2",
    ),
    "member-load": (audit(2, {"1": 1}, "1", "weak", True, {"prices": {"1": ["1"]}}), {}, "not < 1"),
    # No prices
    "g-all-zero": ("audit-core-only", {NOT_WEAK: {"t": ["0"] * 5, "g": {}}}, "sum to 0, but"),
    "g-too-small": ("audit-core-only", {f"{NOT_WEAK} t 0": "1"}, "1, but must be positive and >="),
    "g-too-large": (
        "audit-core-only",
        {f"{NOT_WEAK} g 2,4 2,4": "1/2"},
        "the g of the ballot {2,4} on sets with candidate 2 sum to 1/2, which is not <= t x = 1/3",
    ),
    "g-adds-up": ("audit-core-only", {"claims 3 refutation g 4,5 4,5": "1/6"}, "sum to 1/3"),
    "g-negative": ("audit-core-only", {f"{NOT_WEAK} g 4,5 4": "-1"}, "-1 is negative"),
    "t-negative": ("audit-core-only", {f"{NOT_WEAK} t 0": "-1"}, "-1 is negative"),
    "t-short": ("audit-core-only", {f"{NOT_WEAK} t 4": DELETE}, "expected 5 items"),
    "g-stray": ("audit-core-only", {f"{NOT_WEAK} g 1": {}}, "nobody casts"),
    "g-no-better": ("audit-core-only", {"claims 3 refutation g 2,4 4": "0"}, "{4} is not an impr"),
    "g-unapproved": ("audit-core-only", {f"{NOT_WEAK} g 2,4 2,5": "0"}, "{2,5} is not an impr"),
    "g-adds-two": ("audit-core-only", {f"{NOT_WEAK} g 4,5 4,5": "0"}, "{4,5} is not an impr"),
    "not-lindahl-as-not-weak": ("audit-weak-only", {"claims 3 axiom": "weak"}, "not an improving"),
    # Payments
    "price-zero": (payments({"1": 1}, "0", {}), {}, "the price 0 is not positive"),
    "underpaid": (payments({"1": 1}, "1", {}), {}, "member 1 receives 0, which is not the price 1"),
    "overpaid": (payments({"1": 1}, "1/2", {"1": ["1"]}), {}, "receives 1, which is not the"),
    "overspent": (payments({"1": 1}, "3/2", {"1": ["3/2"]}), {}, "{1} overspends by 1/2"),
    "left-over": (
        payments({"1": 1, "1,2": 1, "2": 1}, "1", {"1": ["1"]}),
        {},
        "the voters of 2 have 2 left, which is not <= 1",
    ),
    "payment-negative": ("audit-all", {f"{PAID} payments 2,5 0": "-1"}, "-1 is negative"),
    "payment-stray": ("audit-all", {f"{PAID} payments 2": ["0"]}, "nobody casts"),
    "payment-long": ("audit-all", {f"{PAID} payments 1,2,3": ["1", "0"]}, "expected 1 items"),
    # No payments
    "multipliers-zero": (no_payments({"1": 1}, ["0", "0"]), {}, "K = 0 and S = 0, but"),
    "multipliers-k": (
        no_payments({"1": 1}, ["-1", "0"]),
        {"election weights": {"1": "1/2"}},
        "K = -1/2",
    ),
    "multipliers-s": (no_payments({"1": 2, "2": 2}, ["0", "1/2"]), {}, "K = 1 and S = 1/2"),
    "multiplier-negative": (no_payments({"1": 1}, ["0", "-1"]), {}, "-1 is negative"),
    "multipliers-short": ("audit-not-priceable", {f"{MULTIPLIERS} 2": DELETE}, "expected 3 items"),
    # Cone tree
    "piece-missing": ("implies-lindahl-hare", {"proof pieces 1": DELETE}, "expected 2 items"),
    "no-pieces": ("implies-lindahl-hare", {"proof pieces": []}, "expected 2 items"),
    "cut-zero": ("implies-lindahl-hare", {"proof mix": [1, 0]}, "0 is below 1"),
    "cut-negative": ("implies-lindahl-hare", {"proof mix": [-1, 2]}, "-1 is below 1"),
    "cut-three-rays": ("implies-lindahl-hare", {"proof edge": [2, 0, 1]}, "expected 2 items"),
    "cut-one-factor": ("implies-lindahl-hare", {"proof mix": [1]}, "expected 2 items"),
    "cut-loop": ("implies-lindahl-hare", {"proof edge": [2, 2]}, "two different rays"),
    "cut-outside": ("implies-lindahl-hare", {"proof edge": [3, 0]}, "3 is above 2"),
    "cut-from-the-end": ("implies-lindahl-hare", {"proof edge": [-1, 0]}, "-1 is below 0"),
    "pieces-exchanged": ("implies-lindahl-hare", {"proof edge": [0, 2]}, "for the ray t ="),
    "cone-cheap": ("implies-lindahl-hare", {f"{LEAF} prices 1,3 1": "9/10"}, "costs 9/10"),
    "cone-ray-missing": ("implies-lindahl-hare", {f"{LEAF} rays 2": DELETE}, "expected 3 items"),
    "cone-negative": ("implies-lindahl-hare", {f"{LEAF} rays 0 3": "-1"}, "-1 is negative"),
    "cone-large-deviation": ("implies-lindahl-hare", {f"{LEAF} rays 0 1,2,3": "0"}, "1 to 2"),
    "cone-ballot-outside": ("implies-lindahl-hare", {f"{LEAF} prices 4": ["1"]}, "1..3"),
    "hare-tie-rule-in-droop-leaf": (cone_leaf("droop", "1"), {}, "sum to 0, which is not > 0"),
    "droop-leaf-as-hare": (cone_leaf("droop", "3/4"), {"quota": "hare"}, "-1/4, which is not >= 0"),
    "hare-cone-tie-without-y": (cone_leaf("hare", "0"), {}, "sum to 0, which is not > 0"),
    "weak-cone-as-lindahl": ("implies-weak-hare", {"axiom": "lindahl"}, "which is not >= 1"),
    # Counterexamples and minimal cells
    "unstable-counterexample": ("minimal", {"refutation ballots 1": DELETE}, "refutation"),
    "counterexample-outside": ("minimal", {"refutation ballots 5": 1}, "candidates 1..4"),
    "priceable-counterexample": ("minimal", {"refutation ballots 1": 9}, "not <= t x"),
    "not-lindahl-counterexample-as-not-weak": (
        "counterexample-lindahl-hare",
        {"axiom": "weak"},
        "{3,4} is not an improving set",
    ),
    "counterexample-g-too-small": ("minimal", {"refutation no_prices t 0": "1/9"}, ">= sum(t)/k"),
    "droop-leaf-in-hare-cell": ("minimal", {"earlier m=2,k=1 rays 1 2": "3/4"}, "not >= 0"),
    "cell-deviation-outside": ("minimal", {"earlier m=2,k=1 rays 1 3": "0"}, "candidates 1..2"),
    "cell-missing": ("minimal", {"earlier m=4,k=1": DELETE}, 'the cell "m=4,k=1" is missing'),
    "cell-extra": ("minimal", {"earlier m=4,k=3": {}}, '"m=4,k=3" is not a cell here'),
    "cell-unproved": ("minimal", {"earlier m=2,k=1 rays 1": {}}, 'earlier["m=2,k=1"].rays[1]'),
    "minimal-in-the-first-cell": ("minimal", {"m": 2, "k": 1}, '"m=2,k=1" is not a cell here'),
    "not-minimal": ("minimal", {"m": 5}, '"m=4,k=2" is missing'),
}


@pytest.mark.parametrize("case", WRONG)
def test_wrong_proof_is_rejected(case):
    name, changes, words = WRONG[case]
    data = edited(name, changes)
    code, message = outcome(data)
    assert (code, words in message) == (1, True), message
    assert not naive.accepts(data)


TIGHT = {  # the other side of the boundaries above
    "one-seat": document(ONE_SEAT),
    "nested": nested(),
    "nested-all-active": nested(inactive=[]),
    "unused-swap-names": edited("value-hare", {f"{SWAPS} W/T>-/WT": "5"}),
    "unused-name-out": edited("value-hare", {f"{SWAPS} W/T>-/T": "5"}),
    "unused-name-in": edited("value-hare", {f"{SWAPS} W/W>-/WT": "5"}),
    "theorem-with-a-deviation-of-k": document(LARGEST_DEVIATION),
    "droop-tie": audit(2, {"1": 1, "2": 1}, "1", "droop-core", True, {}),
    "hare-tie": audit(3, {"1": 1, "3": 1}, "1,2", "core", False, {"deviation": "3"}),
    "supporter-adds-no-load": audit(
        4,
        {"2,3": 1, "1": 3},
        "1,4",
        "core",
        True,
        {"branches": [{"candidate": 2, "proof": {"prices": {"2,3": ["0", "9"]}}}], "rest": {}},
    ),
    "hare-cone-tie": cone_leaf("hare", "1/2"),
    "droop-cone": cone_leaf("droop", "3/4"),
    "all-spent": payments({"1": 1, "2": 1}, "1", {"1": ["1"]}),
    "k-zero": no_payments({"": 1}, ["-1", "0"]),
    "s-zero": no_payments({"2": 1}, ["-1", "1"]),
    "unused-election": document(ONE_SEAT, election=election(2, {"": 1})),
}


@pytest.mark.parametrize("case", TIGHT)
def test_tight_proof_is_accepted(case):
    code, message = outcome(TIGHT[case])
    assert code == 0, message
    assert naive.accepts(TIGHT[case])

"""Checks certgen certificates exactly, with the standard library alone.

docs/certificate-format.md states each rule and why it is sound. The rules, and where they are:

    witness             lower_bound.py    every committee is beaten by its listed deviation
    case tree           case_tree.py      the splits leave no case out
    case-tree leaf      leaf.py           weights on the path's facts give a contradiction
    lottery             lottery.py        a feasible solution of the paper's DLP
    branch tree         branch_tree.py    no deviation from one committee has a larger excess
    prices, no prices   prices.py         weak and Lindahl priceability
    (no) payments       payments.py       priceability in the sense of Peters and Skowron
    cone tree           cone_tree.py      stability implies priceability in a cell

claims.py says which rules prove which claim, and words what was proved.
"""

from verifier.claims import verify, verify_file
from verifier.errors import Malformed, Rejected, WrongProof
from verifier.limits import Limits

__all__ = ["Limits", "Malformed", "Rejected", "WrongProof", "verify", "verify_file"]

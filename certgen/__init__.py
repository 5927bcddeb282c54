"""Exact proofs for the core of approval-based committee elections."""

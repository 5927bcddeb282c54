"""Proofs about one election and one committee."""

"""What the words mean: cells, quotas, axioms and rules. Nothing here searches."""

"""The search for case trees: upper bounds on the value of a cell."""

"""From the solver's floats to exact rationals."""

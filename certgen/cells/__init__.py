"""Searches about all elections of a cell: values, relations between axioms, and rankings."""

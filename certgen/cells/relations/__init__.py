"""Whether axioms and rules imply another axiom, in all elections of a cell."""

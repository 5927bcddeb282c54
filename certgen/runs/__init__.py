"""One run of a command: its clock, solver, workers and checkpoint."""

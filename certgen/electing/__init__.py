"""Which committee, or which outcome of a budget, has a guarantee? The work of `elect`."""

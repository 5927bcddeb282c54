"""Does this committee, or this outcome of a budget, satisfy that axiom? The work of `audit`."""

"""The ways a command ends without a proof."""


class InputError(ValueError):
    """Bad usage or input (exit 2). The message is one line that names the cause and the place."""


class Undecided(Exception):
    """The search neither proved nor refuted a claim (exit 3). The message says what is open."""


class OutOfTime(Undecided):
    """Undecided, though more time might decide it."""

"""The exceptions that steer the engine. None of them reaches the user."""


class Premature(Exception):
    """Arithmetic failed in a plan that may have tried values which the rules, as written, never reach."""


class Replan(Exception):
    """A predicate that a running plan demands key by key is now there whole."""


class OutOfBudget(Exception):
    """An attempt at a whole relation has done as much work as it was allowed."""

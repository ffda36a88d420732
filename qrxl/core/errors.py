"""The one exception that users see."""


class InputError(ValueError):
    """An input is missing, malformed or contradictory. The message names it and the cure."""

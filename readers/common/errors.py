"""The one error that means: the input is refused."""


class InputError(ValueError):
    """Input that fepost refuses. The message names the file, the place and the cure."""

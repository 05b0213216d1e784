"""What can go wrong."""


class Error(Exception):
    """Any failure of cfsat's."""

    __module__ = "cfsat"


class InputError(Error, ValueError):
    """A formula, a file or a question is bad. The message names the place and the cause."""

    __module__ = "cfsat"


class LimitError(Error):
    """A limit of time, memory or size was reached."""

    __module__ = "cfsat"


class InputWarning(UserWarning):
    """Something is odd, and did not stop the answer."""

    __module__ = "cfsat"

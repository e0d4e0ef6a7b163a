"""What the package raises and warns with. The messages are the command's, in Python's terms."""


class InputError(ValueError):
    """A file or an argument is wrong. The message gives the cause and the cure."""


class RunError(RuntimeError):
    """The input was sound but the work could not be done: a full disk, a faulty device."""


class InputWarning(UserWarning):
    """Something is allowed, but the user should know of it."""

"""Errors that are the user's to mend: the command line prints them without a traceback."""


class HarnessError(Exception):
    """A problem with a complete message and the exit status that it calls for."""

    exit_status = 2


class InputError(HarnessError):
    """The input was read and refused."""

    exit_status = 1


class SetupError(HarnessError):
    """Bad usage, or something that the command needs is missing."""

    exit_status = 2

"""The errors that the library raises on purpose."""


class EscapeError(Exception):
    """Base class. The message is one sentence, fit to show to a user."""


class InputError(EscapeError, ValueError):
    """A file, graph or argument cannot be used."""


class SeveralGraphs(InputError):
    """One graph was asked of a folder or an archive that holds several."""


class WriteError(EscapeError, OSError):
    """A file could not be written. One that was there before is unchanged."""


class Cancelled(EscapeError):
    """The caller's `cancel` event was set before the work finished."""

    def __init__(self, message: str = "The work was cancelled.") -> None:
        super().__init__(message)

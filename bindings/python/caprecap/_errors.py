"""The exceptions and the warning."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class CaprecapError(Exception):
    """The library refused a call. The message names the cause, the place and the remedy."""

    __module__ = "caprecap"


class UsageError(CaprecapError, ValueError):
    """A bad argument, or an unknown method, option or value."""

    __module__ = "caprecap"


class DataError(CaprecapError, ValueError):
    """The data are faulty, ambiguous, past a limit, or do not suit the method."""

    __module__ = "caprecap"


class FileError(CaprecapError, OSError):
    """A file could not be read or written."""

    __module__ = "caprecap"


class CaprecapWarning(UserWarning):
    """Something about the data or the fit that bears on how far to trust a result."""

    __module__ = "caprecap"


def exception_for(status: int, message: str) -> Exception:
    classes = {1: UsageError, 2: DataError, 3: FileError, 4: MemoryError}
    exception: Exception = classes.get(status, CaprecapError)(message)
    return exception


def warn(messages: Iterable[str]) -> None:
    """Warns at the line that called into this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level += 1
        frame = frame.f_back
    for message in messages:
        warnings.warn(message, CaprecapWarning, stacklevel=level)

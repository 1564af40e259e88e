"""The exceptions and the warning."""

import sys
import warnings
from collections.abc import Iterable, Mapping
from types import FrameType


class _Coded:
    """A stable `code`, which ``methods("codes")`` lists, and the `line`, `column` and `file` where they apply."""

    code: str = "bad-argument"
    line: int | None = None
    column: str | None = None
    file: str | None = None


class CaprecapError(_Coded, Exception):
    """The library refused a call. The message names the cause, the place and the remedy."""

    __module__ = "caprecap"


class UsageError(CaprecapError, ValueError):
    """A bad argument, or an unknown method, option or value."""

    __module__ = "caprecap"


class DataError(CaprecapError, ValueError):
    """The data are faulty, ambiguous, past a limit, or do not suit the method."""

    __module__ = "caprecap"
    code = "bad-value"


class FileError(CaprecapError, OSError):
    """A file could not be read or written."""

    __module__ = "caprecap"


class CaprecapWarning(_Coded, UserWarning):
    """Something about the data or the fit that bears on how far to trust a result."""

    __module__ = "caprecap"
    code = "unclassified"
    severity: str = "warning"
    group: str | None = None
    stratum: str | None = None


def exception_for(status: int, message: str, **details: object) -> Exception:
    classes = {1: UsageError, 2: DataError, 3: FileError, 4: MemoryError}
    exception: Exception = classes.get(status, CaprecapError)(message)
    vars(exception).update(details)
    return exception


def warn(diagnostics: Iterable[Mapping[str, object]]) -> None:
    """Warns at the line that called into this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level += 1
        frame = frame.f_back
    for row in diagnostics:
        warning = CaprecapWarning(row["message"])
        vars(warning).update({name: value for name, value in row.items() if name != "message"})
        warnings.warn(warning, stacklevel=level)

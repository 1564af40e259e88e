"""Keyword arguments as the library's options, and calls that report progress and can be interrupted."""

import threading
from collections.abc import Callable, Generator, Iterable, Mapping
from functools import cache
from numbers import Integral, Real
from types import GeneratorType

import numpy as np

from ._abi import OptionsHandle, ProgressCallback, ResultHandle, call, encode, library
from ._errors import CaprecapError
from ._tables import Cell, rows_of

Option = str | float | np.generic | Iterable["Option"] | Mapping[str, "Option"] | None
Progress = Callable[[float], object]

_LONGEST_EXACT = 1e15


def text_of(value: object) -> str:
    """A single value as the library reads it. A number keeps all its digits."""
    if isinstance(value, str):
        return value
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, Real):
        number = float(value)
        if abs(number) >= _LONGEST_EXACT:
            # The exponent tells the reader that a history or a tag may have lost digits.
            return np.format_float_scientific(number, trim="-")
        return str(int(number)) if number.is_integer() else repr(number)
    return str(value)


def is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str) and getattr(value, "ndim", None) != 0


def _items(value: object) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{key}={','.join(_items(item))}" for key, item in value.items()]
    if isinstance(value, Iterable) and is_collection(value):
        return [text_of(item) for item in value]
    return [text_of(value)]


def _listing(subject: str | None, table: str) -> list[dict[str, Cell]]:
    result = ResultHandle()
    call(library.caprecap_methods, encode(subject), result)
    return rows_of(result, table)


@cache
def catalogue(subject: str) -> dict[str, dict[str, object]]:
    """The descriptions of a subject's options, by name. A comparison passes options on to its methods."""
    subjects = [str(row["name"]) for row in _listing(None, "methods")] if subject == "compare" else []
    return {str(row["name"]): dict(row) for each in [*subjects, subject] for row in _listing(each, "options")}


def _values(subject: str, name: str, value: Option) -> list[str]:
    if not is_collection(value):
        return [text_of(value)]
    items = _items(value)
    return items if not items or catalogue(subject).get(name, {}).get("repeatable") else [",".join(items)]


def _option_name(keyword: str) -> str:
    return keyword.rstrip("_").replace("_", "-")  # "from_" stands for the reserved word.


def settings_of(subject: str, options: Mapping[str, Option]) -> list[tuple[str, str]]:
    named = ((_option_name(keyword), value) for keyword, value in options.items() if value is not None)
    return [(name, text) for name, value in named for text in _values(subject, name, value)]


def handle_of(settings: Iterable[tuple[str, str]]) -> OptionsHandle:
    handle = OptionsHandle()
    call(library.caprecap_options_new, handle)
    for name, text in settings:
        call(library.caprecap_options_set, handle, encode(name), encode(text))
    return handle


def make_options(subject: str, options: Mapping[str, Option]) -> OptionsHandle:
    return handle_of(settings_of(subject, options))


def sort_options(options: Mapping[str, Option]) -> tuple[dict[str, Option], dict[str, Option]]:
    """Those that say how to read the data, and the others."""
    for_data: dict[str, Option] = {}
    others: dict[str, Option] = {}
    for keyword, value in options.items():
        if value is not None:
            is_for_data = library.caprecap_is_data_option(encode(_option_name(keyword)))
            (for_data if is_for_data else others)[keyword] = value
    return for_data, others


def _watch(progress: Progress | None, raised: list[BaseException]) -> Generator[int, float, None]:
    """Python handles a pending signal as soon as it runs any code. In a plain callback that is before the first `try`,
    and ctypes would discard the KeyboardInterrupt. A generator resumes inside its `try`."""
    try:
        while True:
            done = yield 0
            if progress is not None:
                progress(done)
    except GeneratorExit:
        return
    except BaseException as exception:
        raised.append(exception)
    while True:
        yield 1


_RESUME = ProgressCallback(GeneratorType.send)


def call_watched(options: OptionsHandle, progress: Progress | None, function: Callable[..., int],
                 *arguments: object) -> None:
    """Makes a call that takes these options. An exception from `progress` or a signal handler stops it."""
    raised: list[BaseException] = []
    watcher = _watch(progress, raised)
    next(watcher)
    # Only the main thread handles signals, so the others need not wait for the GIL.
    if progress is not None or threading.current_thread() is threading.main_thread():
        library.caprecap_options_set_progress(options, _RESUME, watcher)
    try:
        call(function, *arguments)
    except CaprecapError:
        if not raised:
            raise
    if raised:
        raise raised.pop()

"""The library's functions with their signatures, and the handles that own what they make."""

import os
from collections.abc import Callable, Iterator
from ctypes import CDLL, CFUNCTYPE, POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p, py_object, string_at
from itertools import count
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from ._errors import UsageError, exception_for

FilePath = str | os.PathLike[str]
Numbers = NDArray[np.float64]

# CDLL releases the GIL during every call.
library = CDLL(str(Path(__file__).with_name("libcaprecap.so")))


class Handle(c_void_p):
    """Frees what it points to. It exists before the call that fills it, so that no exception can cause a leak."""

    free: ClassVar[Any]

    def __del__(self) -> None:
        if self:
            self.free(self)


class ErrorHandle(Handle):
    free = library.caprecap_error_free


class OptionsHandle(Handle):
    free = library.caprecap_options_free


class DatasetHandle(Handle):
    free = library.caprecap_dataset_free


class BuilderHandle(Handle):
    free = library.caprecap_builder_free


class ResultHandle(Handle):
    free = library.caprecap_result_free


class ModelHandle(Handle):
    free = library.caprecap_model_free


class TextHandle(Handle):
    free = library.caprecap_text_free


ProgressCallback = CFUNCTYPE(c_int, py_object, c_double)

_doubles = POINTER(c_double)
_texts = POINTER(c_char_p)
_results = POINTER(ResultHandle)
_error = POINTER(ErrorHandle)
_new_dataset = [POINTER(DatasetHandle), _error]
_new_result = [POINTER(ResultHandle), _error]
_new_text = [POINTER(TextHandle), _error]

# The type that each function returns, and those of its arguments. The tests compare them with the header.
SIGNATURES: dict[str, tuple[Any, list[Any]]] = {
    "version": (c_char_p, []),
    "error_message": (c_char_p, [ErrorHandle]),
    "error_code": (c_char_p, [ErrorHandle]),
    "error_line": (c_size_t, [ErrorHandle]),
    "error_column": (c_char_p, [ErrorHandle]),
    "error_file": (c_char_p, [ErrorHandle]),
    "error_free": (None, [ErrorHandle]),
    "options_new": (c_int, [POINTER(OptionsHandle), _error]),
    "options_set": (c_int, [OptionsHandle, c_char_p, c_char_p, _error]),
    "options_set_progress": (None, [OptionsHandle, ProgressCallback, py_object]),
    "is_data_option": (c_int, [c_char_p]),
    "coding": (c_char_p, [c_char_p, OptionsHandle]),
    "options_free": (None, [OptionsHandle]),
    "dataset_read": (c_int, [c_char_p, OptionsHandle, *_new_dataset]),
    "dataset_read_files": (c_int, [c_size_t, _texts, OptionsHandle, *_new_dataset]),
    "dataset_from_bytes": (c_int, [c_void_p, c_size_t, c_char_p, OptionsHandle, *_new_dataset]),
    "dataset_from_histories": (
        c_int, [c_size_t, c_size_t, _doubles, _doubles, c_size_t, _doubles, OptionsHandle, *_new_dataset]),
    "dataset_from_counts": (c_int, [c_char_p, c_size_t, _doubles, _doubles, _doubles, OptionsHandle, *_new_dataset]),
    "dataset_derive": (c_int, [DatasetHandle, OptionsHandle, *_new_dataset]),
    "dataset_kind": (c_char_p, [DatasetHandle]),
    "dataset_occasion_count": (c_size_t, [DatasetHandle]),
    "dataset_free": (None, [DatasetHandle]),
    "builder_new": (c_int, [c_size_t, _texts, POINTER(BuilderHandle), _error]),
    "builder_add": (c_int, [BuilderHandle, _texts, _error]),
    "dataset_from_builder": (c_int, [BuilderHandle, OptionsHandle, *_new_dataset]),
    "builder_free": (None, [BuilderHandle]),
    "fit": (c_int, [DatasetHandle, c_char_p, OptionsHandle, *_new_result]),
    "compare": (c_int, [DatasetHandle, OptionsHandle, *_new_result]),
    "compare_fits": (c_int, [c_size_t, _results, *_new_result]),
    "describe": (c_int, [DatasetHandle, *_new_result]),
    "check": (c_int, [c_char_p, OptionsHandle, *_new_result]),
    "check_files": (c_int, [c_size_t, _texts, OptionsHandle, *_new_result]),
    "check_bytes": (c_int, [c_void_p, c_size_t, c_char_p, OptionsHandle, *_new_result]),
    "check_builder": (c_int, [BuilderHandle, OptionsHandle, *_new_result]),
    "convert": (c_int, [DatasetHandle, OptionsHandle, *_new_result]),
    "methods": (c_int, [c_char_p, *_new_result]),
    "simulate": (c_int, [OptionsHandle, POINTER(DatasetHandle), *_new_result]),
    "study": (c_int, [c_void_p, c_size_t, OptionsHandle, *_new_result]),
    "study_merge": (c_int, [c_size_t, _results, *_new_result]),
    "design": (c_int, [OptionsHandle, *_new_result]),
    "result_estimate": (
        c_int, [ResultHandle, c_char_p, c_size_t, c_char_p, _doubles, _doubles, _doubles, _doubles, _error]),
    "result_estimate_by": (
        c_int, [ResultHandle, c_char_p, c_size_t, POINTER(c_char_p), POINTER(c_char_p), *[_doubles] * 4, _error]),
    "result_table": (c_void_p, [ResultHandle, c_char_p]),
    "result_table_name": (c_char_p, [ResultHandle, c_size_t]),
    "result_warning": (c_char_p, [ResultHandle, c_size_t]),
    "result_free": (None, [ResultHandle]),
    "table_row_count": (c_size_t, [c_void_p]),
    "table_column_name": (c_char_p, [c_void_p, c_size_t]),
    "table_column_type": (c_int, [c_void_p, c_char_p]),
    "table_numbers": (_doubles, [c_void_p, c_char_p]),
    "table_texts": (_texts, [c_void_p, c_char_p]),
    "result_to_text": (c_int, [ResultHandle, *_new_text]),
    "result_to_json": (c_int, [ResultHandle, *_new_text]),
    "result_from_json": (c_int, [c_char_p, *_new_result]),
    "result_plot_name": (c_char_p, [ResultHandle, c_size_t]),
    "result_to_svg": (c_int, [ResultHandle, c_char_p, *_new_text]),
    "result_to_html": (c_int, [ResultHandle, c_char_p, *_new_text]),
    "text_save": (c_int, [c_char_p, c_char_p, c_char_p, _error]),
    "text_free": (None, [TextHandle]),
    "model_new": (c_int, [DatasetHandle, c_char_p, OptionsHandle, POINTER(ModelHandle), _error]),
    "model_size": (c_size_t, [ModelHandle]),
    "model_name": (c_char_p, [ModelHandle, c_size_t]),
    "model_start": (_doubles, [ModelHandle]),
    "model_loglik": (c_int, [ModelHandle, _doubles, _doubles, _doubles, _error]),
    "model_free": (None, [ModelHandle]),
}

for _name, _signature in SIGNATURES.items():
    _function = getattr(library, f"caprecap_{_name}")
    _function.restype, _function.argtypes = _signature


def encode(text: str | None) -> bytes | None:
    if text is None:
        return None
    if not isinstance(text, str):
        raise TypeError(f"expected a str, not {type(text).__name__}")
    if "\0" in text:
        raise UsageError(f"{text[:60]!r} holds a null character; remove it")
    return text.encode(errors="surrogateescape")


def decode(text: bytes) -> str:
    # A message may quote a file's name, which need not be UTF-8.
    return text.decode(errors="replace")


def pointer_to(numbers: Numbers | None) -> Any:
    return None if numbers is None else numbers.ctypes.data_as(_doubles)


def call(function: Callable[..., int], *arguments: object) -> None:
    """Calls a function that can fail, and raises its error."""
    error = ErrorHandle()
    status = function(*arguments, error)
    if status != 0:
        texts = {name: getattr(library, f"caprecap_error_{name}")(error) for name in ("code", "column", "file")}
        raise exception_for(status, decode(library.caprecap_error_message(error)),
                            line=library.caprecap_error_line(error) or None,
                            **{name: text and decode(text) for name, text in texts.items()})


def call_for_text(function: Callable[..., int], *arguments: object) -> str:
    text = TextHandle()
    call(function, *arguments, text)
    return decode(string_at(text))


def listed(function: Callable[[Any, int], bytes | None], owner: object) -> Iterator[str]:
    """The texts that a function gives by index, up to the first null pointer."""
    for index in count():
        text = function(owner, index)
        if text is None:
            return
        yield decode(text)


def save_text(text: str, path: FilePath, protected: str | None) -> None:
    call(library.caprecap_text_save, encode(text), encode(os.fspath(path)), encode(protected))

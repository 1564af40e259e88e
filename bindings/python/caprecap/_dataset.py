"""Datasets, from files, data frames, arrays and simulation."""

import datetime
import io
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from ctypes import c_char_p
from typing import IO, Any, NamedTuple, NoReturn, TypeAlias, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ._abi import (BuilderHandle, DatasetHandle, FilePath, Numbers, ResultHandle, call, decode, encode, library,
                   pointer_to)
from ._errors import DataError, UsageError
from ._options import Option, Progress, call_watched, make_options, settings_of, text_of
from ._result import Result, announce

_PATH = re.compile(r"[/\\]|\.(csv|tsv|txt|dat|inp|xlsx)$", re.IGNORECASE)


class Dataset:
    """Capture-recapture data, read once for any number of fits. It never changes, so threads may share it."""

    __module__ = "caprecap"

    def __init__(self, handle: DatasetHandle, truth: Result | None = None) -> None:
        self._handle = handle
        self._truth = truth

    @property
    def kind(self) -> str:
        """One of "histories", "m-array", "batch" and "tally"."""
        return decode(library.caprecap_dataset_kind(self._handle))

    @property
    def occasion_count(self) -> int:
        """The number of occasions."""
        return int(library.caprecap_dataset_occasion_count(self._handle))

    @property
    def truth(self) -> pd.DataFrame:
        """The real numbers of animals behind simulated data."""
        if self._truth is None:
            raise AttributeError("only a dataset from simulate() has a truth")
        return self._truth["truth"]

    def _converted(self, to: str | None) -> Result:
        handle = ResultHandle()
        call(library.caprecap_convert, self._handle, make_options("convert", {"to": to}), handle)
        return announce(handle)

    def to_text(self, to: str | None = None) -> str:
        """The content of a file in the form "ch", "inp", "m-array", "batch" or "tally"."""
        return str(self._converted(to).text)

    def to_frame(self, to: str | None = None) -> pd.DataFrame:
        """The data as a table in the form "ch", "m-array", "batch" or "tally"; or "animals", with their ids."""
        if to == "animals":
            return self._converted(to)["animals"]
        if to == "inp":
            raise UsageError("MARK's form is not a table; use to_text('inp')")
        return pd.read_csv(io.StringIO(self.to_text(to)), dtype={"ch": str, "group": str}, keep_default_na=False,
                           na_values=["", "NA"], float_precision="round_trip")

    def __repr__(self) -> str:
        return f"<caprecap.Dataset: {self.kind}, {self.occasion_count} occasions>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Dataset cannot be pickled; pass on the path or the DataFrame that it was read from")

    def __copy__(self) -> "Dataset":
        return self

    def __deepcopy__(self, memo: object) -> "Dataset":
        return self


Data: TypeAlias = (Dataset | FilePath | bytes | IO[str] | IO[bytes] | pd.DataFrame | NDArray[Any] | Sequence[str]
                   | Sequence[FilePath] | Sequence[Sequence[float]])


class Source(NamedTuple):
    """Data as the library takes them, with the functions that read and that check them."""

    read: Callable[..., int]
    check: Callable[..., int]
    arguments: tuple[object, ...]
    options: Mapping[str, Option]


def _make(function: Callable[..., int], options: Mapping[str, Option], *arguments: object,
          progress: Progress | None = None) -> Dataset:
    handle = DatasetHandle()
    made = make_options("data", options)
    call_watched(made, progress, function, *arguments, made, handle)
    return Dataset(handle)


def _cell(value: object) -> bytes | None:
    if isinstance(value, (bool, np.bool_)):
        return b"1" if value else b"0"
    if isinstance(value, datetime.date):
        return value.isoformat()[:10].encode()
    return encode(decode(value) if isinstance(value, bytes) else text_of(value))


def _cells(column: pd.Series) -> Iterable[bytes | None]:
    try:
        codes, values = pd.factorize(column)
    except TypeError:  # A column of lists, or the geometry of a spatial frame.
        return [None] * len(column)
    texts = np.array([*map(_cell, values), None], dtype=object)  # A missing value has the code -1.
    return list(texts[codes])


def _frame_source(frame: pd.DataFrame, options: Mapping[str, Option]) -> Source:
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(levels) if levels else frame
    factors = [str(name) for name, dtype in frame.dtypes.items() if isinstance(dtype, pd.CategoricalDtype)]
    factors += [text for _, text in settings_of("data", {"factors": options.get("factors")})]
    row = c_char_p * frame.shape[1]
    builder = BuilderHandle()
    call(library.caprecap_builder_new, frame.shape[1], row(*(encode(str(name)) for name in frame.columns)), builder)
    for cells in zip(*(_cells(column) for _, column in frame.items())):
        call(library.caprecap_builder_add, builder, row(*cells))
    return Source(library.caprecap_dataset_from_builder, library.caprecap_check_builder, (builder,),
                  {**options, "factors": factors})


def _numbers(name: str, values: ArrayLike, shape: tuple[int, ...] | None = None) -> Numbers:
    try:
        numbers = np.ma.filled(np.ma.asarray(values).astype(np.float64), np.nan)  # type: ignore[no-untyped-call]
    except ValueError as fault:
        raise DataError(f"{name} must be an array of numbers: {fault}") from None
    if shape is not None and numbers.shape != shape:
        raise DataError(f"{name} has the shape {numbers.shape}, and must have {shape}")
    return np.ascontiguousarray(numbers)


def from_histories(captures: ArrayLike, freq: ArrayLike | None = None,
                   covariates: Mapping[str, ArrayLike] | None = None, **options: Option) -> Dataset:
    """Makes a dataset of histories from arrays.

    `captures` has a row for each history and a column for each occasion: 1 caught, 0 not caught, NaN or masked where
    the animal could not have been caught. `freq` and each numeric covariate have one value for each row.
    """
    matrix = _numbers("captures", captures)
    if matrix.ndim != 2:
        raise DataError("captures must have two dimensions: a row for each animal and a column for each occasion")
    shape = matrix.shape[:1]
    counts = None if freq is None else _numbers("freq", freq, shape)
    named = {} if covariates is None else dict(covariates)
    values = np.column_stack([_numbers(name, named[name], shape) for name in named]) if named else None
    return _make(library.caprecap_dataset_from_histories, {"covariates": list(named) or None, **options},
                 *matrix.shape, pointer_to(matrix), pointer_to(counts), len(named), pointer_to(values))


def from_counts(kind: str, *, recaptured: ArrayLike, caught: ArrayLike | None = None,
                released: ArrayLike | None = None, **options: Option) -> Dataset:
    """Makes an "m-array", a "batch" table or a "tally" from arrays.

    `caught` and `released` have one value for each occasion, and so has `recaptured` in a tally. Otherwise it is
    square: the animals of the row's release that were caught at the column's occasion.
    """
    occasions = len(_numbers("recaptured", recaptured))
    cells = _numbers("recaptured", recaptured, (occasions,) if kind == "tally" else (occasions, occasions))
    totals = [None if values is None else _numbers(name, values, (occasions,))
              for name, values in (("caught", caught), ("released", released))]
    return _make(library.caprecap_dataset_from_counts, options, encode(kind), occasions,
                 *map(pointer_to, [*totals, cells]))


def _paths_in(data: object) -> list[FilePath]:
    """The files of a list, which is told from histories by a folder or an ending in its first; otherwise none."""
    if not isinstance(data, (list, tuple)) or not data:
        return []
    is_path = isinstance(data[0], os.PathLike) or (isinstance(data[0], str) and _PATH.search(data[0]))
    return list(data) if is_path else []


def _is_matrix(data: object) -> bool:
    """Whether an array holds numbers, as against histories as text or records."""
    if isinstance(data, (list, tuple)):
        return not all(isinstance(value, (str, os.PathLike)) for value in data)
    if not isinstance(data, (np.ndarray, pd.Series)):
        return False
    array = np.asanyarray(data)
    return array.dtype.names is None and not (array.ndim == 1 and array.dtype.kind in "OSU")


def _spelt(captures: Any) -> list[str]:
    """The rows of a matrix as histories, with a question mark for a number that is no symbol."""
    return ["".join("." if np.isnan(value) else str(int(value)) if value in range(10) else "?" for value in row)
            for row in np.atleast_2d(_numbers("captures", captures))]


def source_of(data: Data, options: Mapping[str, Option]) -> Source:
    if isinstance(data, (str, os.PathLike)):
        path = encode(os.path.expanduser(data))
        return Source(library.caprecap_dataset_read, library.caprecap_check, (path,), options)
    if paths := [encode(os.path.expanduser(path)) for path in _paths_in(data)]:
        return Source(library.caprecap_dataset_read_files, library.caprecap_check_files,
                      (len(paths), (c_char_p * len(paths))(*paths)), options)
    if isinstance(data, pd.DataFrame):
        return _frame_source(data, options)
    if isinstance(data, (np.ndarray, pd.Series, list, tuple)):
        array = np.asanyarray(_spelt(data) if _is_matrix(data) else data)
        return _frame_source(pd.DataFrame({"ch": array} if array.dtype.names is None else array), options)
    content = data.read() if hasattr(data, "read") else data
    content = content.encode() if isinstance(content, str) else content
    if not isinstance(content, bytes):
        raise TypeError(f"the data must be a path, a file, a DataFrame or an array, not {type(data).__name__}")
    name = getattr(data, "name", None)
    return Source(library.caprecap_dataset_from_bytes, library.caprecap_check_bytes,
                  (content, len(content), encode(name) if isinstance(name, str) else None), options)


def read(data: Data, /, **options: Any) -> Dataset:
    """Makes a dataset, with the options that ``methods("data")`` lists, and `progress` as for ``fit()``.

    `data` is a file in any supported form (its path, its bytes, or an open file), a list of the paths of one study, a
    DataFrame with the columns of such a file, an array of 0 and 1 with a row for each animal, a list of histories such
    as "0110", or a Dataset.
    """
    progress = options.pop("progress", None)
    if isinstance(data, Dataset):
        return _make(library.caprecap_dataset_derive, options, data._handle) if options else data
    if _is_matrix(data):
        return from_histories(cast(ArrayLike, data), **options)
    source = source_of(data, options)
    return _make(source.read, source.options, *source.arguments, progress=progress)


def simulate(**options: Option) -> Dataset:
    """Draws a dataset from a scenario, such as ``simulate(size=1000, occasion_count=7, phi=0.8, p=0.5, seed=1)``."""
    data, truth = DatasetHandle(), ResultHandle()
    made = make_options("simulate", options)
    call_watched(made, None, library.caprecap_simulate, made, data, truth)
    return Dataset(data, announce(truth))

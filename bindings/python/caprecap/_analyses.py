"""Fitting, comparing, checking, describing and designing."""

from collections.abc import Mapping, Sequence

import pandas as pd

from ._abi import DatasetHandle, OptionsHandle, ResultHandle, call, decode, encode, library
from ._dataset import Data, Dataset, read, source_of
from ._errors import UsageError
from ._options import Option, Progress, call_watched, make_options, sort_options
from ._result import Result, announce, handles_of


def data_and_options(data: Data | None, subject: str,
                     options: Mapping[str, Option]) -> tuple[DatasetHandle, OptionsHandle]:
    """Reads the data with those options that concern them, as the subject needs, and makes the others."""
    for_data, others = sort_options(options)
    if data is None and for_data:
        raise UsageError(f"{next(iter(for_data))} says how to read data, and none are given; leave it out")
    made = make_options(subject, others)
    if not isinstance(data, Dataset) and (coding := library.caprecap_coding(encode(subject), made)):
        for_data.setdefault("coding", decode(coding))
    return DatasetHandle() if data is None else read(data, **for_data)._handle, made


def fit(data: Data | None, method: str, *, progress: Progress | None = None, **options: Option) -> Result:
    """Fits a method, such as ``fit("voles.csv", "cjs", phi="~time", group_by="sex")``.

    `data` is whatever ``read()`` takes, or None where `marked`, `caught` and `recaptured` give the counts. The options
    are those of ``methods(method)`` and ``methods("data")``. In long work, `progress` is called with the share that
    is done, or NaN; an exception from it stops the work.
    """
    handle = ResultHandle()
    dataset, made = data_and_options(data, method, options)
    call_watched(made, progress, library.caprecap_fit, dataset, encode(method), made, handle)
    return announce(handle)


def compare(data: Data | Sequence[Result], *, progress: Progress | None = None, **options: Option) -> Result:
    """Ranks models by (Q)AICc, in the table `models`, and averages their `estimates`.

    Give it a list of fits; or data, with ``fit=["cjs", "cjs --phi ~time"]`` or ``family="cjs"``.
    """
    handle = ResultHandle()
    if isinstance(data, (list, tuple)) and (not data or any(isinstance(item, Result) for item in data)):
        if options:
            raise UsageError(f"fits that are made already take no options; give {next(iter(options))} to each fit")
        call(library.caprecap_compare_fits, len(data), handles_of(data), handle)
    else:
        dataset, made = data_and_options(data, "compare", options)
        call_watched(made, progress, library.caprecap_compare, dataset, made, handle)
    return announce(handle)


def describe(data: Data, **options: Option) -> Result:
    """Says what was read, gives the counts by occasion and the m-array, and lists the methods that the data allow."""
    handle = ResultHandle()
    if not isinstance(data, Dataset):
        options.setdefault("coding", decode(library.caprecap_coding(b"describe", None)))
    call(library.caprecap_describe, read(data, **options)._handle, handle)
    return announce(handle)


def check(data: Data, *, progress: Progress | None = None, **options: Option) -> Result:
    """Reads on past the faults in the data, and lists up to 1,000 in `diagnostics`; `error_count` is 0 if all is well.

    It takes what ``read()`` takes, but for a Dataset. Faults raise nothing, and warnings are only listed.
    """
    handle = ResultHandle()
    source = source_of(data, options)
    made = make_options("data", source.options)
    call_watched(made, progress, source.check, *source.arguments, made, handle)
    return Result(handle)


def design(*, progress: Progress | None = None, **options: Option) -> Result:
    """Finds the least effort for a wanted precision. It takes a scenario, with `fit`, `target`, `cv` and `vary`."""
    handle = ResultHandle()
    made = make_options("design", options)
    call_watched(made, progress, library.caprecap_design, made, handle)
    return announce(handle)


def methods(subject: str | None = None) -> pd.DataFrame:
    """Lists the methods; or the options of one, or of "data", "compare", "simulate", "study" or "design".

    With "codes", it lists those of errors and warnings.
    """
    handle = ResultHandle()
    call(library.caprecap_methods, encode(subject), handle)
    return Result(handle)["methods" if subject is None else "codes" if subject == "codes" else "options"]

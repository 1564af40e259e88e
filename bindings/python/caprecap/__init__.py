"""The size and survival of animal populations, from capture-recapture data.

    result = caprecap.fit("voles.csv", "cjs", phi="~time")
    result.estimates

Options are keywords, named as on the command line with underscores for hyphens. ``methods()`` lists the methods, and
``methods("cjs")`` one method's options.
"""

from ._abi import library as _library
from ._analyses import check, compare, describe, design, fit, methods
from ._dataset import Data, Dataset, from_counts, from_histories, read, simulate
from ._errors import CaprecapError, CaprecapWarning, DataError, FileError, UsageError
from ._model import Model
from ._options import Option
from ._result import Estimate, Plot, Result
from ._study import StudyInterrupted, merge, study

__version__: str = _library.caprecap_version().decode()

__all__ = [
    "CaprecapError",
    "CaprecapWarning",
    "Data",
    "DataError",
    "Dataset",
    "Estimate",
    "FileError",
    "Model",
    "Option",
    "Plot",
    "Result",
    "StudyInterrupted",
    "UsageError",
    "check",
    "compare",
    "describe",
    "design",
    "fit",
    "from_counts",
    "from_histories",
    "merge",
    "methods",
    "read",
    "simulate",
    "study",
]

"""A method's likelihood, for an optimiser or sampler of the caller's own."""

import threading
from ctypes import c_double

import numpy as np
from numpy.typing import ArrayLike

from ._abi import ModelHandle, Numbers, call, encode, library, listed, pointer_to
from ._analyses import data_and_options
from ._dataset import Data
from ._errors import UsageError
from ._options import Option


class Model:
    """A likelihood method bound to data. It takes what ``fit()`` takes.

    Coefficients are on the link scale, in the order of ``names``. Threads that share a model take turns.
    """

    __module__ = "caprecap"

    def __init__(self, data: Data, method: str, **options: Option) -> None:
        dataset, made = data_and_options(data, method, options)
        self._handle = ModelHandle()
        self._lock = threading.Lock()
        call(library.caprecap_model_new, dataset, encode(method), made, self._handle)
        self._size: int = library.caprecap_model_size(self._handle)
        self._method = method

    @property
    def names(self) -> list[str]:
        """The names of the coefficients."""
        return list(listed(library.caprecap_model_name, self._handle))

    @property
    def start(self) -> Numbers:
        """Coefficients from which to start a search."""
        return np.array(library.caprecap_model_start(self._handle)[:self._size], dtype=np.float64)

    def _evaluate(self, coefficients: ArrayLike, gradient: Numbers | None) -> float:
        values = np.ascontiguousarray(coefficients, dtype=np.float64)
        if values.shape != (self._size,):
            raise UsageError(f"the model has {self._size} coefficients, and was given an array of shape {values.shape}")
        loglik = c_double()
        with self._lock:
            call(library.caprecap_model_loglik, self._handle, pointer_to(values), loglik, pointer_to(gradient))
        return loglik.value

    def loglik(self, coefficients: ArrayLike) -> float:
        """The log-likelihood: minus infinity where the data are impossible."""
        return self._evaluate(coefficients, None)

    def loglik_and_gradient(self, coefficients: ArrayLike) -> tuple[float, Numbers]:
        """The log-likelihood and its gradient."""
        gradient = np.zeros(self._size)
        return self._evaluate(coefficients, gradient), gradient

    def objective(self, coefficients: ArrayLike) -> tuple[float, Numbers]:
        """Both negated, for ``scipy.optimize.minimize(model.objective, model.start, jac=True)``."""
        loglik, gradient = self.loglik_and_gradient(coefficients)
        return -loglik, -gradient

    def __repr__(self) -> str:
        return f"<caprecap.Model: {self._method}, {self._size} coefficients>"

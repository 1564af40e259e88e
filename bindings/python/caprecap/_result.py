"""What an analysis gives: tables, single facts, warnings and plots."""

from collections.abc import Sequence
from ctypes import Array, c_char_p, c_double
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from ._abi import FilePath, ResultHandle, call, call_for_text, encode, library, listed, save_text
from ._errors import UsageError, warn
from ._notebook import html_of
from ._tables import Cell, frame_of, rows_of


class Estimate(NamedTuple):
    """An estimate with its standard error and limits; NaN for what does not exist."""

    estimate: float
    se: float
    lower: float
    upper: float


@dataclass(frozen=True)
class Plot:
    """A picture, which a notebook shows inline."""

    name: str
    svg: str = field(repr=False)
    _source: str | None = field(default=None, repr=False, compare=False)

    def save(self, path: FilePath) -> None:
        """Writes it as an SVG file."""
        save_text(self.svg, path, self._source)

    def _repr_svg_(self) -> str:
        return self.svg


class Result:
    """The result of an analysis. It never changes, and it can be pickled.

    Each table is an attribute, such as ``result.estimates``, or an item, and comes as a new DataFrame. Each single
    fact is an attribute too, such as ``result.loglik``. ``tables`` and ``info`` say which there are.
    """

    __module__ = "caprecap"

    def __init__(self, handle: ResultHandle) -> None:
        self._handle = handle

    @classmethod
    def from_json(cls, json: str) -> "Result":
        """Reads what ``to_json()`` or the command's ``--json`` wrote."""
        handle = ResultHandle()
        call(library.caprecap_result_from_json, encode(json), handle)
        return cls(handle)

    @cached_property
    def _info(self) -> dict[str, Cell]:
        return rows_of(self._handle, "info")[0]

    @property
    def _source(self) -> str | None:
        source = self._info.get("source")
        return source if isinstance(source, str) else None

    @property
    def info(self) -> dict[str, Any]:
        """The single facts: kind, method, loglik, aicc and so on; None for one that does not exist."""
        return dict(self._info)

    @property
    def tables(self) -> list[str]:
        """The names of the tables."""
        return [name for name in listed(library.caprecap_result_table_name, self._handle) if name != "info"]

    @property
    def warnings(self) -> list[str]:
        """The warnings, in plain words."""
        return list(listed(library.caprecap_result_warning, self._handle))

    @property
    def plots(self) -> list[str]:
        """The names of the plots that can be drawn, the most telling first."""
        return list(listed(library.caprecap_result_plot_name, self._handle))

    def estimate(self, name: str, occasion: int | None = None, group: str | None = None,
                 **keys: str | int) -> Estimate:
        """One row of the estimates, such as ``estimate("N", 3)`` or ``estimate("psi", 1, state="A", to="B")``.

        Occasions count from 1. The other keys are `cohort`, `session` and, for the class of a mixture, `class_`.
        """
        if occasion is not None and not 1 <= occasion < 2**32:
            raise UsageError(f"there is no occasion {occasion}; occasions count from 1")
        numbers = [c_double() for _ in Estimate._fields]
        if keys:
            wanted = {"occasion": occasion and int(occasion), "group": group, **keys}
            texts = c_char_p * len(wanted)
            call(library.caprecap_result_estimate_by, self._handle, encode(name), len(wanted),
                 texts(*(encode(key.rstrip("_")) for key in wanted)),
                 texts(*(None if value is None else encode(str(value)) for value in wanted.values())), *numbers)
        else:
            call(library.caprecap_result_estimate, self._handle, encode(name), int(occasion or 0), encode(group),
                 *numbers)
        return Estimate(*(number.value for number in numbers))

    def plot(self, name: str | None = None) -> Plot:
        """Draws one of ``plots``; by default the first."""
        svg = call_for_text(library.caprecap_result_to_svg, self._handle, encode(name))
        return Plot(name or self.plots[0], svg, self._source)

    def to_json(self) -> str:
        """The whole result, in the form in which to store it."""
        return call_for_text(library.caprecap_result_to_json, self._handle)

    def to_html(self, command: str | None = None) -> str:
        """A report as one self-contained page, which shows `command` as the way to reproduce it."""
        return call_for_text(library.caprecap_result_to_html, self._handle, encode(command))

    def report(self, path: FilePath, command: str | None = None) -> None:
        """Writes ``to_html()`` to a file."""
        save_text(self.to_html(command), path, self._source)

    def __getitem__(self, table: str) -> pd.DataFrame:
        if table not in self:
            raise KeyError(f"there is no table {table!r}; the tables are {', '.join(self.tables)}")
        return frame_of(self._handle, table)

    def __contains__(self, table: object) -> bool:
        return table in self.tables

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name in self:
            return self[name]
        if name in self._info:
            return self._info[name]
        raise AttributeError(f"the result has no {name!r}; its tables are {', '.join(self.tables)}, and see its info")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables, *self._info]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        return self.to_json() == other.to_json()

    def __hash__(self) -> int:
        return hash(self.to_json())

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return Result.from_json, (self.to_json(),)

    def __repr__(self) -> str:
        return call_for_text(library.caprecap_result_to_text, self._handle).rstrip("\n")

    def _repr_html_(self) -> str:
        return html_of(self._handle, self.plot().svg if self.plots else None)


def announce(handle: ResultHandle) -> Result:
    """The result of a new analysis, whose warnings become Python's."""
    result = Result(handle)
    warn(rows_of(handle, "diagnostics"))
    return result


def handles_of(results: Sequence[Result]) -> "Array[ResultHandle]":
    for result in results:
        if not isinstance(result, Result):
            raise TypeError(f"expected a Result, not {type(result).__name__}")
    return (ResultHandle * len(results))(*(result._handle for result in results))

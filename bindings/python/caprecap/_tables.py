"""The library's tables as Python's data."""

import math

import numpy as np
import pandas as pd

from ._abi import ResultHandle, decode, encode, library, listed

Cell = str | float | int | bool | None

_NUMBER, _INTEGER, _BOOLEAN, _TEXT = 1, 2, 3, 4


def _cells(table: int, column: str) -> tuple[int, list[Cell]]:
    name = encode(column)
    rows = library.caprecap_table_row_count(table)
    kind = library.caprecap_table_column_type(table, name)
    if rows == 0:
        return kind, []
    if kind == _TEXT:
        texts = library.caprecap_table_texts(table, name)[:rows]
        return kind, [text if text is None else decode(text) for text in texts]
    numbers = library.caprecap_table_numbers(table, name)[:rows]
    convert = {_INTEGER: int, _BOOLEAN: bool}.get(kind, float)
    return kind, [None if math.isnan(x) else x if math.isinf(x) else convert(x) for x in numbers]


def _columns(result: ResultHandle, name: str) -> dict[str, tuple[int, list[Cell]]]:
    table = library.caprecap_result_table(result, encode(name))
    return {column: _cells(table, column) for column in listed(library.caprecap_table_column_name, table)}


def _array(kind: int, cells: list[Cell]) -> object:
    """NumPy's types, and pandas' nullable ones only where a whole number or a truth value is missing."""
    if kind == _TEXT:
        return np.array(cells, dtype=object)
    if kind == _BOOLEAN:
        return pd.array(cells, dtype="boolean") if None in cells else np.array(cells, dtype=bool)
    numbers = np.array(cells, dtype=np.float64)
    if kind != _INTEGER or (np.abs(numbers) >= 2.0**63).any():
        return numbers
    return pd.array(cells, dtype="Int64") if None in cells else numbers.astype(np.int64)


def frame_of(result: ResultHandle, name: str) -> pd.DataFrame:
    return pd.DataFrame({column: _array(*content) for column, content in _columns(result, name).items()})


def rows_of(result: ResultHandle, name: str) -> list[dict[str, Cell]]:
    columns = {column: cells for column, (_, cells) in _columns(result, name).items()}
    return [dict(zip(columns, row)) for row in zip(*columns.values())]

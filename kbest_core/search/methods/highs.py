"""The little that we ask of HiGHS, which is imported only when first needed."""

from typing import Any

import numpy as np

from kbest_core.model.arrays import Array


def new_model(**options: float | str | bool) -> Any:
    """A silent model that runs on one thread."""
    import highspy

    model = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        model.setOptionValue(name, value)
    return model


def status(model: Any) -> str:
    """How the last run ended: kOptimal, kInfeasible, kTimeLimit, ..."""
    return str(model.getModelStatus().name)


def _packed(major: Array, minor: Array, values: Array, count: int) -> tuple[Any, ...]:
    order = np.flatnonzero(values)
    order = order[np.argsort(major[order], kind="stable")]
    starts = np.searchsorted(major[order], np.arange(count)).astype(np.int32)
    return len(order), starts, minor[order].astype(np.int32), values[order].astype(float)


def add_rows(model: Any, low: Array, high: Array, row: Array, column: Array, values: Array) -> None:
    """Adds rows from their entries; `row` counts from 0 among the new ones."""
    model.addRows(len(low), low * 1.0, high * 1.0, *_packed(row, column, values, len(low)))


def add_row(model: Any, low: float, high: float, column: Array, values: Array | float) -> None:
    values = np.broadcast_to(values, column.shape)
    add_rows(model, np.array([low]), np.array([high]), np.zeros_like(column), column, values)


def add_columns(model: Any, cost: Array, row: Array, column: Array, values: Array) -> None:
    """Adds columns that are not negative; `column` counts from 0 among the new ones."""
    count = len(cost)
    entries = _packed(column, row, values, count)
    model.addCols(count, cost * 1.0, np.zeros(count), np.full(count, np.inf), *entries)

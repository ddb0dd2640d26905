"""Turns arrays and frames into columns. Dates count as they do in a file."""

import datetime
from typing import Any

import numpy as np
import pandas as pd
from pandas.api import types
from sklearn.utils import check_array

from localgp._values import Column, Floats

_SECONDS_PER_DAY = 86_400
_TICKS_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}


def as_frame(data: Any, name: str, least_rows: int = 0) -> pd.DataFrame:
    """A frame of X or y. A one-dimensional y becomes a column."""
    if hasattr(data, "to_pandas"):
        data = data.to_pandas()
    if name == "y" and isinstance(data, pd.Series):
        data = data.to_frame()
    elif isinstance(data, np.ndarray) and data.dtype.names:
        data = pd.DataFrame(data)
    if isinstance(data, pd.DataFrame) and data.shape[1] > 0 and len(data) >= least_rows:
        return data
    array = check_array(
        data,
        dtype=None,
        ensure_all_finite=False,
        ensure_2d=name == "X",
        ensure_min_samples=least_rows,
        input_name=name,
    )
    frame = pd.DataFrame(array, copy=False)
    if np.ma.isMaskedArray(data):
        return frame.mask(np.ma.getmaskarray(data).reshape(frame.shape))
    return frame


def names_of(frame: pd.DataFrame) -> list[str] | None:
    """Its columns' names as text, unless none is text: plain numbers only count the columns."""
    if not any(isinstance(name, str) for name in frame.columns):
        return None
    return [str(name) for name in frame.columns]


def columns_of(frame: pd.DataFrame, names: list[str]) -> list[Column]:
    return [_column(name, frame.iloc[:, at]) for at, name in enumerate(names)]


def _column(name: str, series: pd.Series) -> Column:
    if isinstance(series.dtype, pd.CategoricalDtype):
        series = series.cat.remove_unused_categories()
        levels = _column(name, series.cat.categories.to_series())
        # The code of a missing value is -1.
        values = np.append(levels.values, np.nan)[series.cat.codes.to_numpy()]
        return Column(name, values, levels.texts, categorical=True)
    kind = series.dtype.kind
    if kind == "c":
        raise ValueError(f"Complex data not supported, as in column {name!r}.")
    if kind in "biuf":
        return Column(name, series.to_numpy(np.float64, na_value=np.nan))
    if kind in "Mm":
        return Column(name, _days(series))
    if isinstance(series.dtype, pd.PeriodDtype):
        return Column(name, np.where(series.isna(), np.nan, series.array.asi8))
    return _objects(name, series)


def _objects(name: str, series: pd.Series) -> Column:
    held = types.infer_dtype(series, skipna=True)
    present = series.notna().to_numpy()
    if held in ("date", "datetime", "datetime64"):
        return Column(name, _days(pd.to_datetime(series, utc=True)))
    if held in ("timedelta", "timedelta64"):
        return Column(name, _days(pd.to_timedelta(series)))
    if held in ("string", "interval") or any(isinstance(v, str | datetime.time) for v in series):
        codes, texts = pd.factorize(series.astype(object).map(str).where(present))
        return Column(name, np.where(codes < 0, np.nan, codes), list(texts))
    values = np.full(len(series), np.nan)
    try:
        values[present] = series.to_numpy(object)[present].astype(np.float64)
    except (TypeError, ValueError) as error:
        raise TypeError(f"Column {name!r} must hold numbers, dates or text: {error}") from None
    return Column(name, values)


def _days(series: pd.Series) -> Floats:
    """Since 1970 in UTC, by the very operations of the Java class Cell, so with the same bits."""
    times = (pd.DatetimeIndex if series.dtype.kind == "M" else pd.TimedeltaIndex)(series)
    per_second = _TICKS_PER_SECOND[times.unit]
    seconds, ticks = np.divmod(times.asi8, per_second)
    days = (seconds + ticks * (10**9 // per_second) / 1e9) / _SECONDS_PER_DAY
    return np.where(times.isna(), np.nan, days)

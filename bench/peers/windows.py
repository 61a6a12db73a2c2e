"""Makes lags and rolling features in mlforecast, from pandas and from Polars, and reports the faster."""

import os

import numpy as np
import pandas as pd
import polars as pl
from harness import best_of, read_columns, report, task
from mlforecast import MLForecast
from mlforecast import lag_transforms as rolling

ROLLING = {
    "mean": rolling.RollingMean,
    "min": rolling.RollingMin,
    "max": rolling.RollingMax,
    "deviation": rolling.RollingStd,
}

series, step, value = read_columns("values.bin", 3)
columns = {"unique_id": series.astype(int), "ds": step.astype(int), "y": value}
transforms = [ROLLING[op](window_size=size) for op, size in task["rolling"]]


def features(frame, validate):
    model = MLForecast(
        [],
        freq=1,
        lags=task["lags"],
        lag_transforms={1: transforms},
        num_threads=os.cpu_count(),
    )
    return model.preprocess(frame, static_features=[], validate_data=validate)


def run(library):
    frame = library.DataFrame(columns)
    seconds, found = best_of(3, lambda: features(frame, task["checks"]))
    sums = [float(np.sum(found[name].to_numpy())) for name in list(found.columns)[2:]]
    return seconds, library.__name__, len(found), sums


seconds, library, rows, sums = min(run(pd), run(pl))
report(seconds=seconds, library=library, rows=rows, sums=sums)

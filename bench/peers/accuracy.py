"""Forecasts each series with one peer, with 80% intervals where it has its own.

Takes a JSON task, and writes result.json to the working folder.
"""

import json
import time
from pathlib import Path

import numpy as np
import pandas as pd
from harness import report, task


def by_statsforecast(frame, horizon, seasons):
    from statsforecast import StatsForecast
    from statsforecast.models import MSTL, AutoETS

    start = time.perf_counter()
    several = len(seasons) > 1
    model = MSTL(season_length=seasons) if several else AutoETS(seasons[0])
    found = StatsForecast([model], freq=1, n_jobs=-1).forecast(
        df=frame, h=horizon, level=[80]
    )
    found = found.sort_values(["unique_id", "ds"])
    columns = [found[model.alias + end] for end in ("", "-lo-80", "-hi-80")]
    return model.alias, start, columns


def by_mlforecast(frame, horizon, seasons):
    from lightgbm import LGBMRegressor
    from mlforecast import MLForecast
    from mlforecast.lag_transforms import RollingMean
    from mlforecast.target_transforms import Differences, LocalStandardScaler

    start = time.perf_counter()
    season = seasons[0]
    job = MLForecast(
        {"forecast": LGBMRegressor(objective="l1", n_estimators=300, verbose=-1)},
        freq=1,
        lags=sorted({*range(1, season + 1), 2 * season, *seasons}),
        lag_transforms={1: [RollingMean(season)]},
        target_transforms=[LocalStandardScaler(), Differences([season])],
    )
    found = job.fit(frame).predict(horizon).sort_values(["unique_id", "ds"])
    return "LightGBM", start, [found["forecast"]]


def by_autogluon(frame, horizon, seasons, metric, limit):
    from autogluon.timeseries import TimeSeriesDataFrame, TimeSeriesPredictor

    start = time.perf_counter()
    freq = {4: "QS", 12: "MS", 24: "h"}[seasons[0]]
    times = pd.date_range("1980-01-01", periods=frame["ds"].max() + 1, freq=freq)
    data = TimeSeriesDataFrame.from_data_frame(
        frame.assign(ds=times[frame["ds"]]), "unique_id", "ds"
    )
    # The models of its medium preset that need no pretrained weights.
    models = [
        "SeasonalNaive",
        "ETS",
        "Theta",
        "RecursiveTabular",
        "DirectTabular",
        "TemporalFusionTransformer",
    ]
    predictor = TimeSeriesPredictor(
        target="y", prediction_length=horizon, eval_metric=metric, verbosity=0
    ).fit(data, hyperparameters={name: {} for name in models}, time_limit=limit)
    found = predictor.predict(data).sort_index()
    columns = [found[level] for level in ("0.5", "0.1", "0.9")]
    return predictor.model_best, start, columns


def main():
    peer = globals()[f"by_{task.pop('peer')}"]
    series = json.loads(Path(task.pop("file")).read_text())
    frame = pd.concat(
        pd.DataFrame(
            {"unique_id": at, "ds": np.arange(len(y)), "y": np.array(y, float)}
        )
        for at, y in enumerate(series)
    ).reset_index(drop=True)
    model, start, columns = peer(frame, **task)
    seconds = time.perf_counter() - start
    # No set has a negative value, so the peers get the floor that Foretide has.
    values, *bounds = [column.clip(lower=0).tolist() for column in columns]
    result = {"model": model, "seconds": seconds, "values": values, "bounds": bounds}
    report(**result)


if __name__ == "__main__":
    main()

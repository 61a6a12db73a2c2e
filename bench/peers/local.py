"""Fits one of statsforecast's automatic models to each series, and forecasts.

Takes a JSON task, and writes result.json to the working folder.
"""

import json
import time
from pathlib import Path

import numpy as np
import pandas as pd
from harness import report, task
from statsforecast import StatsForecast
from statsforecast.models import AutoARIMA, AutoETS, AutoTheta

MODELS = {"ets": AutoETS, "theta": AutoTheta, "arima": AutoARIMA}


def main():
    series = [np.array(y, float) for y in json.loads(Path(task["file"]).read_text())]
    frame = pd.concat(
        pd.DataFrame({"unique_id": at, "ds": np.arange(len(y)), "y": y})
        for at, y in enumerate(series)
    )
    model = MODELS[task["model"]](season_length=task["season"], alias="forecast")
    # Whatever is compiled or imported on first use is not timed.
    warm_up = frame[frame["unique_id"] == 0].head(4 * task["season"])
    StatsForecast([model], freq=1).forecast(df=warm_up, h=1)
    start = time.perf_counter()
    found = StatsForecast([model], freq=1, n_jobs=-1).forecast(
        df=frame, h=task["horizon"]
    )
    seconds = time.perf_counter() - start
    values = found.sort_values(["unique_id", "ds"])["forecast"].tolist()
    report(seconds=seconds, values=values)


if __name__ == "__main__":
    main()

"""Runs one search in stpredict. Takes a JSON task, and writes result.json to the working folder."""

import time
from pathlib import Path

import pandas as pd
import stpredict
from harness import report, task


def main():
    if task.get("sample"):
        stpredict.load_covid_data().to_csv(task["file"], index=False)
    covariates = tuple(task["covariates"])
    start = time.perf_counter()
    stpredict.stpredict(
        pd.read_csv(task["file"]),
        forecast_horizon=task["horizon"],
        history_length={name: task["history"] for name in covariates},
        column_identifier={
            "spatial id level 1": task["id"],
            "temporal id": task["time"],
            "target": task["target"],
            "temporal covariates": list(covariates),
        },
        models=task["models"],
        instance_testing_size=task["test"],
        instance_validation_size=task["validation"],
        performance_benchmark="MAE",
        performance_measures=["MAE"],
        # With no validation report it draws no PDF plots, which Foretide is not asked for either.
        validation_performance_report=False,
    )
    seconds = time.perf_counter() - start
    predictions = pd.read_csv(next(Path("prediction/test process").glob("*.csv")))
    best = pd.read_csv(next(Path("performance/test process").glob("*.csv")))
    result = {
        "seconds": seconds,
        "rows": len(predictions),
        "actualSum": float(predictions["real"].sum()),
        "error": float((predictions["real"] - predictions["prediction"]).abs().mean()),
        "winner": f"{best['model name'][0]}, history {best['history length'][0]}",
    }
    report(**result)


if __name__ == "__main__":
    main()

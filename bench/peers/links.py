"""Measures each series' links to its covariates with statsmodels, SciPy and scikit-learn.

Takes a JSON task, and writes result.json to the working folder.
"""

import time

import numpy as np
import pandas as pd
from harness import report, task
from joblib import Parallel, delayed
from scipy.stats import rankdata
from sklearn.feature_selection import mutual_info_regression
from statsmodels.tsa.stattools import adfuller


def stationary(values):
    steps = len(values)
    for _ in range(2):
        statistic, _, _, _, critical, *_ = adfuller(values, result_object=False)
        if statistic < critical["1%"]:
            break
        values = np.diff(values)
    return np.concatenate([np.full(steps - len(values), np.nan), values])


def measure(target, covariates):
    """The sums of Pearson, Spearman and mutual information over one series' links."""
    sums, changes = np.zeros(3), stationary(target)
    for own in map(stationary, covariates):
        for x, y in ((own[1:], changes[:-1]), (own, changes), (own[:-1], changes[1:])):
            both = ~np.isnan(x + y)
            x, y = x[both], y[both]
            sums += (
                np.corrcoef(x, y)[0, 1],
                np.corrcoef(rankdata(x), rankdata(y))[0, 1],
                mutual_info_regression(x[:, None], y, random_state=0)[0],
            )
    return sums


def main():
    with Parallel(n_jobs=-1) as parallel:
        noise = np.random.default_rng(0).normal(size=(2, 50))
        # Starts the workers and their imports, which are not timed.
        parallel(delayed(measure)(noise[0], noise[1:]) for _ in range(64))
        start = time.perf_counter()
        sums = parallel(
            delayed(measure)(
                rows[task["target"]].to_numpy(), rows[task["numeric"]].to_numpy().T
            )
            for _, rows in pd.read_csv(task["file"]).groupby(task["id"])
        )
        seconds = time.perf_counter() - start
    result = {"seconds": seconds, "sums": np.sum(sums, axis=0).tolist()}
    report(**result)


if __name__ == "__main__":
    main()

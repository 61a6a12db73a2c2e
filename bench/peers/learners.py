"""Fits LightGBM or scikit-learn's nearest neighbours, and predicts held-out rows."""

import os

import lightgbm
import numpy as np
from harness import best_of, read_columns, report, task
from sklearn.neighbors import KNeighborsRegressor

columns = read_columns("values.bin", task["features"] + 1, np.float32)
rows, options = task["rows"], task["options"]
features, target = np.ascontiguousarray(columns[:-1].T), columns[-1, :rows]
training, queries = features[:rows], features[rows:]


def boost(layout):
    settings = {
        "objective": "l2",
        "learning_rate": options["learningRate"],
        "num_leaves": options["maxLeaves"],
        "max_bin": options["bins"],
        "min_data_in_leaf": options["minLeafRows"],
        "num_threads": os.cpu_count(),
        "verbose": -1,
        layout: True,
    }
    data = lightgbm.Dataset(training, target, params=settings)
    return lightgbm.train(settings, data, options["trees"]).predict(queries)


def nearest(algorithm):
    model = KNeighborsRegressor(options["neighbors"], algorithm=algorithm)
    return model.fit(training, target).predict(queries)


# In 20 dimensions, scikit-learn's trees are far slower than brute force.
work, settings = {
    "gbm": (boost, ["force_row_wise", "force_col_wise"]),
    "knn": (nearest, ["brute"]),
}[task["learner"]]
runs = [(*best_of(2, lambda each=each: work(each)), each) for each in settings]
seconds, values, setting = min(runs, key=lambda run: run[0])
report(seconds=seconds, values=values.tolist(), setting=setting)

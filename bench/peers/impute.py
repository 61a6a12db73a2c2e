"""Fills each column, as a matrix of series by days, with scikit-learn's KNNImputer."""

import numpy as np
from harness import best_of, read_columns, report, task
from sklearn.impute import KNNImputer

matrices = read_columns("values.bin", task["columns"]).reshape(
    task["columns"], -1, task["days"]
)
seconds, filled = best_of(
    3, lambda: [KNNImputer(n_neighbors=5).fit_transform(each) for each in matrices]
)
np.stack(filled).tofile("theirs.bin")
report(seconds=seconds)

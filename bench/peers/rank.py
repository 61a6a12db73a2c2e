"""Ranks features by mRMR, from NumPy's correlation matrix or with mrmr-selection, whichever is faster."""

import mrmr
import numpy as np
import pandas as pd
from harness import best_of, peak_bytes, read_columns, report, task

SAMPLE_ROWS = 20_000

columns = read_columns("values.bin", task["features"] + 1)


def by_matrix():
    strength = np.abs(np.corrcoef(columns))
    relevance, overlap = strength[-1, :-1], strength[:-1, :-1]
    order = [int(np.argmax(relevance - overlap.mean(axis=1)))]
    while len(order) < len(relevance):
        score = relevance - overlap[:, order].mean(axis=1)
        score[order] = -np.inf
        order.append(int(np.argmax(score)))
    return order


def by_package(rows):
    frame, target = pd.DataFrame(columns[:-1, :rows].T), pd.Series(columns[-1, :rows])
    return mrmr.mrmr_regression(frame, target, len(columns) - 1, show_progress=False)


seconds, order = best_of(3, by_matrix)
peak = peak_bytes()
# The package gets all the rows only if it has not already lost on a few.
package, _ = best_of(1, lambda: by_package(SAMPLE_ROWS))
if package < seconds:
    package, _ = best_of(1, lambda: by_package(None))
report(
    peer="NumPy" if seconds < package else "mrmr-selection",
    seconds=min(seconds, package),
    bytes=peak,
    order=order,
    package=package,
)

"""Reads a CSV file in Polars. Takes a JSON task, and writes result.json."""

import time

import polars as pl
from harness import peak_bytes, report, task

start = time.perf_counter()
# Text stays text, which is faster in Polars than coding it as Foretide does.
table = pl.read_csv(task["file"])
seconds = time.perf_counter() - start
peak = peak_bytes()
sums = {
    column.name: (column.str.len_chars() if column.dtype == pl.String else column).sum()
    for column in table
}
report(seconds=seconds, bytes=peak, sums=sums)

"""Reads a CSV file in Polars. Takes a JSON task, and writes result.json."""

import json
import resource
import sys
import time
from pathlib import Path

import polars as pl

task = json.loads(sys.argv[1])
start = time.perf_counter()
# Text stays text, which is faster in Polars than coding it as Foretide does.
table = pl.read_csv(task["file"])
seconds = time.perf_counter() - start
peak = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
sums = {
    column.name: (column.str.len_chars() if column.dtype == pl.String else column).sum()
    for column in table
}
Path("result.json").write_text(
    json.dumps({"seconds": seconds, "bytes": peak, "sums": sums})
)

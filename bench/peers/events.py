"""Windows a long table of events in pandas or Polars. Takes a JSON task, and writes result.json."""

import time

import numpy as np
from harness import peak_bytes, report, task

STATISTICS = {"avg": "mean", "min": "min", "max": "max"}


class Pandas:
    def __init__(self):
        import pandas

        self.pd = pandas

    def read(self, file):
        return self.pd.read_csv(file, dtype={"variable": "category"})

    def window(self, events, dt):
        ids = events["id"].to_numpy()
        window = events["time"].to_numpy() // dt
        spans = self.pd.Series(window).groupby(ids).agg(["min", "max"])
        lengths = (spans["max"] - spans["min"] + 1).to_numpy()
        shifts = lengths.cumsum() - lengths - spans["min"].to_numpy()
        # One whole-number key per window is much faster than grouping by three columns.
        row = shifts[spans.index.get_indexer(ids)] + window
        names = events["variable"].cat.categories
        size = lengths.sum()
        key = events["variable"].cat.codes.to_numpy().astype(np.int64) * size + row
        cells = self.pd.Categorical.from_codes(
            key, self.pd.RangeIndex(len(names) * size)
        )
        found = (
            events["value"]
            .groupby(cells, observed=False)
            .agg(list(STATISTICS.values()))
        )
        columns = {
            "id": spans.index.repeat(lengths),
            "start": (np.arange(size) - shifts.repeat(lengths)) * dt,
        }
        for at, name in enumerate(names):
            for ours, theirs in STATISTICS.items():
                columns[f"t/{ours}_{name}"] = found[theirs].to_numpy()[
                    at * size : (at + 1) * size
                ]
        columns["t/count"] = np.bincount(row, minlength=size)
        return self.pd.DataFrame(columns, copy=False)

    def write(self, windows, file):
        windows.to_csv(file, index=False)


class Polars:
    def __init__(self):
        import polars

        self.pl = polars

    def read(self, file):
        return self.pl.read_csv(
            file, schema_overrides={"variable": self.pl.Categorical}
        )

    def window(self, events, dt):
        pl = self.pl
        window = pl.col("time") // dt
        spans = (
            events.lazy()
            .group_by("id")
            .agg(first=window.min(), last=window.max())
            .sort("id")
            .collect(engine="streaming")
        )
        lengths = (spans["last"] - spans["first"] + 1).to_numpy()
        shifts = lengths.cumsum() - lengths - spans["first"].to_numpy()
        size = lengths.sum()
        names = events["variable"].unique()
        # Streaming on one whole-number key is several times faster than any join or pivot.
        row = pl.col("id").replace_strict(spans["id"], shifts) + window
        value = pl.col("value")
        found = (
            events.lazy()
            .group_by(key=pl.col("variable").to_physical().cast(pl.Int64) * size + row)
            .agg(pl.len(), avg=value.mean(), min=value.min(), max=value.max())
            .collect(engine="streaming")
        )
        key = found["key"].to_numpy()
        columns = {
            "id": spans["id"].to_numpy().repeat(lengths),
            "start": (np.arange(size) - shifts.repeat(lengths)) * dt,
            "t/count": np.bincount(key % size, found["len"], size).astype(np.int64),
        }
        for statistic in STATISTICS:
            cells = np.full((names.to_physical().max() + 1, size), np.nan)
            cells.ravel()[key] = found[statistic].to_numpy()
            for name, code in zip(names, names.to_physical(), strict=True):
                columns[f"t/{statistic}_{name}"] = cells[code]
        return pl.DataFrame(columns, nan_to_null=True)

    def write(self, windows, file):
        windows.write_csv(file)


def main():
    peer = {"pandas": Pandas, "Polars": Polars}[task["peer"]]()
    start = time.perf_counter()
    events = peer.read(task["file"])
    if task["write"]:
        windows = peer.window(events, task["dt"])
        peer.write(windows, "windows.csv")
        seconds = time.perf_counter() - start
    else:
        seconds = float("inf")
        for _ in range(task["repeats"]):
            windows = None
            start = time.perf_counter()
            windows = peer.window(events, task["dt"])
            seconds = min(seconds, time.perf_counter() - start)
    peak = peak_bytes()
    result = {
        "seconds": seconds,
        "bytes": peak,
        "sums": {
            name: float(np.nansum(windows[name].to_numpy())) for name in windows.columns
        },
    }
    report(**result)


if __name__ == "__main__":
    main()

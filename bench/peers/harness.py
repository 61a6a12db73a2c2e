"""What every peer's script shares: its task, its timing and its result."""

import json
import re
import resource
import sys
import time
from pathlib import Path

import numpy as np

task = json.loads(sys.argv[1])


def peak_bytes():
    """Of this process or, if that is more, of its largest child."""
    if sys.platform == "darwin":
        who = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
        return max(resource.getrusage(each).ru_maxrss for each in who)
    # On Linux, its own ru_maxrss would start from its parent's.
    own = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]
    return 1024 * max(int(own), resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)


def best_of(runs, work):
    """The least time of some runs, and the last result."""
    seconds, result = float("inf"), None
    for _ in range(runs):
        result = None
        start = time.perf_counter()
        result = work()
        seconds = min(seconds, time.perf_counter() - start)
    return seconds, result


def read_columns(path, count, dtype=np.float64):
    return np.fromfile(path, dtype).reshape(count, -1)


def report(**result):
    Path("result.json").write_text(json.dumps({"bytes": peak_bytes(), **result}))

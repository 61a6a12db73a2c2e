"""Measures this machine on all cores: bytes a second through memory, and operations a second in OpenBLAS."""

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from harness import best_of, report

SIDE = 3072


def arithmetic(dtype):
    square = np.ones((SIDE, SIDE), dtype)
    other, out = square + 1, square + 2
    return 2 * SIDE**3 / best_of(5, lambda: np.matmul(square, other, out=out))[0]


def bandwidth():
    """A copy of 1 GB, counting the bytes read and the bytes written."""
    source, copy = np.ones(2**27), np.ones(2**27)
    cores = os.cpu_count()
    parts = [np.array_split(array, cores) for array in (copy, source)]
    with ThreadPoolExecutor(cores) as pool:
        seconds, _ = best_of(7, lambda: list(pool.map(np.copyto, *parts)))
    return 2 * source.nbytes / seconds


report(memory=bandwidth(), single=arithmetic(np.float32), double=arithmetic(np.float64))

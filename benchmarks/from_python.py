"""Times a call from Python on one of the workloads' files. It needs only the installed package."""

import sys
import time
import warnings

import numpy as np
import scipy.sparse as sp

import simpleherm

warnings.simplefilter("ignore", simpleherm.SimpleHermWarning)
with open(sys.argv[1], "rb") as file:
    n, entries = np.fromfile(file, np.int64, 2)
    first, heads = np.fromfile(file, np.int32, n + 1), np.fromfile(file, np.int32, entries)
    matrix = sp.csr_array((np.fromfile(file, np.float64, entries), heads, first), shape=(n, n))
best = np.inf
for _ in range(int(sys.argv[3])):
    start = time.perf_counter()
    simpleherm.simple_herm(matrix, int(sys.argv[2]))
    best = min(best, time.perf_counter() - start)
print(best)

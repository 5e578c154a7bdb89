"""From an edge list to k clusters with pandas and the fastest peer. Prints the time that took."""

import json
import sys
import time

import numpy as np
import pandas
import scipy.sparse as sp

from peers import levels_peer

start = time.perf_counter()
rows = pandas.read_csv(sys.argv[1], keep_default_na=False)
codes, names = pandas.factorize(np.concatenate([rows["source"].to_numpy(), rows["target"].to_numpy()]))
matrix = sp.csr_matrix(
    (np.ones(len(rows)), tuple(codes.reshape(2, -1))), shape=(len(names),) * 2
)
levels_peer(matrix, int(sys.argv[2]))
print(json.dumps({"seconds": time.perf_counter() - start}))

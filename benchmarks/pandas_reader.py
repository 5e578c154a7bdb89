"""From an edge list to a file of k clusters with pandas and the fastest peer. Prints the time that took."""

import json
import sys
import time

import numpy as np
import pandas
import scipy.sparse as sp

from peers import levels_peer

path, k, labels = sys.argv[1:]
start = time.perf_counter()
if path.endswith(".txt"):
    rows = pandas.read_csv(path, sep=r"\s+", header=None)
else:
    rows = pandas.read_csv(path, sep="," if path.endswith(".csv") else "\t", na_filter=False, quoting=3)
ends = np.concatenate([rows.iloc[:, 0].to_numpy(), rows.iloc[:, 1].to_numpy()])
if ends.dtype.kind == "i" and ends.min() >= 0 and np.bincount(ends)[1:].all():  # They are rows already.
    codes, names = ends - ends.min(), np.arange(ends.min(), ends.max() + 1)
else:
    codes, names = pandas.factorize(ends)
weights = rows["weight"].to_numpy(float) if "weight" in rows else np.ones(len(rows))
matrix = sp.csr_matrix((weights, tuple(codes.reshape(2, -1))), shape=(len(names),) * 2)
pandas.DataFrame({"vertex": names, "cluster": levels_peer(matrix, int(k))}).to_csv(labels, index=False)
print(json.dumps({"seconds": time.perf_counter() - start}))

"""An edge list to a matrix with pandas and SciPy. Prints what measure.cpp's --only-read does."""

import json
import sys
import time

import numpy as np
import pandas
import scipy.sparse as sp

start = time.perf_counter()
rows = pandas.read_csv(sys.argv[1], keep_default_na=False)
codes, names = pandas.factorize(np.concatenate([rows["source"].to_numpy(), rows["target"].to_numpy()]))
matrix = sp.csr_matrix(
    (np.ones(len(rows)), tuple(codes.reshape(2, -1))), shape=(len(names),) * 2
)
print(json.dumps({"seconds": time.perf_counter() - start, "edges": matrix.nnz}))

"""Times reading a CSV file, and its rows from two kinds of frame. It needs the installed package."""

import sys
import timeit

import pandas
import polars

import simpleherm

inputs = [sys.argv[1], pandas.read_csv(sys.argv[1]), polars.read_csv(sys.argv[1])]
turns = [[timeit.timeit(lambda: simpleherm.read_graph(each), number=1) for each in inputs] for _ in range(3)]
print(*map(min, zip(*turns)))

"""From each kind of input to a sparse matrix and its names."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

from . import _core
from ._options import ReadOptions, for_reading, warn
from ._tables import edges_of_table, is_table


class Graph(NamedTuple):
    """Entry (u, v) of `matrix` is the weight of the edge from `names[u]` to `names[v]`."""

    matrix: Any
    names: Sequence[Any]


def paths_of(given: Any) -> list[Any]:
    """The paths that the input is, if any."""
    paths = list(given) if isinstance(given, (list, tuple)) else [given]
    return paths if all(isinstance(path, (str, os.PathLike)) for path in paths) else []


def read_paths(paths: list[Any], options: dict[str, Any]) -> tuple[Graph, list[Any]]:
    """The graph, and its periods if those were asked for."""
    for path in paths:
        os.stat(path)  # For FileNotFoundError.
    if isinstance(sheet := options.get("sheet"), int):
        options = options | {"sheet": str(sheet + 1)}
    matrix, names, _, notices, periods = _core.read(paths, "", options)
    warn(notices)
    return Graph(matrix, names), periods


def from_edges(tails: Any, heads: Any, weights: Any, names: Sequence[Any]) -> Graph:
    tails, heads, weights = np.asarray(tails, int), np.asarray(heads, int), np.asarray(weights, float)
    for i in np.flatnonzero(~np.isfinite(weights) | (weights < 0))[:1]:  # A sum could hide it.
        raise ValueError(f"the edge {names[tails[i]]!r} -> {names[heads[i]]!r} has weight {weights[i]}")
    return Graph(sp.csr_array((weights, (tails, heads)), shape=(len(names), len(names))), names)


def _viewable(matrix: Any) -> Any:
    """The matrix itself, where the library can view it. Otherwise only what differs is converted."""
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise ValueError("the adjacency matrix must have two dimensions, and hold real numbers")
    if matrix.format not in ("csr", "csc"):
        return matrix.astype(float).tocsr()
    arrays = (matrix.data, matrix.indices, matrix.indptr)
    is_plain = all(array.flags.c_contiguous and array.flags.aligned for array in arrays)
    if matrix.dtype == float and arrays[1].dtype == arrays[2].dtype and is_plain:
        return matrix
    view = type(matrix)(matrix.shape)  # SciPy's constructor would narrow the indices, which is a copy.
    index = np.promote_types(matrix.indices.dtype, matrix.indptr.dtype)
    view.data = np.require(matrix.data, float, ["C", "A"])
    view.indices, view.indptr = (np.require(array, index, ["C", "A"]) for array in arrays[1:])
    return view


def _from_network(graph: Any, options: dict[str, Any]) -> Graph:
    """From NetworkX or igraph. An edge without a weight has 1, and an undirected one counts both ways."""
    key = options.get("weight", "weight")
    if hasattr(graph, "get_edgelist"):
        names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
        ends = graph.get_edgelist()
        weights = graph.es[key] if key in graph.es.attributes() else [None] * len(ends)
    else:
        names = list(graph)
        number = {name: v for v, name in enumerate(names)}
        edges = list(graph.edges(data=key))
        ends, weights = [(number[u], number[v]) for u, v, _ in edges], [w for *_, w in edges]
    if "weight" in options and all(w is None for w in weights):
        raise ValueError(f"no edge has the attribute {key!r}")
    weights = np.array([1 if w is None or options.get("unweighted") else w for w in weights], float)
    tails, heads = np.array(ends, int).reshape(-1, 2).T
    if not graph.is_directed():
        back = tails != heads
        tails, heads, weights = (
            np.r_[tails, heads[back]],
            np.r_[heads, tails[back]],
            np.r_[weights, weights[back]],
        )
    return from_edges(tails, heads, weights, names)


def as_graph(given: Any, options: Mapping[str, Any]) -> Graph:
    reading = for_reading(options)

    def allow(*keys: str) -> None:
        for key in sorted(reading.keys() & ReadOptions.__annotations__.keys() - {*keys}):
            raise ValueError(f"{key} does not apply to a {type(given).__name__}")

    if paths := paths_of(given):
        return read_paths(paths, reading)[0]
    if hasattr(given, "is_directed"):
        allow("weight", "unweighted")
        return _from_network(given, reading)
    matrix, names = given if isinstance(given, Graph) else (given, None)
    if is_table(given) and not isinstance(given, Graph):
        is_square = hasattr(given, "index") and len(given.index) == len(given.columns)
        names = list(given.index) if is_square else []
        if not names or {*names} != {*given.columns} or "source" in reading:
            allow("source", "target", "weight", "scores", "unweighted")
            return from_edges(*edges_of_table(given, reading)[:4])
        matrix = given[names].to_numpy(float, na_value=0)
    allow("unweighted")
    if not sp.issparse(matrix):
        dense = np.asarray(matrix)
        if dense.ndim != 2:
            raise TypeError(
                f"expected a matrix, a graph, a table of edges or a path, not {type(given).__name__}"
            )
        if dense.shape[0] != dense.shape[1] or dense.dtype.kind not in "biufc":
            raise ValueError(
                "an array must be a square table of weights; put a list of edges in a DataFrame or a dict"
            )
        matrix = sp.csr_array(dense.astype(np.promote_types(dense.dtype, float), copy=False))
    matrix = _viewable(matrix)
    if reading.get("unweighted"):
        matrix = matrix.copy()
        matrix.data = np.sign(matrix.data)
    if names is not None and len(names) != matrix.shape[0]:
        raise ValueError(f"given {len(names)} names for {matrix.shape[0]} vertices")
    return Graph(matrix, range(matrix.shape[0]) if names is None else names)

"""From each kind of input to a sparse matrix and its names."""

import os
from collections.abc import Mapping, Sequence
from numbers import Number
from typing import Any, Literal, NamedTuple

import numpy as np
import scipy.sparse as sp

from . import _core
from ._options import ReadOptions, as_keywords, for_reading, warn
from ._tables import is_table, read_table


class Graph(NamedTuple):
    """Entry (u, v) of `matrix` is the weight of the edge from `names[u]` to `names[v]`."""

    matrix: Any
    names: Sequence[Any]

    @property
    def observations(self) -> Literal["edges", "counts"]:
        """What the reader took for one observation: "counts" for contests, and else "edges"."""
        return "counts" if isinstance(self, Contests) else "edges"


class Contests(Graph):
    """A graph whose weights count contests."""

    __slots__ = ()


def paths_of(given: Any) -> list[Any]:
    """The paths that the input is, if any."""
    paths = list(given) if isinstance(given, (list, tuple)) else [given]
    return paths if all(isinstance(path, (str, os.PathLike)) for path in paths) else []


def read(given: Any, options: dict[str, Any]) -> tuple[Graph, list[Any]]:
    """The graph in some files or in a table, and its periods if those were asked for."""
    if paths := paths_of(given):
        for path in paths:
            os.stat(path)  # For FileNotFoundError.
        if isinstance(sheet := options.get("sheet"), (int, np.integer)):
            options = options | {"sheet": f"+{sheet + 1}"}  # With its sign, a number is no sheet's name.
        with as_keywords():
            matrix, names, notices, periods, observations = _core.read(paths, options)
    else:
        matrix, names, notices, periods, observations = read_table(given, options)
    warn(notices)
    return (Contests if observations == "counts" else Graph)(matrix, names), periods


def _columns_of_rows(given: Any) -> dict[str, Any] | None:
    """A list of pairs or triples as columns. None for anything else, such as the rows of a matrix."""
    if not isinstance(given, (list, tuple)) or not all(isinstance(row, (list, tuple)) for row in given):
        return None
    widths = {*map(len, given)}
    if widths not in ({2}, {3}):
        return None
    if widths == {len(given)} and all(isinstance(cell, Number) for row in given for cell in row):
        if any(row[place] for place, row in enumerate(given)):
            raise ValueError("these rows may be edges or a matrix; pass a dict of columns, or a NumPy array")
        return None
    return dict(zip(["from", "to", "weight"], zip(*given)))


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

    if hasattr(given, "is_directed"):
        allow("weight", "unweighted")
        return _from_network(
            given, reading | ({"unweighted": True} if options.get("weight", "") is None else {})
        )
    if paths_of(given):
        return read(given, reading)[0]
    given = _columns_of_rows(given) or given
    if is_table(given) and not sp.issparse(given):
        columns = "source", "target", "weight", "scores", "outcome", "wins"
        allow(*columns, "unweighted", "relation", "format", "square")
        return read(given, reading)[0]
    matrix, names = given if isinstance(given, Graph) else (given, None)
    allow("unweighted")
    if not sp.issparse(matrix):
        dense = np.asarray(np.ma.filled(matrix, 0))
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
        matrix.sum_duplicates()
        matrix.data = np.sign(matrix.data)
    if names is not None and len(names) != matrix.shape[0]:
        raise ValueError(f"given {len(names)} names for {matrix.shape[0]} vertices")
    kind = type(given) if isinstance(given, Graph) else Graph
    return kind(matrix, range(matrix.shape[0]) if names is None else names)

"""The method and its baselines."""

import operator
from collections.abc import Mapping
from typing import Any, Unpack

from . import _core
from ._chain import Chain
from ._graph import Graph, as_graph
from ._options import Options, for_method


def whole_k(k: Any) -> int:
    if isinstance(k, bool) or not hasattr(k, "__index__") or not 0 < k < 2**31:
        raise ValueError(f"k must be a whole number from 1 on, not {k!r}")
    return operator.index(k)


def chain_of(graph: Graph, found: Mapping[str, Any], options: Mapping[str, Any]) -> Chain:
    is_whole = options.get("error_draws") != 0 and found["edges_kept"] == found["edges"]
    return Chain(graph, "simple-herm", has_whole_errors=is_whole, **found)


def simple_herm(graph: Any, k: int | None = None, **options: Unpack[Options]) -> Chain:
    """Splits a directed graph into a chain of k clusters, from its sources to its sinks.

    The graph may be a SciPy sparse matrix or a square NumPy array whose entry (u, v) weighs the edge
    u -> v, a NetworkX or igraph graph, a pandas, Polars or Arrow table, or one or several paths. It is
    never changed. Without k, the natural count is found. Bad input raises ValueError.
    """
    k = None if k is None else whole_k(k)
    graph = as_graph(graph, options)
    options["observations"] = options.get("observations") or graph.observations
    chain = chain_of(graph, _core.simple_herm(graph.matrix, k, for_method(options)), options)
    if not options.get("standard_errors"):
        chain._errors_from = k, {**options, "standard_errors": True, "progress": None}
    return chain


def _baseline(method: str, graph: Any, k: int, options: Mapping[str, Any]) -> Chain:
    graph = as_graph(graph, options)
    return Chain(
        graph, method, **_core.baseline(graph.matrix, whole_k(k), method == "herm-rw", for_method(options))
    )


def herm_rw(graph: Any, k: int, **options: Unpack[Options]) -> Chain:
    """The paper's baseline Herm-RW, which finds lopsided cuts, whether or not they form a chain."""
    return _baseline("herm-rw", graph, k, options)


def dd_sym(graph: Any, k: int, **options: Unpack[Options]) -> Chain:
    """The paper's baseline DD-SYM, which groups vertices that share their sources and targets."""
    return _baseline("dd-sym", graph, k, options)

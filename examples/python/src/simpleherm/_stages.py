"""The method's stages, one by one, and the sparsifier."""

from typing import Any, NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._graph import Graph, as_graph
from ._methods import whole_k
from ._options import Options, for_method, warn


class VertexEmbedding(NamedTuple):
    """Where each vertex lies, and its weight for k-means."""

    points: np.ndarray
    position: np.ndarray
    degrees: np.ndarray
    used: str
    reason: str
    eigenvalue: float


class Eigenpair(NamedTuple):
    """The bottom of the Hermitian Laplacian's spectrum."""

    eigenvalue: float
    eigenvector: np.ndarray
    second_eigenvalue: float
    residual: float
    products: int


class KMeansResult(NamedTuple):
    """Clusters of points in the complex plane."""

    labels: np.ndarray
    centres: np.ndarray
    cost: float


def read_graph(graph: Any, **options: Unpack[Options]) -> Graph:
    """The matrix and the names of any input, to convert it once for several calls."""
    return as_graph(graph, options)


def embed(graph: Any, k: int, **options: Unpack[Options]) -> VertexEmbedding:
    """The points that simple_herm clusters."""
    return VertexEmbedding(*_core.embed(as_graph(graph, options).matrix, whole_k(k), for_method(options)))


def levels(graph: Any, **options: Unpack[Options]) -> np.ndarray:
    """The s that minimises the sum over edges u -> v of w (s[v] - s[u] - 1)^2."""
    return np.asarray(_core.levels(as_graph(graph, options).matrix, for_method(options)))


def bottom_eigenpair(graph: Any, k: int, **options: Unpack[Options]) -> Eigenpair:
    """The least eigenvalue of the Hermitian Laplacian for k clusters, and its eigenvector."""
    matrix = as_graph(graph, options).matrix
    return Eigenpair(*_core.bottom_eigenpair(matrix, whole_k(k), for_method(options)))


def weighted_kmeans(
    points: ArrayLike, weights: ArrayLike, k: int, **options: Unpack[Options]
) -> KMeansResult:
    """Splits complex points into k clusters of the least weighted sum of squares."""
    arrays = np.asarray(points, complex), np.asarray(weights, float)
    return KMeansResult(*_core.weighted_kmeans(*arrays, whole_k(k), for_method(options)))


def flow_matrix(graph: Any, labels: ArrayLike, **options: Unpack[Options]) -> np.ndarray:
    """Entry (i, j) is the weight from cluster i to cluster j. Label -1 is left out."""
    matrix = as_graph(graph, options).matrix
    return np.asarray(_core.flow_matrix(matrix, np.asarray(labels, np.int32), for_method(options)))


def order_clusters(flow: ArrayLike, **options: Unpack[Options]) -> np.ndarray:
    """The rows of a flow matrix, from source to sink."""
    return np.asarray(_core.order_clusters(np.asarray(flow, float), for_method(options)))


def flow_ratio(flow: ArrayLike) -> float:
    """The paper's objective, for the chain 0 -> 1 -> ... of a flow matrix."""
    return float(_core.flow_ratio(np.asarray(flow, float)))


def sparsify(graph: Any, k: int, **options: Unpack[Options]) -> Graph:
    """A sample of the edges, weighted so that every cut is right on average."""
    whole = as_graph(graph, options)
    matrix, notices = _core.sparsify(whole.matrix, whole_k(k), for_method(options))
    warn(notices)
    return Graph(matrix, whole.names)

"""The method's stages, one by one, and the sparsifier."""

import operator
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


class Eigenpairs(NamedTuple):
    """The smallest eigenvalues in ascending order, orthonormal eigenvectors in columns, and residuals."""

    values: np.ndarray
    vectors: np.ndarray
    residuals: np.ndarray


class KMeansResult(NamedTuple):
    """Clusters of points in the complex plane."""

    labels: np.ndarray
    centres: np.ndarray
    cost: float


class ForwardOrder(NamedTuple):
    """Each vertex's rank from 0, and the source, target and weight of the edges that still point back."""

    rank: np.ndarray
    feedback_edges: list[tuple[Any, Any, float]]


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


def charge_for(k: int) -> float:
    """The paper's charge for a chain of k clusters: 1 / ceil(2 pi k)."""
    return float(_core.charge_for(whole_k(k)))


def _of_whole_graph(graph: Any, options: Options) -> tuple[Any, dict[str, Any]]:
    """The matrix and the options of a part that would otherwise pass over some of them."""
    for name in ("root_of_unity", "weighting", "components", "published", "sparsify", "alpha", "edge_budget"):
        if options.get(name) is not None:
            raise TypeError(f"{name} does not apply to the Laplacian, which takes a graph and a charge")
    return as_graph(graph, options).matrix, for_method(options)


def hermitian_laplacian(graph: Any, charge: float = 0.25, **options: Unpack[Options]) -> Any:
    """The normalised Hermitian, or magnetic, Laplacian as a SciPy array, with omega = exp(2 pi i charge)."""
    matrix, own = _of_whole_graph(graph, options)
    return _core.hermitian_laplacian(matrix, float(charge), own)


def bottom_eigenpairs(graph: Any, count: int, charge: float = 0.25, **options: Unpack[Options]) -> Eigenpairs:
    """That Laplacian's `count` smallest eigenvalues, each as often as it occurs, and their eigenvectors.

    The vectors are the magnetic positional encodings of graph neural networks.
    """
    matrix, own = _of_whole_graph(graph, options)
    return Eigenpairs(*_core.bottom_eigenpairs(matrix, operator.index(count), float(charge), own))


def weighted_kmeans(
    points: ArrayLike, weights: ArrayLike, k: int, **options: Unpack[Options]
) -> KMeansResult:
    """Splits complex points into k clusters of the least weighted sum of squares."""
    arrays = np.asarray(points, complex), np.asarray(weights, float)
    if any(sum(length > 1 for length in array.shape) > 1 for array in arrays):
        raise ValueError("points and weights must be vectors; for two real columns, pass x + 1j * y")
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


def forward_order(graph: Any, position: ArrayLike, **options: Unpack[Options]) -> ForwardOrder:
    """An order that sends most weight forward, from that of the positions. It is topological if one is."""
    matrix, names = as_graph(graph, options)
    rank, edges = _core.forward_order(matrix, np.asarray(position, float), for_method(options))
    return ForwardOrder(rank, [(names[u], names[v], weight) for u, v, weight in edges])


def sparsify(graph: Any, k: int, **options: Unpack[Options]) -> Graph:
    """A sample of the edges, weighted so that every cut is right on average."""
    whole = as_graph(graph, options)
    matrix, notices = _core.sparsify(whole.matrix, whole_k(k), for_method(options))
    warn(notices)
    return Graph(matrix, whole.names)

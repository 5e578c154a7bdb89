"""Splits a directed graph into an ordered chain of clusters, from edge directions alone.

chain = simpleherm.simple_herm(graph, k=4)  # Leave k out to have it found.
chain.to_frame()
"""

from . import _core
from ._chain import Chain, Prediction
from ._core import Cancelled, NotConverged
from ._estimator import SimpleHerm
from ._figure import Figure
from ._graph import Graph
from ._methods import dd_sym, herm_rw, simple_herm
from ._options import Options, SimpleHermWarning
from ._series import Period, Shift, follow_chain, plot_periods
from ._stages import (
    Eigenpair,
    Eigenpairs,
    ForwardOrder,
    KMeansResult,
    VertexEmbedding,
    bottom_eigenpair,
    bottom_eigenpairs,
    charge_for,
    embed,
    flow_matrix,
    flow_ratio,
    forward_order,
    hermitian_laplacian,
    levels,
    order_clusters,
    read_graph,
    sparsify,
    weighted_kmeans,
)

__version__ = _core.version
__all__ = [
    "Cancelled",
    "Chain",
    "Eigenpair",
    "Eigenpairs",
    "Figure",
    "ForwardOrder",
    "Graph",
    "KMeansResult",
    "NotConverged",
    "Options",
    "Period",
    "Prediction",
    "Shift",
    "SimpleHerm",
    "SimpleHermWarning",
    "VertexEmbedding",
    "bottom_eigenpair",
    "bottom_eigenpairs",
    "charge_for",
    "dd_sym",
    "embed",
    "flow_matrix",
    "flow_ratio",
    "follow_chain",
    "forward_order",
    "herm_rw",
    "hermitian_laplacian",
    "levels",
    "order_clusters",
    "plot_periods",
    "read_graph",
    "simple_herm",
    "sparsify",
    "weighted_kmeans",
]

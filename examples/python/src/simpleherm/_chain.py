"""What a method found."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np

from . import _core
from ._figure import Figure, write_whole
from ._graph import Graph
from ._options import for_method, warn

_empty = partial(np.empty, 0)
_COME_WITH_ERRORS = (
    *("standard_error", "edge_count", "in_largest_component", "degree", "component"),
    *("_accuracy", "_log_loss", "_scale", "calibration", "margin_factor"),
)


class Prediction(NamedTuple):
    """How well the positions predict the direction of a pair that they have not seen."""

    accuracy: float
    log_loss: float
    scale: float  #: The log odds of an edge for each unit by which the position rises along it.


@dataclass(eq=False, repr=False)
class Chain:
    """An ordered chain of clusters. Arrays go by `names`, and mean what the library's Result says.

    A baseline fills only the fields down to `warnings`. The graph is shared with the caller, not copied.
    """

    graph: Graph
    method: str
    labels: np.ndarray  #: From 0, the source, onwards. A vertex in no cluster has -1.
    flow: np.ndarray  #: Entry (i, j) is the weight from cluster i to cluster j.
    volumes: np.ndarray
    flow_ratio: float
    warnings: list[tuple[str, str]]  #: Each one's code and message.
    verdict: str | None = None  #: "chain", "chance" or "untestable". Read it before the clusters.
    explained: float | None = None
    chance: float | None = None
    explained_by_clusters: float | None = None
    position: np.ndarray = field(default_factory=_empty)  #: It rises from source to sink.
    standard_error: np.ndarray = field(default_factory=_empty)
    has_whole_errors: bool = False  #: Whether errors count more than each vertex's own edges.
    edge_count: np.ndarray | None = None
    in_largest_component: np.ndarray | None = None
    confidence: np.ndarray = field(default_factory=_empty)
    embedding: np.ndarray | None = None
    embedding_used: str | None = None
    embedding_reason: str | None = None
    k_source: str = "given"
    k_candidates: dict[int, float] = field(default_factory=dict)
    is_cycle: bool = False
    eigenvalue: float | None = None
    second_eigenvalue: float | None = None
    residual: float | None = None
    products: int | None = None
    edges: int | None = None
    edges_kept: int | None = None
    self_loops: int | None = None
    components: int | None = None
    stray_share: float | None = None
    _errors_from: tuple[int | None, dict[str, Any]] | None = None  # The k and options of a run with errors.
    observations: str = "edges"  #: Or "counts", if each unit of weight was taken for one contest.
    p_value: float | None = None  #: How often random directions would explain as much, at most.
    degree: np.ndarray | None = None
    component: np.ndarray | None = None
    calibration: Sequence[tuple[float, float, float]] = ()  #: Each bin's predicted, observed and share.
    _accuracy: float = np.nan
    _log_loss: float = np.nan
    _scale: float = np.nan
    _loose_edges: Sequence[tuple[int, int, float]] = ()
    test_level: float = 0.001  #: What `p_value` had to reach.
    margin_factor: float = 1  #: Under counts, what lack of fit widens the rank intervals by.
    _outflow: np.ndarray | None = None
    _inflow: np.ndarray | None = None

    def __post_init__(self) -> None:
        warn(self.warnings)

    @property
    def names(self) -> Sequence[Any]:
        """The vertices, as they were given."""
        return self.graph.names

    @property
    def k(self) -> int:
        """The count of clusters."""
        return len(self.flow)

    def _amounts(self) -> tuple[np.ndarray, np.ndarray]:
        """A baseline lacks them, as does a chain that an earlier release pickled."""
        if self._outflow is not None and self._inflow is not None:
            return self._outflow, self._inflow
        edges, size = self.graph.matrix.tocoo(), len(self.labels)
        weights = edges.data * (edges.row != edges.col)
        return np.bincount(edges.row, weights, size), np.bincount(edges.col, weights, size)

    @property
    def outflow(self) -> np.ndarray:
        """The weight that leaves each vertex, as given and without self-loops."""
        return self._amounts()[0]

    @property
    def inflow(self) -> np.ndarray:
        """The weight that enters it."""
        return self._amounts()[1]

    def _with_errors(self) -> "Chain":
        """Errors can cost more than the clusters, so unless they were asked for they wait until needed."""
        if self._errors_from is not None:
            k, options = self._errors_from
            if self._outflow is None:  # An earlier release pickled it, and found loose edges with the errors.
                found = _core.simple_herm(self.graph.matrix, k, for_method(options))
                self._loose_edges = found["_loose_edges"]
            else:
                found = _core.with_errors(self, self.graph.matrix, k, for_method(options))
            for name in _COME_WITH_ERRORS:
                setattr(self, name, found[name])
            notices = [notice for notice in found["warnings"] if notice not in self.warnings]
            notices = [notice for notice in notices if notice[0] in ("loosely_joined", "levels_inexact")]
            self.warnings = self.warnings + notices
            warn(notices)
            self._errors_from = None
        return self

    def ranking(self) -> list[Any]:
        """The largest component's names, from the surest source to the surest sink."""
        return [self.names[v] for v in _core.ranking(self._with_errors())]

    def rank_intervals(self) -> dict[Any, tuple[int, int]]:
        """For the largest component's names, the best and the worst rank that each may have, from 1."""
        intervals = _core.rank_intervals(self._with_errors())
        return {name: ranks for name, ranks in zip(self.names, intervals) if ranks[0] > 0}

    @property
    def prediction(self) -> Prediction:
        """It comes with the standard errors."""
        self._with_errors()
        return Prediction(self._accuracy, self._log_loss, self._scale)

    def probability(self, a: Any, b: Any) -> float:
        """That an edge between the two leads from a to b: that a beats b. NaN if no path joins them."""
        for name in (a, b):
            if name not in self.names:
                raise ValueError(f"there is no vertex {name!r}")
        return float(_core.probability(self._with_errors(), self.names.index(a), self.names.index(b)))

    def loose_edges(self) -> list[tuple[Any, Any, float]]:
        """The few edges behind a warning of loosely joined groups."""
        chain = self._with_errors() if self._outflow is None else self
        return [(self.names[u], self.names[v], weight) for u, v, weight in chain._loose_edges]

    def backward_edges(self) -> list[tuple[Any, Any, float]]:
        """The source, target and weight of each edge that leads to an earlier cluster, the furthest first."""
        edges = _core.backward_edges(self.graph.matrix, self.labels, self.position)
        return [(self.names[u], self.names[v], weight) for u, v, weight in edges]

    def feedback_edges(self) -> list[tuple[Any, Any, float]]:
        """The edges to cut so that no cycle is left, heaviest first. An acyclic graph has none."""
        start = self.position if len(self.position) else self.labels.astype(float)
        _, edges = _core.forward_order(self.graph.matrix, start, for_method({}))
        return [(self.names[u], self.names[v], weight) for u, v, weight in edges]

    def to_frame(self, amounts: bool = False) -> Any:
        """A pandas DataFrame of the names, the clusters, and any positions, errors and confidences.

        With `amounts`, each vertex's outflow and inflow follow.
        """
        import pandas

        self._with_errors()
        columns: dict[str, Any] = {"vertex": self.names, "cluster": self.labels, "position": self.position}
        columns |= {"standard_error": self.standard_error, "confidence": self.confidence}
        columns |= {"outflow": self.outflow, "inflow": self.inflow} if amounts else {}
        return pandas.DataFrame({name: values for name, values in columns.items() if len(values)})

    def _draw(self, title: str, figure: str = "", count: int = 60) -> str:
        return str(_core.draw(self, self.graph.matrix, list(map(str, self.names)), title, figure, count))

    def plot(
        self, name: Literal["chain", "ranking", "prediction", "embedding", "adjacency", "flows"] = "chain"
    ) -> Figure:
        """One picture of the report."""
        chain = self._with_errors() if name in ("ranking", "prediction") else self
        if not (svg := name and chain._draw("", name)):
            raise ValueError(f"this chain has no picture {name!r}")
        return Figure(svg)

    def plot_ranking(self, count: int = 60) -> Figure:
        """The first `count` of the ranking, with error bars."""
        if count < 1 or len(self.position) == 0:
            raise ValueError("a ranking needs positions, which no baseline has, and a count from 1 on")
        return Figure(self._with_errors()._draw("", "ranking", count))

    def save_report(self, path: str | os.PathLike[str], title: str | None = None) -> None:
        """Writes the program's page of pictures. The file appears whole or not at all."""
        path = Path(path)
        write_whole(path, self._with_errors()._draw(title or path.stem))

    def _repr_svg_(self) -> str:
        return self.plot().svg

    def __repr__(self) -> str:
        sizes = np.bincount(self.labels[self.labels >= 0]).tolist()
        return f"Chain(sizes={sizes}, flow_ratio={self.flow_ratio:.3f}, verdict={self.verdict!r})"

"""A chain through time."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Unpack

import numpy as np

from . import _core
from ._chain import Chain
from ._graph import Graph, as_graph, from_edges, paths_of, read_paths
from ._methods import chain_of, whole_k
from ._options import Options, for_method, for_reading, warn
from ._tables import column_named, columns_of, edges_of_table, read_rows, values_of

Snapshots = list[
    tuple[Any, Any, list[int]]
]  # Each period, its matrix, and its rows' numbers among all names.


class Shift(NamedTuple):
    """How far a vertex rose towards the source, in positions and in standard errors."""

    vertex: Any
    rise: float
    score: float
    edges_before: int
    edges_after: int


class Period(NamedTuple):
    """One period, compared with `previous`, the last one that could be clustered."""

    period: Any
    chain: Chain | None
    failure: str  #: Why there is no chain.
    previous: Any
    moves: dict[Any, tuple[int, int]]  #: Each shared vertex's cluster then and now.
    shifts: list[Shift]  #: From the surest riser to the surest faller.
    change: int | None
    moved: float | None  #: The share that shifted by over 1.96 errors. Chance gives up to about 0.05.
    agreement: float | None


def _of_graphs(graphs: Mapping[Any, Graph]) -> tuple[Sequence[Any], Snapshots]:
    number: dict[Any, int] = {}
    snapshots = []
    for period, (matrix, names) in graphs.items():
        vertices = np.array([number.setdefault(name, len(number)) for name in names], int)
        order = vertices.argsort()
        snapshots.append((period, matrix[order][:, order], vertices[order].tolist()))
    return list(number), snapshots


def _of_table(table: Any, period: Any, unit: str | None, options: dict[str, Any]) -> tuple[Any, Snapshots]:
    period = column_named(table, period)
    rest = {name: table[name] for name in columns_of(table) if name != period}
    chosen = {
        key: column_named(table, options[key]) for key in ("source", "target", "weight") if key in options
    }
    tails, heads, weights, names, rows = edges_of_table(rest, options | chosen)
    # The library names and orders the periods, from one edge for each distinct time.
    number: dict[Any, int] = {}
    time = np.array([number.setdefault(cell, len(number)) for cell in values_of(table[period])])[rows]
    edges = [("t", "from", "to"), *((cell, t, "end") for cell, t in number.items())]
    _, times, _, notices, periods = read_rows(edges, source=1, target=2, period=0, period_unit=unit)
    warn(notice for notice in notices if notice[0] == "input_guessed")
    snapshots = []
    for name, _, members in periods:
        own = np.isin(time, [int(times[v]) for v in members if times[v] != "end"])
        vertices, ends = np.unique(np.r_[tails[own], heads[own]], return_inverse=True)
        u, v = ends.reshape(2, -1)
        snapshots.append(
            (name, from_edges(u, v, weights[own], [names[i] for i in vertices])[0], list(vertices))
        )
    return names, snapshots


def follow_chain(
    series: Any,
    k: int,
    period: str | int | None = None,
    period_unit: str | None = None,
    **options: Unpack[Options],
) -> list[Period]:
    """Clusters each period with one k, and compares it with the last.

    The series is a list or a dict of graphs, several paths that are a period each, or a table or paths with
    the column `period`, whose dates `period_unit` groups by "decade", "year", "quarter", "month" or "day".
    """
    if period is None and period_unit is not None:
        raise ValueError("period_unit needs a period")
    if paths := paths_of(series):
        timing = {"period": period, "period_unit": period_unit, "period_per_file": period is None}
        (_, names), snapshots = read_paths(paths, for_reading(options) | timing)
    elif period is not None:
        names, snapshots = _of_table(series, period, period_unit, for_reading(options))
    elif hasattr(series, "columns"):
        raise ValueError("name the table's column of times with period=")
    else:
        graphs = series.items() if isinstance(series, Mapping) else enumerate(series)
        names, snapshots = _of_graphs({name: as_graph(graph, options) for name, graph in graphs})
    errors = options if options.get("standard_errors") else {"error_draws": 0}
    periods = []
    for (name, matrix, vertices), (found, failure, previous, moves, shifts, *figures) in zip(
        snapshots, _core.follow_chain(snapshots, whole_k(k), for_method(options))
    ):
        chain = found and chain_of(Graph(matrix, [names[v] for v in vertices]), found, errors)
        previous = None if previous is None else snapshots[previous][0]
        moves = {names[v]: (then, now) for v, then, now in moves}
        shifts = [Shift(names[v], *rest) for v, *rest in shifts]
        periods.append(Period(name, chain, failure, previous, moves, shifts, *figures))
    return periods

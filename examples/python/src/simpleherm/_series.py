"""A chain through time."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Unpack

import numpy as np

from . import _core
from ._chain import Chain
from ._figure import Figure
from ._graph import Contests, Graph, as_graph, paths_of, read
from ._methods import chain_of, whole_k
from ._options import Options, for_method, for_reading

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
    if paths_of(series) or period is not None:
        timing = {"period": period, "period_unit": period_unit, "period_per_file": period is None}
        whole, snapshots = read(series, for_reading({**options, **timing}))
        names, are_contests = whole.names, isinstance(whole, Contests)
    elif hasattr(series, "columns"):
        raise ValueError("name the table's column of times with period=")
    else:
        given = series.items() if isinstance(series, Mapping) else enumerate(series)
        graphs = {name: as_graph(graph, options) for name, graph in given}
        names, snapshots = _of_graphs(graphs)
        are_contests = all(isinstance(graph, Contests) for graph in graphs.values())
    options["observations"] = options.get("observations") or ("counts" if are_contests else "edges")
    periods = []
    for (name, matrix, vertices), (found, failure, previous, moves, shifts, *figures) in zip(
        snapshots, _core.follow_chain(snapshots, whole_k(k), for_method(options))
    ):
        is_chosen = options.get("standard_errors") or options.get("error_draws") is not None
        errors = options if is_chosen else {"error_draws": _core.error_draws_for(matrix.nnz)}
        chain = found and chain_of(Graph(matrix, [names[v] for v in vertices]), found, errors)
        previous = None if previous is None else snapshots[previous][0]
        moves = {names[v]: (then, now) for v, then, now in moves}
        shifts = [Shift(names[v], *rest) for v, *rest in shifts]
        periods.append(Period(name, chain, failure, previous, moves, shifts, *figures))
    return periods


def plot_periods(periods: Sequence[Period]) -> Figure:
    """The report's alluvial diagram of what `follow_chain` returned, or of a stretch of it.

    It shows how vertices move between clusters, over the last 40 periods that have a chain.
    """
    shown = [period for period in periods if period.chain is not None]
    if not shown:
        raise ValueError("no period has a chain")
    columns: list[Any] = [(str(shown[0].period), shown[0].chain, [])]
    for before, period in zip(shown, shown[1:]):
        if period.previous != before.period:
            raise ValueError(f"period {period.period!r} follows {period.previous!r}, not {before.period!r}")
        columns.append((str(period.period), period.chain, list(period.moves.values())))
    return Figure(_core.draw_periods(columns))

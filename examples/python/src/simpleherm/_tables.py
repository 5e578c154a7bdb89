"""Tables of edges: pandas, Polars, or a dict of columns."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _core
from ._options import warn

SAMPLED_ROWS = 5000  # As many as the library looks at in a file.


def is_table(given: Any) -> bool:
    return hasattr(given, "columns") or isinstance(given, Mapping)


def columns_of(table: Any) -> list[Any]:
    return list(table if isinstance(table, Mapping) else table.columns)


def column_named(table: Any, key: Any) -> Any:
    columns = columns_of(table)
    if key in columns or (isinstance(key, int) and 0 <= key < len(columns)):
        return key if key in columns else columns[key]
    raise ValueError(f"the table has no column {key!r}; its columns are {columns}")


def values_of(column: Any) -> list[Any]:
    """Python's own values, with None for each kind of gap."""
    values = column.to_list() if hasattr(column, "to_list") else list(column)
    gaps = column.isna().to_list() if hasattr(column, "isna") else [value != value for value in values]
    return [None if gap else value for value, gap in zip(values, gaps)] if any(gaps) else values


def read_rows(rows: Iterable[Sequence[Any]], **options: Any) -> Any:
    """Hands rows to the library's reader, so that a table is understood as a file would be."""
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
    form = {"format": "edge_list", "separator": ",", "header": True, "skip_lines": 0, "name": "the table"}
    try:
        return _core.read([], text.getvalue(), form | options)
    except ValueError as error:
        message = re.sub(r"--source (\S+) --target (\S+)", r'source="\1", target="\2"', str(error))
        raise ValueError(re.sub(r"--scores (\S+),(\S+)", r'scores=("\1", "\2")', message)) from None


def _roles(table: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    """The column for each of source, target, weight and the two scores that the table has."""
    columns = columns_of(table)
    given = {
        key: column_named(table, options[key]) for key in ("source", "target", "weight") if key in options
    }
    scores = [columns.index(column_named(table, key)) for key in options.get("scores", [])]
    is_weight_settled = "weight" in given or options.get("unweighted") or len(columns) == 2
    if "source" in given and "target" in given and is_weight_settled and not scores:
        return given
    head = table.head(SAMPLED_ROWS) if hasattr(table, "head") else table
    rows = zip(*([str(name).replace('"', "'"), *values_of(head[name][:SAMPLED_ROWS])] for name in columns))
    places = {key: columns.index(name) for key, name in given.items()}
    _, _, notes, notices, _ = read_rows(
        rows, scores=scores or None, unweighted=options.get("unweighted"), **places
    )
    warn(notice for notice in notices if notice[0] == "input_guessed")
    ends, weight = (
        [columns[int(n) - 1] for n in re.findall(r'(\d+) \("[^"]*"\)', note)] for note in notes[:2]
    )
    keys = ["source", "source_score", "target", "target_score"] if scores else ["source", "target"]
    return dict(zip(keys, ends)) | dict(zip(["weight"], weight))


def edges_of_table(table: Any, options: Mapping[str, Any]) -> tuple[Any, ...]:
    """Tails, heads, weights and names, and each edge's row. Vertices stand as they are met."""
    roles = _roles(table, options)
    tails, heads = (values_of(table[roles[end]]) for end in ("source", "target"))

    def numbers(role: str) -> np.ndarray:
        return np.array(values_of(table[roles[role]]), float) if role in roles else np.ones(len(tails))

    weights, lead = numbers("weight"), np.ones(len(tails))
    if "source_score" in roles:
        first, second = numbers("source_score"), numbers("target_score")
        if (np.isnan(first) != np.isnan(second)).any():
            raise ValueError("a match has one score, but not the other")
        lead = first - second
    played = np.flatnonzero(~np.isnan(lead))
    number: dict[Any, int] = {None: -1}
    pairs = ((heads[i], tails[i]) if is_lost else (tails[i], heads[i]) for i, is_lost in enumerate(lead < 0))
    kept = (pair for pair, is_unplayed in zip(pairs, np.isnan(lead)) if not is_unplayed)
    ends = np.array([number.setdefault(name, len(number) - 1) for pair in kept for name in pair], int)
    whole = (ends.reshape(-1, 2) >= 0).all(axis=1)
    if not whole.all():
        warn([("rows_skipped", f"{(~whole).sum()} of the rows have an empty end, and so add no edge.")])
    (u, v), row = ends.reshape(-1, 2)[whole].T, played[whole]
    draw = lead[row] == 0
    share = np.where(draw, 0.5, 1) * weights[row]
    edges = np.r_[u, v[draw]], np.r_[v, u[draw]], np.r_[share, share[draw]], list(number)[1:]
    return *edges, np.r_[row, row[draw]]

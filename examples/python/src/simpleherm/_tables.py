"""Data frames as the library's columns. Nothing here decides what a column means."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._options import as_keywords

SAMPLED_ROWS = 5000  # As many as the library looks at to tell the columns' roles.
WIDEST_EDGE_LIST = 4  # Two ends, a weight and a time.


class Frame(NamedTuple):
    """Headers and columns, each a pandas or Polars series, an Arrow or NumPy array, or a list."""

    names: list[Any]
    columns: list[Any]
    is_matrix: bool = False  #: Whether its two axes are known to name vertices.
    first: int = 0  #: The place of the caller's first column, after those of the index.


class Cells(NamedTuple):
    """Numbers; or texts as bytes and offsets, with codes and the values behind them if they are coded."""

    data: np.ndarray
    offsets: np.ndarray | None = None
    codes: np.ndarray | None = None
    values: Sequence[Any] = ()


def _package_of(value: Any) -> str:
    return type(value).__module__.partition(".")[0]


def is_table(given: Any) -> bool:
    return _package_of(given) == "polars" or hasattr(given, "columns") or isinstance(given, Mapping)


def _numbers_rows(level: Any) -> bool:
    """Whether an index counts 0, 1, 2, and perhaps starts again, as pandas.concat leaves it."""
    values = np.asarray(level)
    return values.dtype.kind in "iu" and bool(((np.diff(values, prepend=-1) == 1) | (values == 0)).all())


def _of_pandas(table: Any, wanted: Sequence[Any]) -> Frame:
    """An index holds columns too, unless it only numbers the rows, or the parts that were concatenated."""
    index, axis = table.index, table.columns
    while axis.nlevels > 1 and axis.get_level_values(0).nunique() == 1:  # As pivot_table leaves it.
        axis = axis.droplevel(0)
    names, columns = list(axis), [table.iloc[:, place] for place in range(table.shape[1])]
    is_square = len(index) == len(axis) and {*index} == {*axis}
    if is_square and index.nlevels == 1 and len(axis) <= WIDEST_EDGE_LIST and _numbers_rows(axis):
        is_square = not table.to_numpy().diagonal().any()  # Otherwise these may be edges.
    if index.nlevels == 1 and (is_square or None not in (axis.name, index.name)):
        corner = "/".join(str(name or "") for name in (index.name, axis.name))
        return Frame([corner, *names], [index.to_series(), *columns], True, 1)
    is_concatenated = index.names[-1] is None and len(axis) > 1 and _numbers_rows(index.get_level_values(-1))
    kept = [
        level
        for level, name in enumerate(index.names)
        if (name is not None and name not in names)
        or (name is None and not is_concatenated and (index.nlevels > 1 or index.dtype.kind not in "iu"))
    ]
    if is_concatenated:
        kept = [at for at in kept if index.names[at] in wanted or index.levels[at].dtype.kind not in "iu"]
    keys = [index.names[level] or "" for level in kept]
    levels = [index.get_level_values(level).to_series() for level in kept]
    if is_concatenated:
        return Frame(names + keys, columns + levels)
    return Frame(keys + names, levels + columns, False, len(kept))


def frame_of(table: Any, wanted: Sequence[Any] = ()) -> Frame:
    if isinstance(table, Mapping):
        if not all(hasattr(each, "__len__") and not isinstance(each, Mapping) for each in table.values()):
            raise ValueError("a dict must hold columns; for a dict of neighbours, use networkx.DiGraph")
        if len({len(column) for column in table.values()}) > 1:
            raise ValueError("the table's columns differ in length")
        return Frame(list(table), list(table.values()))
    if hasattr(table, "iloc"):
        return _of_pandas(table, wanted)
    if hasattr(table, "column_names"):
        return Frame(table.column_names, table.columns)
    table = table.collect() if hasattr(table, "collect") else table
    return Frame(list(table.columns), [table[name] for name in table.columns])


def _text_of(value: Any) -> str:
    is_float = isinstance(value, (float, np.floating))
    if (
        type(value).__name__ in ("NoneType", "NAType", "NaTType", "MaskedConstant")
        or is_float
        and value != value
    ):
        return ""
    return str(int(value)) if is_float and value.is_integer() else str(value)


def _coded(codes: Any, values: Sequence[Any]) -> Cells:
    texts = [_text_of(value).encode() for value in values]
    offsets = np.cumsum([0, *map(len, texts)], dtype=np.int64)
    return Cells(np.frombuffer(b"".join(texts), np.uint8), offsets, np.require(codes, np.int64, "C"), values)


def _cells_of_arrow(column: Any) -> Cells:
    arrow = sys.modules["pyarrow"]
    kind = column.type
    if arrow.types.is_nested(kind) or isinstance(kind, arrow.BaseExtensionType):
        raise TypeError(kind)
    if kind in (arrow.string(), arrow.large_string()):
        texts = column.cast(arrow.large_string()).fill_null("")
        texts = texts.combine_chunks() if hasattr(texts, "chunks") else texts
        _, offsets, data = texts.buffers()
        starts = np.frombuffer(offsets, np.int64, len(texts) + 1, 8 * texts.offset)
        return Cells(np.frombuffer(data or b"", np.uint8), starts)
    if arrow.types.is_floating(kind) or (arrow.types.is_integer(kind) and column.null_count == 0):
        return _cells_of(np.asarray(column))
    return _cells_of(column.to_pylist())


def _cells_of_polars(column: Any) -> Cells:
    polars = sys.modules["polars"]
    if column.dtype.is_nested() or column.dtype == polars.Object:
        raise TypeError(column.dtype)
    if column.dtype.is_float() or (column.dtype.is_integer() and column.null_count() == 0):
        return _cells_of(column.to_numpy())
    if column.dtype in (polars.String, polars.Categorical, polars.Enum):
        texts = column.cast(polars.String).fill_null("")
        if find_spec("pyarrow"):  # Then the bytes are copied only once.
            return _cells_of_arrow(texts.to_arrow())
        offsets = np.zeros(len(texts) + 1, np.int64)
        np.cumsum(texts.str.len_bytes().to_numpy(), out=offsets[1:])
        return Cells(np.frombuffer(texts.str.join("").cast(polars.Binary).item(), np.uint8), offsets)
    return _coded(
        column.rank("dense").cast(polars.Int64).fill_null(0) - 1, column.drop_nulls().unique().sort()
    )


def _cells_of(column: Any) -> Cells:
    if len(column) == 0:
        return Cells(np.empty(0))
    if _package_of(column) == "pyarrow":
        return _cells_of_arrow(column)
    if _package_of(column) == "polars":
        return _cells_of_polars(column)
    column = column.tolist() if np.ma.is_masked(column) else column
    kind = getattr(column, "dtype", None)
    if isinstance(kind, np.dtype) and (kind.kind == "f" or (kind.kind in "iu" and np.can_cast(kind, int))):
        return Cells(np.require(np.asarray(column), float if kind.kind == "f" else np.int64, ["C", "A"]))
    if getattr(kind, "storage", None) == "pyarrow":
        return _cells_of_arrow(column.array.__arrow_array__())
    if hasattr(column, "factorize"):
        codes, values = column.factorize()
        return _coded(codes, values.tolist())
    cells = column.tolist() if hasattr(column, "tolist") else column
    cells = [None if cell is np.ma.masked else cell for cell in cells]
    number = {value: code for code, value in enumerate(dict.fromkeys(cells))}
    return _coded(np.fromiter(map(number.__getitem__, cells), np.int64, len(cells)), list(number))


def _as_periods(column: Any) -> tuple[Any, list[Any]]:
    """Times as the days of their own calendar. Ordered categories as their places, and then themselves."""
    if hasattr(getattr(column, "dtype", None), "pyarrow_dtype"):
        column = column.array.__arrow_array__()
    if getattr(getattr(column, "type", None), "ordered", False):
        column = column.combine_chunks() if hasattr(column, "chunks") else column
        return column.indices, column.dictionary.to_pylist()
    kind = getattr(column, "dtype", None)
    if getattr(kind, "ordered", False):
        return column.cat.codes.where(column.notna()), column.cat.categories.tolist()
    if _package_of(column) == "polars":
        if kind == sys.modules["polars"].Enum:
            return column.to_physical(), column.dtype.categories.to_list()
        return column.dt.date() if kind == sys.modules["polars"].Datetime else column, []
    if getattr(kind, "kind", "") == "M":
        local = column.dt.tz_localize(None) if hasattr(column, "dt") else column
        days, codes = np.unique(np.asarray(local, "datetime64[D]"), return_inverse=True)
        return _coded(codes, days.tolist()), []
    cells = _cells_of(column)
    if any(getattr(value, "tzinfo", None) for value in cells.values):
        return _coded(cells.codes, [value and value.date() for value in cells.values]), []
    return cells, []


def _place_of(frame: Frame, key: Any) -> int:
    if frame.names.count(key) > 1:
        raise ValueError(f"the table has several columns {key!r}; choose one by its place")
    if key in frame.names:
        return frame.names.index(key)
    if isinstance(key, (int, np.integer)) and 0 <= key < len(frame.names) - frame.first:
        return frame.first + int(key)
    raise ValueError(f"the table has no column {key!r}; its columns are {frame.names}")


def _as_given(names: list[str], columns: Sequence[Cells], headers: Sequence[Any]) -> list[Any]:
    """The values that the library's names were made from."""
    given = {_text_of(value).strip(): value for cells in columns for value in cells.values}
    given |= {_text_of(value).strip(): value for value in headers}
    kinds = [cells.data.dtype.kind for cells in columns if cells.offsets is None]
    if len(kinds) == len(columns) and not given:
        return list(map(int if "f" not in kinds else _number_of, names))
    if kinds:
        return [given[name] if name in given else _number_of(name) for name in names]
    return [given.get(name, name) for name in names] if given else names


def _number_of(name: str) -> Any:
    for kind in (int, float):
        try:
            return kind(name)
        except ValueError:
            pass
    return name


@contextmanager
def _naming(name: Any) -> Iterator[None]:
    try:
        yield
    except TypeError as error:
        raise ValueError(
            f"the column {name!r} has a type that cannot be read ({error}); convert it"
        ) from None


def _check_digits(ends: Sequence[Cells]) -> None:
    for value in (value for cells in ends for value in cells.values):
        if isinstance(value, float) and abs(value) >= 2**53:
            raise ValueError(f"the name {value} is a float, which loses digits from 2^53 on; load it as text")


def read_table(table: Any, options: Mapping[str, Any]) -> tuple[Any, ...]:
    """What _core.read gives for a file."""
    frame, own = frame_of(table, list(options.values())), dict(options)
    for key in own.keys() & {"source", "target", "weight", "outcome", "period"}:
        own[key] = _place_of(frame, own[key])
    for key in own.keys() & {"scores", "wins"}:
        own[key] = [_place_of(frame, each) for each in own[key]]
    if (frame.is_matrix or own.get("square")) and not own.keys() & {"source", "period"}:
        own.setdefault("format", "table")
    columns, categories = list(frame.columns), list[Any]()
    if "period" in own:
        with _naming(frame.names[own["period"]]):
            columns[own["period"]], categories = _as_periods(columns[own["period"]])
        if categories and "period_unit" in own:
            columns[own["period"]], categories = frame.columns[own["period"]], []

    def cells(place: int, rows: int | None = None) -> Cells:
        column = columns[place]
        with _naming(frame.names[place]):
            return column if isinstance(column, Cells) else _cells_of(getattr(column, "iloc", column)[:rows])

    def head_of(place: int) -> Cells:
        """A column that cannot be read stands in as a constant, and is an error only if it gets a role."""
        try:
            return cells(place, SAMPLED_ROWS)
        except Exception:
            return _coded(np.zeros(min(len(columns[place]), SAMPLED_ROWS)), [f"<column {place}>"])

    def call(function: Callable[..., Any], parts: list[Cells]) -> Any:
        with as_keywords():
            return function([(_text_of(name), *part[:3]) for name, part in zip(frame.names, parts)], own)

    heads = [head_of(place) for place in range(len(columns))]
    roles = call(_core.column_roles, heads)
    parts = [head if roles and roles[at] == "unused" else cells(at) for at, head in enumerate(heads)]
    ends = [part for part, role in zip(parts, roles) if role in ("source", "target")]
    _check_digits(ends)
    matrix, names, notices, periods, observations = call(_core.read_table, parts)
    if categories:
        periods = [(str(categories[int(place)]), *rest) for place, *rest in periods]
    names = _as_given(names, ends or parts[: frame.first], [] if roles else frame.names)
    return matrix, names, notices, periods, observations

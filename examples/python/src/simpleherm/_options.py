"""The keywords, which mean what the library's options of the same names do, and the warnings."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypedDict

from numpy.typing import ArrayLike


class ReadOptions(TypedDict, total=False):
    """How to read a table or a file. Columns go by name, or by place from 0."""

    source: str | int
    target: str | int
    weight: str | int
    scores: tuple[str | int, str | int]
    unweighted: bool
    relation: str
    format: str
    encoding: Literal["utf8", "utf16le", "utf16be", "windows1252"]
    separator: str
    header: bool
    decimal_mark: str
    skip_lines: int
    comment_marks: str
    commodity: str
    year: int
    member: str
    sheet: str | int
    spare_vertices: int
    spare_bytes: int


class Options(ReadOptions, total=False):
    """How to cluster. `progress(stage, done, total)` may return False, which raises Cancelled."""

    published: bool
    components: Literal["all", "largest"]
    ordering: Literal["forward", "flow_ratio"]
    embedding: Literal["automatic", "published", "levels"]
    refinement: Literal["none", "flow_ratio", "block_model"]
    weighting: Literal["as_given", "logarithmic", "uniform"]
    min_volume_share: float
    min_k: int
    max_k: int
    seek_blocks: bool
    standard_errors: bool
    error_draws: int
    tolerance: float
    max_products: int
    root_of_unity: int
    second_eigenvalue: bool
    start: ArrayLike
    restarts: int
    sparsify: bool
    alpha: float
    lambda2: float
    edge_budget: int
    mend: bool
    known_degrees: tuple[ArrayLike, ArrayLike, float]
    seed: int
    threads: int
    copy_edges: bool
    progress: Callable[[str, int, int], bool | None]


class SimpleHermWarning(UserWarning):
    """Something to know about a result that is usable all the same. `code` names its kind."""

    code = ""


def warn(notices: Iterable[tuple[str, str]]) -> None:
    """Warns at the line that called the package."""
    level = 2
    while sys._getframe(level - 1).f_globals.get("__package__") == __package__:
        level += 1
    for code, message in notices:
        warning = SimpleHermWarning(message)
        warning.code = code
        warnings.warn(warning, stacklevel=level)


# OpenMP's threads do not survive a fork, and a child that asked for them would wait for ever.
_in_child: dict[str, int] = {}
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: _in_child.update(threads=1))


def for_reading(options: Mapping[str, Any]) -> dict[str, Any]:
    keys = {*ReadOptions.__annotations__, "threads", "progress"}
    return {key: value for key, value in options.items() if key in keys and value is not None} | _in_child


def for_method(options: Mapping[str, Any]) -> dict[str, Any]:
    return {
        key: value for key, value in options.items() if key not in ReadOptions.__annotations__
    } | _in_child

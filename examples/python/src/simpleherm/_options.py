"""The keywords, which mean what the library's options of the same names do, and the warnings."""

import os
import re
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike


class ReadOptions(TypedDict, total=False):
    """How to read a table or a file. Columns go by name, or by place from 0."""

    source: str | int
    target: str | int
    weight: str | int | None
    scores: tuple[str | int, str | int]
    outcome: str | int
    wins: tuple[str | int, str | int]
    unweighted: bool
    square: bool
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
    observations: Literal["edges", "counts"]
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


def _with_keywords(message: str) -> str:
    """The program's flags in a message of the reader, as keywords."""
    message = re.sub(r"--source (\S+) --target (\S+)", r'source="\1", target="\2"', message)
    message = re.sub(r"--(scores|wins) ([\w.]+),([\w.]*\w)", r'\1=("\2", "\3")', message)
    message = re.sub(r'(?<=") (?=--outcome|scores=|wins=)', ", ", message).replace("--square", "square=True")
    return re.sub(r"--(outcome|format) ([\w.-]*\w)", r'\1="\2"', message)


@contextmanager
def as_keywords() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(_with_keywords(str(error))) from None


def warn(notices: Iterable[tuple[str, str]]) -> None:
    """Warns at the line that called the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for code, message in notices:
        warning = SimpleHermWarning(_with_keywords(message))
        warning.code = code
        warnings.warn(warning, stacklevel=level)


def _was_forked() -> bool:
    """Whether this process is a fork that has started no new program. Linux keeps a flag for that."""
    fork_without_exec = 0x40
    try:
        return bool(
            int(Path("/proc/self/stat").read_bytes().rpartition(b")")[2].split()[6]) & fork_without_exec
        )
    except (OSError, IndexError, ValueError):
        return False


# OpenMP's threads do not survive a fork, and a child that asked for them would wait for ever.
_in_child = {"threads": 1} if _was_forked() else {}
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: _in_child.update(threads=1))


def _settled(options: dict[str, Any]) -> dict[str, Any]:
    if progress := options.get("progress"):

        def goes_on(*step: Any) -> bool:
            answer = progress(*step)
            return not isinstance(answer, (bool, np.bool_)) or bool(answer)

        options["progress"] = goes_on
    return options | _in_child


def for_reading(options: Mapping[str, Any]) -> dict[str, Any]:
    keys = {*ReadOptions.__annotations__, "threads", "progress", "period", "period_unit", "period_per_file"}
    return _settled({key: value for key, value in options.items() if key in keys and value is not None})


def for_method(options: Mapping[str, Any]) -> dict[str, Any]:
    return _settled({key: value for key, value in options.items() if key not in ReadOptions.__annotations__})

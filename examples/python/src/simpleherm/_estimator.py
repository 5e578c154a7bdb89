"""scikit-learn's interface, without needing scikit-learn."""

import os
from inspect import Parameter, signature
from typing import Any, Self, Unpack

import numpy as np
import scipy.sparse as sp

from ._methods import simple_herm
from ._options import Options

# As in NetworkX, weight=None means that every edge weighs 1.
UNSET: dict[str, Any] = dict.fromkeys(Options.__annotations__) | {"weight": ""}


def _seed_of(random_state: Any) -> int:
    if isinstance(random_state, np.random.RandomState):
        return int(random_state.randint(2**31))
    if isinstance(random_state, np.random.Generator):
        return int(random_state.integers(2**31))
    return int(random_state)


def _checked(X: Any) -> Any:
    """Refuses a bad matrix in the words that scikit-learn's own estimators use."""
    if not sp.issparse(X) and (not hasattr(X, "__array__") or hasattr(X, "columns")):
        return X
    matrix = X if sp.issparse(X) else np.asanyarray(X)
    if matrix.dtype.kind == "c":
        raise ValueError("Complex data not supported")
    matrix = matrix.astype(float) if matrix.dtype == object else matrix
    if matrix.ndim != 2:
        raise ValueError(f"Expected a 2D array, not a {matrix.ndim}D one. Reshape your data into a square.")
    if matrix.shape[1] == 0:
        raise ValueError(f"Found 0 feature(s) (shape={matrix.shape}) while a minimum of 1 is required.")
    if matrix.shape[0] < 2:
        raise ValueError(f"An edge needs two vertices, but there are {matrix.shape[0]} samples (n_samples=1)")
    weights = matrix.tocsr().data if sp.issparse(matrix) else matrix
    if not np.isfinite(weights).all():
        raise ValueError("Input contains NaN or inf.")
    if (weights < 0).any():
        raise ValueError("Negative values in data passed to SimpleHerm.")
    return matrix


def _is_unset(name: str, value: Any) -> bool:
    return value == "" if name == "weight" else value is None


class SimpleHerm:
    """simple_herm as an estimator. X is a graph, such as a square matrix, and not a table of features.

    `random_state` and `n_jobs` are scikit-learn's names for `seed` and `threads`, which win if both are set.
    After `fit`, `labels_` has each vertex's cluster, `names_` its name, and `chain_` the whole result.
    """

    def __init__(
        self,
        n_clusters: int | None = None,
        *,
        random_state: Any = None,
        n_jobs: int | None = None,
        **options: Unpack[Options],
    ) -> None:
        self.n_clusters, self.random_state, self.n_jobs = n_clusters, random_state, n_jobs
        self.set_params(**UNSET | options)

    # scikit-learn, and help(), read the parameters from the signature.
    __init__.__signature__ = signature(__init__).replace(  # type: ignore[attr-defined]
        parameters=[
            *list(signature(__init__).parameters.values())[:-1],
            *(Parameter(name, Parameter.KEYWORD_ONLY, default=value) for name, value in UNSET.items()),
        ]
    )

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """The count of clusters and every option. One that is None, or a weight of "", has its default."""
        names = ["n_clusters", "random_state", "n_jobs", *Options.__annotations__]
        return {name: getattr(self, name, None) for name in names}

    def set_params(self, **params: Any) -> Self:
        """Changes some of those."""
        for name in sorted(params.keys() - self.get_params().keys()):
            raise ValueError(f"SimpleHerm has no parameter {name!r}")
        vars(self).update(params)
        if (
            getattr(self, "sparsify", False) is None
        ):  # scikit-learn takes the name for a linear model's method.
            delattr(self, "sparsify")
        return self

    def _given(self) -> dict[str, Any]:
        return {name: value for name, value in self.get_params().items() if not _is_unset(name, value)}

    def fit(self, X: Any, y: Any = None) -> Self:
        """Clusters the graph X."""
        options = self._given()
        if "random_state" in options:
            options.setdefault("seed", _seed_of(options.pop("random_state")))
        if "n_jobs" in options:
            jobs = options.pop("n_jobs")  # As in joblib, -1 means all cores, and -2 all but one.
            options.setdefault("threads", jobs if jobs >= 0 else max(1, (os.cpu_count() or 1) + 1 + jobs))
        self.chain_ = simple_herm(_checked(X), options.pop("n_clusters", None), **options)
        self.labels_, self.names_ = self.chain_.labels, self.chain_.names
        self.n_features_in_ = len(self.names_)
        return self

    def fit_predict(self, X: Any, y: Any = None) -> np.ndarray:
        """Clusters the graph X, and returns `labels_`."""
        return self.fit(X).labels_

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import InputTags, Tags, TargetTags

        inputs = InputTags(sparse=True, pairwise=True, positive_only=True)
        return Tags("clusterer", TargetTags(required=False), input_tags=inputs)

    def __repr__(self) -> str:
        return f"SimpleHerm({', '.join(f'{name}={value!r}' for name, value in self._given().items())})"

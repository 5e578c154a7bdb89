"""scikit-learn's interface, without needing scikit-learn."""

from typing import Any, Self, Unpack

import numpy as np

from ._methods import simple_herm
from ._options import Options


class SimpleHerm:
    """simple_herm as an estimator. X is a graph, such as a square matrix, and not a table of features.

    After `fit`, `labels_` has each vertex's cluster, `names_` its name, and `chain_` the whole result.
    """

    def __init__(self, n_clusters: int | None = None, **options: Unpack[Options]) -> None:
        self.n_clusters = n_clusters
        self.set_params(**options)

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """The count of clusters and every option. One that is None has the library's default."""
        return {name: getattr(self, name, None) for name in ["n_clusters", *Options.__annotations__]}

    def set_params(self, **params: Any) -> Self:
        """Changes some of those."""
        for name in sorted(params.keys() - self.get_params().keys()):
            raise ValueError(f"SimpleHerm has no parameter {name!r}")
        vars(self).update(params)
        return self

    def _given(self) -> dict[str, Any]:
        return {name: value for name, value in self.get_params().items() if value is not None}

    def fit(self, X: Any, y: None = None) -> Self:
        """Clusters the graph X."""
        options = self._given()
        self.chain_ = simple_herm(X, options.pop("n_clusters", None), **options)
        self.labels_, self.names_ = self.chain_.labels, self.chain_.names
        return self

    def fit_predict(self, X: Any, y: None = None) -> np.ndarray:
        """Clusters the graph X, and returns `labels_`."""
        return self.fit(X).labels_

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import InputTags, Tags, TargetTags

        inputs = InputTags(sparse=True, pairwise=True, positive_only=True)
        return Tags("clusterer", TargetTags(required=False), input_tags=inputs)

    def __repr__(self) -> str:
        return f"SimpleHerm({', '.join(f'{name}={value!r}' for name, value in self._given().items())})"

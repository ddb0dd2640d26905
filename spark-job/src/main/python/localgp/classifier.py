"""The scikit-learn classifier. Pickles name this module, so it must stay here."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import ClassifierMixin
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, column_or_1d

from localgp._constructor import Parameters
from localgp._values import Floats
from localgp.estimator import LocalGP

if TYPE_CHECKING:
    from typing_extensions import Self

__all__ = ["BinaryLocalGP"]


class BinaryLocalGP(ClassifierMixin, Parameters):  # type: ignore[misc]
    """Gaussian process classification into two classes, with calibrated probabilities.

    >>> chance = BinaryLocalGP().fit(X, y).predict_proba(locations)[:, 1]

    The parameters are those of :class:`LocalGP`.

    Attributes
    ----------
    classes_ : the two labels, sorted.
    regressor_ : the :class:`LocalGP` whose prediction is the probability of the second. It has the
        findings, the intervals and draws of that probability, ``suggest`` and ``save``.
    """

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        tags.classifier_tags.multi_class = False
        return tags

    def fit(self, X: Any, y: Any) -> Self:
        """Fits to an array or a frame. A row without a label is dropped, with a warning."""
        if y is None:
            raise ValueError("BinaryLocalGP requires y to be passed, but the target y is None.")
        if self.family not in (None, "auto", "binary") or self.responses is not None:
            raise ValueError("A classifier has one response, of the family binary. Use LocalGP.")
        labels = column_or_1d(np.asarray(y), warn=True)
        known = ~pd.isna(labels)
        check_classification_targets(pd.Series(labels[known]).infer_objects())
        classes, codes = np.unique(labels[known], return_inverse=True)
        if len(classes) > 2:
            raise ValueError(
                f"Only binary classification is supported, but y has {len(classes)} classes."
            )
        outcomes = np.full(len(labels), np.nan)
        outcomes[known] = codes
        regressor = LocalGP(**{**self.get_params(deep=False), "family": "binary"}).fit(X, outcomes)
        if len(classes) < 2:
            raise ValueError("y has only one class, and a classifier needs two.")
        self.classes_, self.regressor_ = classes, regressor
        self._share = float(codes.mean())
        self.n_features_in_ = regressor.n_features_in_
        self.__dict__.pop("feature_names_in_", None)
        if hasattr(regressor, "feature_names_in_"):
            self.feature_names_in_ = regressor.feature_names_in_
        return self

    def predict_proba(self, X: Any) -> Floats:
        """The probability of each of ``classes_``. A row with a missing input gets NaN."""
        check_is_fitted(self)
        chance = self.regressor_.predict(X)
        return np.column_stack([1 - chance, chance])

    def predict(self, X: Any) -> NDArray[Any]:
        """The likelier class. A row with a missing input gets the commoner one, with a warning."""
        chance = self.predict_proba(X)[:, 1]
        if lacking := int(np.isnan(chance).sum()):
            words = f"{lacking} rows of X have a missing input, and get the commoner class."
            warnings.warn(words, stacklevel=2)
            chance = np.nan_to_num(chance, nan=self._share)
        labels: NDArray[Any] = self.classes_[(chance > 0.5).astype(np.intp)]
        return labels

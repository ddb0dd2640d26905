"""What passes between the estimator and a JVM. None of it refers to Java, so all of it pickles."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Column:
    """Numbers; or, if there are ``texts``, each row's place among those. NaN is missing."""

    name: str
    values: Floats
    texts: list[str] = field(default_factory=list)
    categorical: bool = False

    def rows(self, part: slice) -> "Column":
        return Column(self.name, self.values[part], self.texts, self.categorical)


@dataclass(frozen=True)
class Call:
    """The options, spelled as on the command line, and scikit-learn's ``n_jobs``."""

    options: dict[str, str]
    jobs: int = -1


#: The bytes of model.json, the columns of design.arrow, and the training rows that were dropped.
Parts = tuple[bytes, list[Floats], NDArray[np.int32]]

#: What the Java class HeldModel says of a model.
Facts = dict[str, Any]


@dataclass(frozen=True)
class Wish:
    """What is to be suggested. No candidates stand for the ranges of the inputs."""

    runs: int
    goal: str
    response: int
    outputs: dict[str, str]
    candidates: list[Column]
    failed: list[Column]

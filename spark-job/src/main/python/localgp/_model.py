"""A fitted model as plain values, and the JVM that works on it."""

import gc
import json
import os
import threading
import uuid
import weakref
from typing import Any, cast

import jpype
import jpype.config
import numpy as np

from localgp._child import ChildJvm
from localgp._jvm import Jvm
from localgp._values import Call, Column, Facts, Floats, Parts, Wish

#: Java is given so many numbers at a time, inputs and outputs together, to bound its memory.
_MOST_NUMBERS = 2**24

_starting = threading.Lock()
_current: Jvm | None = None

#: A forked child never lets go of its parent's, as freeing a Java object calls into Java.
_inherited: list[Jvm | None] = []


def _jvm() -> Jvm:
    global _current
    with _starting:
        if _current is None:
            _current = cast(Jvm, ChildJvm()) if jpype.isJVMStarted() else Jvm()
        return _current


def _after_fork() -> None:
    global _current, _starting
    _inherited.append(_current)
    _current, _starting = None, threading.Lock()
    if not jpype.isJVMStarted():
        return
    # JPype shuts Java down at exit, and has Python's collector run Java's. Both would wait for
    # threads that are gone.
    jpype.config.onexit = False
    gc.callbacks[:] = [each for each in gc.callbacks if getattr(each, "__module__", "") != "_jpype"]


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def _release(key: str) -> None:
    if _current is not None:
        _current.release(key)


class Model:
    """Immutable. A JVM that does not hold it is given it when it is first used there."""

    def __init__(self, parts: Parts, facts: Facts, key: str | None = None) -> None:
        self._parts = parts
        self.facts = facts
        self._key = key or uuid.uuid4().hex
        weakref.finalize(self, _release, self._key)

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self._parts, self.facts)

    @classmethod
    def fit(cls, call: Call, x: list[Column], y: list[Column], strict: bool) -> "Model":
        key = uuid.uuid4().hex
        return cls(*_jvm().fit(key, call, x, y, strict), key)

    @classmethod
    def load(cls, address: str) -> "Model":
        key = uuid.uuid4().hex
        return cls(*_jvm().load(key, Call({}), address), key)

    def _holder(self, call: Call) -> Jvm:
        jvm = _jvm()
        if not jvm.holds(self._key):
            jvm.restore(self._key, call, self._parts)
        return jvm

    def levels(self) -> dict[str, list[str]]:
        """Those of each input that is text, in the order of their codes."""
        return dict(json.loads(self._parts[0]).get("levels", {}))

    def updated(self, call: Call, x: list[Column], y: list[Column], strict: bool) -> "Model":
        key = uuid.uuid4().hex
        return Model(*self._holder(call).update(key, self._key, call, x, y, strict), key)

    def suggest(self, call: Call, wish: Wish) -> Floats:
        """For each run, its row among the candidates, its gain and its inputs."""
        runs = self._holder(call).suggest(self._key, call, wish)
        return np.reshape(runs, (len(runs), 2 + len(self.facts["inputs"])))

    def save(self, call: Call, address: str, overwrite: bool) -> None:
        self._holder(call).save(self._key, call, address, overwrite)

    def summary(self, call: Call) -> str:
        return self._holder(call).summary(self._key, call)

    def predict(
        self, call: Call, x: list[Column], outputs: dict[str, str], wanted: list[str]
    ) -> list[Floats]:
        """An array for each wanted Quantity (a Java enum), by row, response and number."""
        jvm = self._holder(call)
        rows, responses = len(x[0].values), len(self.facts["responses"])

        def at(columns: list[Column]) -> list[Floats]:
            arrays = jvm.predict(self._key, call, columns, outputs, wanted)
            return [array.reshape(len(columns[0].values), responses, -1) for array in arrays]

        # A missing location costs nothing, and shows how many numbers each quantity is.
        widths = [a.shape[2] for a in at([Column(c.name, np.full(1, np.nan)) for c in x])]
        step = max(1, _MOST_NUMBERS // (len(x) + responses * sum(widths)))
        if 0 < rows <= step:
            return at(x)
        results = [np.empty((rows, responses, width)) for width in widths]
        for first in range(0, rows, step):
            part = slice(first, first + step)
            for result, values in zip(results, at([c.rows(part) for c in x]), strict=True):
                result[part] = values
        return results

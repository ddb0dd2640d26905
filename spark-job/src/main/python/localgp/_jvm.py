"""A JVM in this process, through JPype."""

import builtins
import faulthandler
import json
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import jpype
import numpy as np

from localgp._java import class_path, find_java, unusable
from localgp._values import Call, Column, Facts, Floats, Parts, Wish

#: How long Java may keep Python from noticing Ctrl-C.
_WAIT_MILLISECONDS = 100

_GUEST_OPTIONS = [
    # Ctrl-C and the other signals stay Python's.
    "-Xrs",
    # A worker that is killed would leave this file behind.
    "-XX:-UsePerfData",
    "-Dlog4j2.configurationFile=localgp/internal/cli/silent.properties",
]


def _start() -> None:
    java = find_java()
    options, path = [*_GUEST_OPTIONS, *java.options()], class_path()
    if os.environ.get("LOCALGP_JAVA_OPTIONS") or os.environ.get("LOCALGP_MEMORY"):
        # A JVM that fails to start takes its process with it.
        java.try_out(options)
    # Java needs its handler of SIGSEGV, which disabling this later (as pytest does) would remove.
    faulthandler.disable()
    try:
        jpype.startJVM(*options, jvmpath=str(java.library()), classpath=path, interrupt=False)
    except OSError as error:
        raise unusable(f"Python cannot load {java.library()} ({error})") from None
    if threading.current_thread() is not threading.main_thread():
        # At exit Java would wait for this thread. Its next call attaches it again, as a daemon.
        jpype.JClass("java.lang.Thread").detach()


def _class(name: str) -> Any:
    return jpype.JClass(f"localgp.internal.{name}")


@contextmanager
def _python_errors() -> Iterator[None]:
    try:
        yield
    except jpype.JException as failure:
        kind, message = map(str, _class("bridge.Bridge").explain(failure))
        raise getattr(builtins, kind)(message) from None


def _result(task: Any) -> Any:
    try:
        while not task.endsWithin(_WAIT_MILLISECONDS):
            pass
    except BaseException:
        task.cancel()
        raise
    return task.result()


def _map(texts: dict[str, str]) -> Any:
    return jpype.JClass("java.util.HashMap")(texts)


def _bridge(call: Call) -> Any:
    return _class("bridge.Bridge")(_map(call.options), call.jobs)


def _doubles(values: Floats) -> Any:
    return jpype.JDouble[:](np.ascontiguousarray(values, dtype=np.float64))


def _columns(columns: list[Column]) -> Any:
    given = _class("bridge.GivenColumn")
    texts = jpype.JString[:]
    return given[:](
        [given(c.name, _doubles(c.values), texts(c.texts), c.categorical) for c in columns]
    )


def _array(values: Any, kind: Any) -> Any:
    return np.array(memoryview(values), dtype=kind) if len(values) else np.empty(0, kind)


class Jvm:
    """Holds models by key. Its arguments and results are plain values."""

    def __init__(self) -> None:
        _start()
        self._models: dict[str, Any] = {}

    def fit(
        self, key: str, call: Call, x: list[Column], y: list[Column], strict: bool
    ) -> tuple[Parts, Facts]:
        with _python_errors():
            return self._keep(key, _result(_bridge(call).fit(_columns(x), _columns(y), strict)))

    def update(
        self, key: str, old: str, call: Call, x: list[Column], y: list[Column], strict: bool
    ) -> tuple[Parts, Facts]:
        with _python_errors():
            task = _bridge(call).update(self._models[old], _columns(x), _columns(y), strict)
            return self._keep(key, _result(task))

    def suggest(self, key: str, call: Call, wish: Wish) -> list[Floats]:
        with _python_errors():
            task = _bridge(call).suggest(
                self._models[key],
                _map(wish.outputs),
                wish.response,
                wish.goal,
                wish.runs,
                _columns(wish.candidates),
                _columns(wish.failed),
            )
            return [_array(run, np.float64) for run in _result(task)]

    def load(self, key: str, call: Call, address: str) -> tuple[Parts, Facts]:
        with _python_errors():
            return self._keep(key, _result(_bridge(call).load(address)))

    def _keep(self, key: str, model: Any) -> tuple[Parts, Facts]:
        parts = model.parts()
        columns = [_array(column, np.float64) for column in parts.columns()]
        copied = (bytes(parts.description()), columns, _array(parts.droppedRows(), np.int32))
        facts = json.loads(str(model.facts()))
        self._models[key] = model
        return copied, facts

    def holds(self, key: str) -> bool:
        return key in self._models

    def restore(self, key: str, call: Call, parts: Parts) -> None:
        description, columns, dropped = parts
        with _python_errors():
            given = _class("store.ModelParts")(
                jpype.JByte[:](np.frombuffer(description, np.int8)),
                jpype.JDouble[:, :]([_doubles(column) for column in columns]),
                jpype.JInt[:](dropped),
            )
            self._models.setdefault(key, _result(_bridge(call).restore(given)))

    def predict(
        self, key: str, call: Call, x: list[Column], outputs: dict[str, str], wanted: list[str]
    ) -> list[Floats]:
        with _python_errors():
            task = _bridge(call).predict(self._models[key], _columns(x), _map(outputs), wanted)
            return [_array(values, np.float64) for values in _result(task)]

    def summary(self, key: str, call: Call) -> str:
        with _python_errors():
            return str(_result(_bridge(call).summary(self._models[key])))

    def save(self, key: str, call: Call, address: str, overwrite: bool) -> None:
        with _python_errors():
            _result(_bridge(call).save(self._models[key], address, overwrite))

    def release(self, key: str) -> None:
        self._models.pop(key, None)

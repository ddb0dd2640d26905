"""A JVM in a child process, for a process that cannot start one of its own.

A process has at most one JVM. Another library may have started it, without our jars. And after a
fork it is still there, but its threads are not, so that a call into it would hang.
"""

import functools
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import Any, BinaryIO

from localgp._jvm import Jvm


class ChildJvm:
    """Has the methods of :class:`Jvm`. The child ends when this process does."""

    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._released: list[str] = []
        self._process: subprocess.Popen[bytes] | None = None

    def release(self, key: str) -> None:
        # The garbage collector may call this in the middle of a request, so it goes with the next.
        self._released.append(key)

    def __getattr__(self, method: str) -> Callable[..., Any]:
        return functools.partial(self._ask, method)

    def _ask(self, method: str, *arguments: Any) -> Any:
        with self._turn:
            process = self._process = self._process or _spawn()
            assert process.stdin and process.stdout
            released = [self._released.pop() for _ in range(len(self._released))]
            try:
                pickle.dump((released, method, arguments), process.stdin)
                process.stdin.flush()
                result, error = pickle.load(process.stdout)
            except BaseException as cause:
                # Its answer could now be taken for that of the next request.
                self._process = None
                process.kill()
                process.communicate()
                if isinstance(cause, BrokenPipeError | EOFError | pickle.UnpicklingError):
                    raise RuntimeError(
                        f"localgp's Java process ended with status {process.returncode}."
                    ) from None
                raise
        if error:
            raise error
        return result


def _spawn() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-c", "from localgp._child import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        # Ctrl-C at a terminal is for the parent to act on.
        start_new_session=True,
    )


def serve() -> None:
    """The child's loop."""
    answers = os.fdopen(os.dup(1), "wb")
    # What Java prints must not end up among them.
    os.dup2(2, 1)
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, requests), daemon=True).start()
    start = functools.cache(Jvm)
    while True:
        released, method, arguments = requests.get()
        answer: tuple[Any, Exception | None]
        try:
            for key in released:
                start().release(key)
            answer = (getattr(start(), method)(*arguments), None)
        except Exception as error:
            answer = (None, error)
        pickle.dump(answer, answers)
        answers.flush()


def _listen(pipe: BinaryIO, requests: queue.SimpleQueue[Any]) -> None:
    """Ends the child as soon as the parent is gone, even in the middle of a fit."""
    try:
        while True:
            requests.put(pickle.load(pipe))
    finally:
        os._exit(0)

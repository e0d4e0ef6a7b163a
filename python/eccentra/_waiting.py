"""Runs the library on a thread of its own, so that the caller's can warn, show progress and take Ctrl-C."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from types import FrameType
from typing import Any, TypeVar

from . import _core
from .errors import InputWarning
from .progress import Progress

Result = TypeVar("Result")

POLL_SECONDS = 0.1
GRACE_SECONDS = 1

# Work that was told to stop, but is still finishing a step that cannot be cut short.
stragglers: set[Future[Any]] = set()


def warn(message: str) -> None:
    """Warns at the user's own line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


def watched(
    work: Callable[[_core.Watch], Result],
    show: Callable[[Progress], object] | None = None,
    *,
    saves: bool = False,
) -> Result:
    """Any exception in the waiting thread stops the work, and is raised within a second.

    Args:
        saves: The work has results to put away, so it chooses for itself where it can stop.
    """
    wait(list(stragglers))
    watch = _core.Watch()
    pool = ThreadPoolExecutor(1)
    future = pool.submit(work, watch) if saves else pool.submit(watch.interruptibly, lambda: work(watch))
    try:
        pool.shutdown(wait=False)
        finished = False
        while not finished:
            finished = bool(wait([future], POLL_SECONDS).done)
            for message, warns in watch.take_messages():
                warn(message) if warns else print(message, file=sys.stderr, flush=True)
            if show is not None and (now := watch.take_progress()):
                show(Progress(int(now[0]), int(now[1]), now[2], now[3]))
    finally:
        watch.stop()
        stragglers.add(future)
        future.add_done_callback(stragglers.discard)
        wait([future], GRACE_SECONDS)
    return future.result()

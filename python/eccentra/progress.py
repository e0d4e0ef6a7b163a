"""How far a run has come, and the bar that shows it."""

from __future__ import annotations

import sys
import time
from dataclasses import dataclass

from . import _core

BAR_WIDTH = 30


@dataclass(frozen=True)
class Progress:
    analyses_done: int
    analyses: int
    share: float
    """Of the work, from 0 to 1; long records count for more."""
    share_resumed: float
    """What an earlier run had done."""


class ProgressBar:
    """Draws on standard error after the first half second: in place on a terminal or in a notebook, and as
    ever rarer lines in a log."""

    def __init__(self) -> None:
        self._start: float | None = None
        self._due = 0.5
        self._in_place = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._width = 0

    def __call__(self, progress: Progress) -> None:
        self._start = self._start or time.monotonic()
        elapsed = time.monotonic() - self._start
        gained = progress.share - progress.share_resumed
        if elapsed < self._due or gained <= 0:
            return
        self._due = elapsed + (0.2 if self._in_place else min(max(elapsed / 4, 2), 300))
        left = _core.readable_duration(elapsed * (1 - progress.share) / gained)
        bar = "#" * int(progress.share * BAR_WIDTH)
        line = f"[{bar:.<{BAR_WIDTH}}] {int(100 * progress.share):3}%  {left} left"
        if self._in_place:
            self._overwrite(line)
        else:
            print(line, file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._width:
            self._overwrite("")

    def _overwrite(self, line: str) -> None:
        print(f"\r{line:<{self._width}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self._width = len(line)

"""Times whole processes."""

import math
import os
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float
    output: str


def measure(*command: str | Path, env: dict[str, str] | None = None) -> Cost:
    with tempfile.NamedTemporaryFile("r") as usage:
        # A child of this process would count this process's memory as its own; GNU time's child does not.
        timed = ["time", "--format=%U %S %M", f"--output={usage.name}", *command]
        start = time.perf_counter()
        done = subprocess.run(
            timed, env=os.environ | (env or {}), capture_output=True, text=True, check=False
        )
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
        user, system, kilobytes = map(float, usage.read().split())
    return Cost(seconds, user + system, kilobytes * 1024 / 1e6, done.stdout)


def best_of(repeats: int, output: Path, *command: str | Path, env: dict[str, str] | None = None) -> Cost:
    """The quickest of several runs of a command that writes `output`."""
    costs = []
    for _ in range(repeats):
        output.unlink(missing_ok=True)
        costs.append(measure(*command, env=env))
    return min(costs)


def side_by_side(folder: Path, *command: str | Path) -> float:
    """The mean seconds of two copies of a `run` command that start together. They share nothing but the
    machine, so this shows how much a second core can give at best."""
    outputs = [folder / f"copy-{number}.h5" for number in (1, 2)]
    with ThreadPoolExecutor() as pool:
        costs = list(pool.map(lambda output: measure(*command, "-o", output), outputs))
    for output in outputs:
        output.unlink()
    return (costs[0].seconds + costs[1].seconds) / 2


def judge(name: str, value: float, form: str, *, least: float = -math.inf, most: float = math.inf) -> None:
    target = f"at least {least:{form}}" if most == math.inf else f"at most {most:{form}}"
    print(f"{'met   ' if least <= value <= most else 'MISSED'} {name}: {value:{form}} ({target})", flush=True)

"""OpenSeesPy's answers, which are stored in `opensees/` because it is slow. scripts/ask-opensees makes them.

Each answer is kept under a checksum of its question, so a test whose input has changed finds none, and fails.
"""

import dataclasses
import hashlib
import importlib
import json
import os
from pathlib import Path

import numpy as np

FOLDER = Path(__file__).with_name("opensees")
ASKING = "ECCENTRA_ASK_OPENSEES" in os.environ
CURE = "if the test's input was meant to change, run scripts/ask-opensees"


class LoadedOnUse:
    def __getattr__(self, name):
        return getattr(importlib.import_module("openseespy.opensees"), name)


ops = LoadedOnUse()


def plain(value, digits):
    """As JSON's types, with floats rounded."""
    if dataclasses.is_dataclass(value):
        value = dataclasses.asdict(value)
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: plain(item, digits) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item, digits) for item in value]
    return float(f"{value:.{digits}g}") if isinstance(value, float) else value


def checksum(question, inputs):
    """Seven digits count, since the last bits of a seeded input may depend on the processor."""
    total = hashlib.sha256(question.__name__.encode())
    for one in inputs:
        is_array = isinstance(one, np.ndarray)
        total.update(one.astype("<f4").tobytes() if is_array else json.dumps(plain(one, 7)).encode())
    return total.hexdigest()[:16]


class Answers:
    """Those of one test."""

    def __init__(self, test):
        self.path = FOLDER / f"{test.removeprefix('test_').replace('[', '-').rstrip(']')}.jsonl"
        lines = self.path.read_text().splitlines() if self.path.exists() and not ASKING else []
        self.entries = {entry["checksum"]: entry for entry in map(json.loads, lines)}

    def __call__(self, question, *inputs, within=1e-5, **found):
        """What `question(*inputs, **found)` returns, with lists for arrays.

        `found` has the numbers that come from the program. They differ by round-off between processors, so
        they are not in the checksum, but must be `within` that share of those that the answer was made with.
        """
        key = checksum(question, inputs)
        if ASKING and key not in self.entries:
            answer = question(*inputs, **found)
            self.entries[key] = {"checksum": key, "found": plain(found, 17), "answer": plain(answer, 9)}
        assert key in self.entries, f"{self.path.name} has no answer to this input; {CURE}"
        for name, value in found.items():
            then = self.entries[key]["found"][name]
            np.testing.assert_allclose(value, then, rtol=within, err_msg=f"{name} has moved; {CURE}")
        return self.entries[key]["answer"]

    def save(self):
        FOLDER.mkdir(exist_ok=True)
        lines = (json.dumps(entry, separators=(",", ":")) for entry in self.entries.values())
        self.path.write_text("".join(f"{line}\n" for line in lines))

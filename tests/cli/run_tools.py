"""Campaign files and running processes, for the tests of `run`."""

import json
import subprocess
import time

import h5py
import numpy as np

VARIABLES = ["flexible_edge", "stiff_edge", "translation", "twist"]

SMALL = {
    "eccentricity": "[0, 0.05, 0.3]",
    "frequency_ratio": "[0.7, 1, 1.6]",
    "period": "[0.3, 1.1]",
    "damping": "[0.02, 0.05]",
}


def write_campaign(path, records="synthetic = { count = 3, seed = 1 }", more="", **axes):
    grid = "".join(f"{name} = {value}\n" for name, value in (SMALL | axes).items())
    path.write_text(f'[model]\nkind = "disc"\n[grid]\n{grid}[records]\n{records}\n{more}\n')
    return path


def values(path):
    with h5py.File(path) as file:
        return {
            name: file[name][...]
            for name in [*file.attrs["outputs"].decode().split(), "spectral_displacement"]
        }


def assert_identical(path, expected):
    for name, found in values(path).items():
        assert found.tobytes() == expected[name].tobytes(), name


def contract_error(found, truth):
    found, truth = (np.stack([each[name] for name in VARIABLES]) for each in (found, truth))
    return np.max(np.abs(found - truth) / np.maximum(truth, 0.1 * truth.max(axis=0)))


def start(*command, **options):
    return subprocess.Popen([str(word) for word in command], stderr=subprocess.PIPE, text=True, **options)


def journals(output):
    return sorted(output.with_name(output.name + ".partial").glob("*.blocks"))


def wait_until(condition, process=None):
    """Returns whether the condition came true before the process ended."""
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        if process and process.poll() is not None:
            return False
        time.sleep(0.01)
    return True


def status(eccentra, output):
    return json.loads(eccentra("status", output, "--json").stdout)

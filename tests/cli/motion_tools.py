"""Shorthands for the tests of the commands that read records."""

import io
import json

import numpy as np


def info(eccentra, *arguments):
    return json.loads(eccentra("records", "info", "--json", *arguments).stdout)


def refusal(eccentra, *arguments):
    done = eccentra("records", "info", *arguments, expect=2)
    assert done.stdout == ""
    return done.stderr


def samples(eccentra, *arguments):
    """The acceleration [m/s2] of one channel."""
    text = eccentra("records", "convert", "-o", "-", *arguments).stdout
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1)[:, 1]


def spectra(eccentra, *arguments, periods):
    return json.loads(
        eccentra("spectrum", "--json", "--periods", ",".join(map(str, periods)), *arguments).stdout
    )


def save_series(path, values, dt):
    path.write_text(
        "time (s),acc (m/s2)\n" + "".join(f"{i * dt:.6f},{float(v)}\n" for i, v in enumerate(values))
    )
    return path


def shaking(seed, count=400):
    return np.random.default_rng(seed).normal(size=count) * np.hanning(count)

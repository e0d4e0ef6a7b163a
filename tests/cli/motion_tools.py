"""Shorthands for the tests of the commands that read records."""

import io
import json

import numpy as np

# FEMA P695's Table A-3: the far-field set's median spectral acceleration [g], by period [s].
TABLE_A3 = {
    0.25: 0.779,
    0.3: 0.775,
    0.5: 0.736,
    0.6: 0.602,
    1: 0.348,
    1.4: 0.256,
    2: 0.148,
    3: 0.080,
    4: 0.052,
    5: 0.041,
}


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

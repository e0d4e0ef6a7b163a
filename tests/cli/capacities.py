"""Lognormal fits by SciPy, and searches for collapse whose stored capacities a test can choose."""

import shutil

import h5py
import numpy as np
from scipy import optimize, stats

SEARCH = """
[model]
kind = "inelastic-plan"
{model}
[grid]
damping = {damping}
period = {period}
stability = 0.1
eccentricity = {eccentricity}
frequency_ratio = {frequency_ratio}
{grid}
[collapse]
{collapse}
[records]
{records}
"""
USUAL = {
    "model": "",
    "damping": 0.05,
    "period": [1.0, 0.5],
    "eccentricity": [0.3, 0.1],
    "frequency_ratio": [0.5, 1.2],
    "grid": "",
    "collapse": "curves = 4",
    "records": "synthetic = { count = 8, seed = 1, duration = 6 }",
}


def search(eccentra, folder, **changes):
    (folder / "search.toml").write_text(SEARCH.format(**USUAL | changes))
    eccentra("run", folder / "search.toml", "-o", folder / "search.h5")
    return folder / "search.h5"


def stored(file, *names):
    with h5py.File(file) as results:
        return [results[name][()] for name in names]


def at(file, name, building):
    """A variable of one building, under all its motions."""
    with h5py.File(file) as results:
        axes = results.attrs["grid_axes"].decode().split()
        place = [list(results[a]).index(building[a]) if a in building else slice(None) for a in axes]
        values = results[name][()]
    return values[(slice(None), *place[: values.ndim - 1])]


def replanted(file, target, **variables):
    """A copy with other values, each given for every record or for all at once."""
    shutil.copy(file, target)
    with h5py.File(target, "r+") as results:
        for name, values in variables.items():
            shape = results[name].shape
            results[name][...] = np.broadcast_to(np.reshape(values, (-1, *[1] * (len(shape) - 1))), shape)
    return target


def lognormal(values, collapsed=True, weights=1):
    """The median and the dispersion."""
    logs = np.log(values).ravel()
    collapsed, weights = (np.broadcast_to(given, np.shape(values)).ravel() for given in (collapsed, weights))
    if collapsed.all():
        return np.exp(np.average(logs, weights=weights)), np.sqrt(np.cov(logs, aweights=weights))

    def cost(guess):
        normal = stats.norm(guess[0], np.exp(guess[1]))
        return -np.sum(weights * np.where(collapsed, normal.logpdf(logs), normal.logsf(logs)))

    options = {"xatol": 1e-9, "fatol": 1e-12}
    best = optimize.minimize(cost, [logs.mean(), np.log(logs.std())], method="Nelder-Mead", options=options)
    return tuple(np.exp(best.x))

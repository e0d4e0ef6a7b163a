#!/usr/bin/env python3
"""Frames with hinges beside the quickest set-up found of OpenSeesPy or xara, at equal error and on one core.

Usage: frames.py PROGRAM

The error is the largest in any storey's peak drift at either edge, against the same program at finer steps.
If the peer is less accurate even at its finest step, the time at that step counts.
"""

import itertools
import multiprocessing
import os
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

import frames_peer as peer
import h5py
import numpy as np
from campaigns import convert_suite, read_ground, run_campaign
from frames_peer import Array, Setup
from processes import judge, measure

SUITE = "p695-far-field"
PAIRS = [("MUL279", "MUL009"), ("NIS000", "NIS090")]  # along y, and along x
YIELD_DISPLACEMENT = 0.035  # m
MODEL = f"""kind = "frame-building"
bays = {peer.BAYS}
components = 2
eccentric = "stiffness"
damping_model = "rayleigh"
stiffness_follows_strength = false
[output]
variables = ["flexible_drift", "stiff_drift", "flexible_ductility", "stiff_ductility"]"""
PLANS = {
    "eccentricity": [0.05, 0.1, peer.ECCENTRICITY, 0.3],
    "frequency_ratio": [0.8, 1, peer.FREQUENCY_RATIO, 1.4],
}
STEPS = [0.01, 0.005, 0.0025, 0.00125]  # s
SOLVERS = [
    ("BandSPD", "KrylovNewton"),
    ("BandSPD", "NewtonLineSearch"),
    ("UmfPack", "KrylovNewton"),
]

Pair = tuple[list[Array], float]


def ours(program: Path, folder: Path, files: str, storeys: int, tolerance: float) -> tuple[Array, float]:
    """The drifts as [building][storey][record][edge], and the seconds for each analysis."""
    share = storeys / peer.STOREYS
    axes = {"storeys": [storeys], "period": [peer.PERIOD * share], "damping": [peer.DAMPING]} | PLANS
    axes |= {"yield_displacement": [YIELD_DISPLACEMENT * share], "hardening": [peer.HARDENING]}
    seconds = run_campaign(program, folder / "frames.h5", MODEL, axes, files, tolerance)  # type: ignore[arg-type]
    with h5py.File(folder / "frames.h5") as file:
        order = [dimension[0].name for dimension in file["stiff_drift"].dims].index("/record")
        drifts = np.stack(
            [np.moveaxis(file[f"{edge}_drift"][...], order, -1) for edge in ("flexible", "stiff")], -1
        )
    drifts = drifts.reshape(16, storeys, -1, 2)
    return drifts, seconds / (16 * drifts.shape[2])


def silence() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)


def shaken(setup: Setup, pair: Pair, step: float) -> tuple[Array, float] | None:
    return peer.Building(setup, (2 * np.pi / peer.PERIOD) ** 2 * YIELD_DISPLACEMENT).drifts(*pair, step)


def theirs(setup: Setup, pair: Pair, step: float) -> tuple[Array, float] | None:
    """In a process of its own, since a set-up may crash."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), silence) as pool:
        try:
            return pool.submit(shaken, setup, pair, step).result(timeout=3600)
        except BrokenProcessPool:
            return None


def quickest_setup(pairs: list[Pair]) -> Setup:
    """On one strong second and a half, among those that get through the whole records."""
    grounds, dt = pairs[0]
    peak, half = int(np.abs(grounds[1]).argmax()), round(0.75 / dt)
    seconds = {}
    for program, element, solver in itertools.product(peer.PROGRAMS, ["force", "springs"], SOLVERS):
        setup = Setup(program, element, *solver)
        found = theirs(setup, ([ground[peak - half : peak + half] for ground in grounds], dt), STEPS[1])
        seconds[setup] = found[1] if found else np.inf
        print(f"{setup!s:<52}{1e3 * seconds[setup] * STEPS[1] / 1.5:.2f} ms a step", flush=True)
    ranked = sorted(seconds, key=seconds.__getitem__)
    return next(setup for setup in ranked if all(theirs(setup, pair, STEPS[0]) for pair in pairs))


def contest(program: Path, folder: Path, records: list[Path]) -> None:
    chosen = [[next(path for path in records if path.stem.endswith(name)) for name in two] for two in PAIRS]
    pairs = [
        ([np.array(read_ground(path)[1]) for path in two[::-1]], read_ground(two[0])[0]) for two in chosen
    ]
    files = '", "'.join(str(path) for two in chosen for path in two)
    fine, _ = ours(program, folder, files, peer.STOREYS, 3e-4)
    usual, seconds = min(
        (ours(program, folder, files, peer.STOREYS, 0.01) for _ in range(3)), key=lambda run: run[1]
    )
    error = np.abs(usual / fine - 1).max((1, 3)).mean()
    print(f"eccentra: {1e3 * seconds:.2f} ms an analysis, with an error of {error:.2%}", flush=True)

    setup = quickest_setup(pairs)
    runs = [[theirs(setup, pair, step) or sys.exit(f"{setup} failed") for pair in pairs] for step in STEPS]
    drifts = np.array([[found for found, _ in both] for both in runs])
    times = np.array([[taken for _, taken in both] for both in runs]).mean(1)
    limit = drifts[-1] + (drifts[-1] - drifts[-2]) / 3  # Newmark's error falls with the square of the step
    errors = np.abs(drifts / limit - 1).max((2, 3)).mean(1)
    for step, taken, own in zip(STEPS, times, errors, strict=True):
        print(
            f"{setup} at {1e3 * step:g} ms: {taken:.1f} s, error {own:.2%}, {taken / seconds:,.0f} times ours"
        )
    apart = np.abs(fine[10].transpose(1, 2, 0) / limit - 1).max()
    print(f"The two differ by {apart:.1%}; they damp differently after yield")
    order = np.argsort(errors)
    equal = np.exp(np.interp(np.log(error), np.log(errors[order]), np.log(times[order])))
    judge("six storeys of frames, over the peer at equal error", equal / seconds, ",.0f", least=3000)


def growth(program: Path, folder: Path) -> None:
    each = {}
    for storeys in (3, 6, 12, 20):
        seconds = ours(program, folder, str(folder / "records/*.csv"), storeys, 0.01)[1]
        members = 6 * (2 * peer.BAYS + 1) * storeys
        each[storeys] = seconds / members
        print(
            f"{storeys:>2} storeys, {members} members: {1e3 * seconds:.1f} ms",
            flush=True,
        )
    judge("cost of a member at 20 storeys, over that at 6", each[20] / each[6], ".2f", most=1.5)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        given = Path(sys.argv[1]).resolve()
        measure(given, "records", "fetch", SUITE)
        suite = convert_suite(given, SUITE, Path(name))
        growth(given, Path(name))
        contest(given, Path(name), suite)

"""Linear structures integrated directly in state space, as a reference for the modal engine."""

import numpy as np
import scipy.linalg
import scipy.signal

DT = 0.01
G = 9.80665


def ground_motion(seed, samples=500, smoothing=7):
    """Enveloped, smoothed noise [m/s2] that starts and ends at zero."""
    noise = np.convolve(np.random.default_rng(seed).normal(size=samples), np.hanning(smoothing), "same")
    return noise * np.sin(np.linspace(0, np.pi, samples)) ** 2


def displacements(mass, stiffness, damping, influence, ground, substeps=10, rest=6.0):
    """[time][unknown], for accelerations [component][sample] along the columns of `influence`."""
    squares, shapes = scipy.linalg.eigh(stiffness, mass)
    viscous = mass @ shapes @ np.diag(2 * damping * np.sqrt(squares)) @ shapes.T @ mass
    size = len(mass)
    system = (
        np.block(
            [
                [np.zeros((size, size)), np.eye(size)],
                [-np.linalg.solve(mass, np.hstack([stiffness, viscous]))],
            ]
        ),
        np.vstack([np.zeros_like(influence), -influence]),
        np.eye(size, 2 * size),
        np.zeros_like(influence),
    )
    samples = np.arange(len(ground[0])) * DT
    time = np.arange(round((samples[-1] + rest) / DT) * substeps) * DT / substeps
    inputs = np.stack([np.interp(time, samples, component, right=0) for component in ground], axis=1)
    return scipy.signal.lsim(system, inputs, time)[1].reshape(len(time), size)


def peak(series):
    return np.abs(series).max(axis=0)

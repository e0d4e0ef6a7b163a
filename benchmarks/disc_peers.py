"""The disc as people solve it with other tools: at the record's own step, with peaks read at the samples.

Each peer takes a record [m/s2], its step and a disc, and returns the four peaks in the stored order.
"""

import tempfile
from collections.abc import Callable
from typing import NamedTuple

import numba
import numpy as np
import openseespy.opensees as ops
import sdof
from numpy.typing import NDArray
from scipy import fft, signal

Array = NDArray[np.float64]

# From the translation and the twist to the flexible edge, the stiff edge and those two themselves.
OUTPUTS = np.array([[1.0, 1.0], [1.0, -1.0], [1.0, 0.0], [0.0, 1.0]])


class Disc(NamedTuple):
    damping: float
    period: float
    eccentricity: float
    ratio: float
    frequencies: Array
    weights: Array  # [output][mode]


Peer = Callable[[Array, float, Disc], Array]


def make_disc(damping: float, period: float, eccentricity: float, ratio: float) -> Disc:
    mass = np.array([[1, eccentricity], [eccentricity, 0.5]])
    stiffness = (2 * np.pi / period) ** 2 * np.diag([1, ratio**2 / 2])
    squares, shapes = np.linalg.eig(np.linalg.solve(mass, stiffness))
    weights = OUTPUTS @ shapes * np.linalg.solve(shapes, [1.0, 0.0])
    return Disc(damping, period, eccentricity, ratio, np.sqrt(squares), weights)


def peaks_of(histories: Array) -> Array:
    peaks: Array = np.abs(histories).max(axis=1)
    return peaks


def exact_filters(dt: float, disc: Disc) -> tuple[Array, Array]:
    """Each mode's piecewise-exact recurrence, as the numerator and denominator of a digital filter."""
    pole = disc.frequencies * (-disc.damping + 1j * np.sqrt(1 - disc.damping**2))
    turn = np.exp(pole * dt)
    by_end = (turn - 1 - pole * dt) / (pole**2 * dt)
    by_start = (turn - 1) / pole - by_end
    numerator = -np.array([by_end, by_start - by_end * turn.conj(), -by_start * turn.conj()]).imag / pole.imag
    return numerator.T, np.array([np.ones(2), -2 * turn.real, np.abs(turn) ** 2]).T


def by_lfilter(record: Array, dt: float, disc: Disc) -> Array:
    modes = [signal.lfilter(b, a, record) for b, a in zip(*exact_filters(dt, disc), strict=True)]
    return peaks_of(disc.weights @ np.array(modes))


def filter_loop(record: Array, b: Array, a: Array, weights: Array) -> Array:
    peaks = np.zeros(4)
    u1 = u2 = v1 = v2 = 0.0
    for ground in record:
        u = b[0, 0] * ground + u1
        u1, u2 = b[0, 1] * ground - a[0, 1] * u + u2, b[0, 2] * ground - a[0, 2] * u
        v = b[1, 0] * ground + v1
        v1, v2 = b[1, 1] * ground - a[1, 1] * v + v2, b[1, 2] * ground - a[1, 2] * v
        for k in range(4):
            peaks[k] = max(peaks[k], abs(weights[k, 0] * u + weights[k, 1] * v))
    return peaks


compiled_loop: Callable[[Array, Array, Array, Array], Array] = numba.njit(fastmath=True)(filter_loop)


def by_numba(record: Array, dt: float, disc: Disc) -> Array:
    return compiled_loop(record, *exact_filters(dt, disc), disc.weights)


class ByFft:
    """Keeps a record's transform for all its systems. Zeros double its length, against wrap-around."""

    def __init__(self) -> None:
        self.record: Array | None = None

    def __call__(self, record: Array, dt: float, disc: Disc) -> Array:
        if record is not self.record:
            self.record = record
            self.length = fft.next_fast_len(2 * len(record), real=True)
            self.load = -fft.rfft(record, self.length)
            self.omega = 2 * np.pi * fft.rfftfreq(self.length, dt)
        own = disc.frequencies[:, None]
        modes = self.load / (own**2 - self.omega**2 + 2j * disc.damping * own * self.omega)
        return peaks_of(disc.weights @ fft.irfft(modes, self.length))


def by_sdof(record: Array, dt: float, disc: Disc) -> Array:
    modes = [sdof.integrate(-record, dt, own**2, 2 * disc.damping * own, 1.0)[0] for own in disc.frequencies]
    return peaks_of(disc.weights @ np.array(modes))


def by_opensees(record: Array, dt: float, disc: Disc) -> Array:
    """One fibre section: its axial strain is the mass centre's displacement, and its curvature the twist."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, "-mass", 1.0, 0.0, 0.5 - disc.eccentricity**2)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, 0)
    ops.uniaxialMaterial("Elastic", 1, (2 * np.pi / disc.period) ** 2)
    ops.section("Fiber", 1, "-noCentroid")
    for side in (-1, 1):
        ops.fiber(disc.eccentricity + side * disc.ratio / 2**0.5, 0.0, 0.5, 1)
    ops.element("zeroLengthSection", 1, 1, 2, 1, "-doRayleigh", 1)
    low, high = disc.frequencies
    ops.rayleigh(2 * disc.damping * low * high / (low + high), 0.0, 2 * disc.damping / (low + high), 0.0)
    ops.timeSeries("Path", 1, "-dt", dt, "-values", *record)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandSPD")
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    with tempfile.NamedTemporaryFile() as file:
        ops.recorder("Node", "-binary", file.name, "-node", 2, "-dof", 1, 3, "disp")
        ops.analyze(len(record), dt)
        ops.wipe()
        rows = np.fromfile(file.name, dtype=[("values", "f8", 2), ("line_end", "u1")])
    centre, twist = rows["values"].T
    return peaks_of(OUTPUTS @ np.array([centre - disc.eccentricity * twist, twist]))


# Each with the number of systems that it solves under every record.
PEERS: dict[str, tuple[Peer, int]] = {
    "scipy lfilter script": (by_lfilter, 200),
    "numba loop": (by_numba, 200),
    "scipy FFT script": (ByFft(), 200),
    "sdof": (by_sdof, 200),
    "OpenSeesPy": (by_opensees, 8),
}

"""Results files with chosen contents, written with h5py from the format's documentation."""

from dataclasses import dataclass, field
from pathlib import Path

import h5py
import numpy as np

SIGN = {"flexible": 1, "stiff": -1}


@dataclass
class Planted:
    """A grid, and each edge's effective eccentricity as [record, damping, period, e_r, R_f]."""

    eccentricity: np.ndarray = field(default_factory=lambda: np.arange(1, 9) * 0.05)
    frequency_ratio: np.ndarray = field(default_factory=lambda: np.linspace(0.6, 2.0, 8))
    period: np.ndarray = field(default_factory=lambda: np.array([0.2, 0.5, 1.0, 2.0]))
    damping: np.ndarray = field(default_factory=lambda: np.array([0.05]))
    names: list[str] = field(default_factory=lambda: [f"motion-{i}" for i in range(6)])
    groups: list[str] | None = None
    effective: dict[str, np.ndarray] = field(default_factory=dict)
    metadata: dict = field(default_factory=dict)

    @property
    def axes(self):
        return {
            name: getattr(self, name) for name in ("damping", "period", "eccentricity", "frequency_ratio")
        }

    @property
    def shape(self):
        return (len(self.names), *map(len, self.axes.values()))

    def randomise(self, seed=1):
        """Scatter about a curve, of which part is shared by all the periods of a record."""
        random = np.random.default_rng(seed)
        e = self.eccentricity[:, None]
        for edge, size in (("flexible", e * (2 - 2 * e)), ("stiff", -0.3 * e)):
            of_record = random.uniform(0.6, 1.2, (len(self.names), 1, 1, 1, 1))
            self.effective[edge] = size * of_record * random.uniform(0.7, 1.3, self.shape)
        return self

    def plant(self, flexible, stiff=0.0):
        """Gives every sample the same value, so that the envelope is exactly that."""
        self.effective = {
            "flexible": np.broadcast_to(flexible, self.shape).copy(),
            "stiff": np.broadcast_to(stiff, self.shape).copy(),
        }
        return self

    def ratio(self, edge):
        return 1 + SIGN[edge] * 2 * self.effective[edge] / self.frequency_ratio**2

    def write(self, path: Path):
        count = len(self.names)
        spectrum = np.random.default_rng(0).uniform(0.01, 0.2, self.shape[:3])
        with h5py.File(path, "w") as file:
            texts = {
                "format": "eccentra results",
                "program_version": "0",
                "model": "disc",
                "grid_axes": " ".join(self.axes),
                "outputs": " ".join(f"{edge}_edge" for edge in self.effective),
                "backend": "none",
                "method": "exact",
                "interpolation": "linear",
                "precision": "double",
                "campaign_path": "none",
                "campaign_text": "# </pre><script>planted</script>",
            }
            file.attrs.update({key: np.bytes_(text) for key, text in texts.items()})
            file.attrs.update(format_version=1, tolerance=1e-6, beta=0.25, gamma=0.5)
            for name, values in self.axes.items():
                file[name] = values
            for edge in self.effective:
                file[f"{edge}_edge"] = self.ratio(edge) * spectrum[..., None, None]
            file["spectral_displacement"] = spectrum
            columns = {"record": self.names, "record_source": self.names, "record_processing": [""] * count}
            for name, words in (columns | {"record_group": self.groups or self.names}).items():
                file.create_dataset(name, data=words, dtype=h5py.string_dtype())
            for name, value in {
                "synthetic": 0,
                "checksum": 1,
                "dt": 0.01,
                "samples": 100,
                "pga": 3.0,
            }.items():
                file[f"record_{name}"] = np.full(count, value)
            for name, values in self.metadata.items():
                kind = h5py.string_dtype() if isinstance(values, list) else None
                file.create_dataset(f"record_{name}", data=values, dtype=kind)
            for name in file:
                file[name].attrs["long_name"] = np.bytes_(name)
        return path


def demand(samples, edge="flexible", sigmas=1, pooling="pooled"):
    """Mean ± kσ in each cell, of samples given as [record, period, e_r, R_f]."""
    flat = pool(samples, pooling)
    return flat.mean(0) + SIGN[edge] * sigmas * flat.std(0, ddof=1)


def pool(samples, pooling):
    return samples.reshape(-1, *samples.shape[2:]) if pooling == "pooled" else samples.mean(1)

"""Work whose time should grow in proportion to its size: pushovers, and lists of one archive's members."""

import sys
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

import last_release
import numpy as np
from processes import judge, measure

Arguments = list[str | Path]

STOREY = """
[[storey]]
height = 3.5
mass = 2e5
plan = {{ x = [-10, 10], y = [-10, 10] }}
element = [
  {{ position = {places}, angle = 90, stiffness = {stiffness}, strength = {strength}, hardening = 0.05 }},
  {{ position = [[0, -10], [0, 10]], angle = 0, stiffness = {stiffness} }},
]
"""


def pushover(folder: Path, storeys: int) -> Arguments:
    """Eight springs a storey, with strengths that follow the shear, so that nearly all of them yield."""
    random = np.random.default_rng(1)
    places = [[float(x), 0] for x in np.linspace(-10, 10, 8)]
    strengths = [2e4 * (storeys - s) * (storeys + s + 1) / storeys for s in range(storeys)]
    (folder / "b.toml").write_text(
        "".join(
            STOREY.format(
                places=places,
                stiffness=2e9 * random.uniform(0.9, 1.1),
                strength=strength * random.uniform(0.98, 1.02),
            )
            for strength in strengths
        )
    )
    return ["building", "pushover", folder / "b.toml", "--eccentricity", "0.05"]


def listed(folder: Path, members: int) -> Arguments:
    random = np.random.default_rng(1)
    with zipfile.ZipFile(folder / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for n in range(members):
            archive.writestr(f"{n}.txt", "\n".join(f"{a:.6f}" for a in random.normal(size=8000)))
    rows = "".join(f"a.zip/{n}.txt,m/s2,0.005\n" for n in range(members))
    (folder / "list.csv").write_text("file,units,dt\n" + rows)
    return ["records", "info", "--list", folder / "list.csv"]


def compare(name: str, make: Callable[[Path, int], Arguments], size: int, now: Path, before: Path) -> None:
    """At a size and at four times that; the last release runs only the smaller."""
    with tempfile.TemporaryDirectory() as folder:
        arguments = make(Path(folder), size)
        earlier = measure(before, *arguments).seconds
        small = min(measure(now, *arguments).seconds for _ in range(3))
        arguments = make(Path(folder), 4 * size)
        large = min(measure(now, *arguments).seconds for _ in range(3))
    print(f"{name}: {small:.3f} s for {size} (a40ea14: {earlier:.2f} s), and {large:.3f} s for {4 * size}")
    judge("growth", large / small, ".1f", most=6)


def main(program: Path) -> None:
    before = last_release.build() / "eccentra"
    compare("Storeys pushed over", pushover, 50, program, before)
    compare("Members of a zip in a list", listed, 300, program, before)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())

#!/usr/bin/env python3
"""Designed to the same rules, do frames and shear storeys agree on which edge suffers, and on the cheapest
safe rule? docs/studies/frames.md has the answer.

Usage: frames-or-springs.py FOLDER     with the eccentra package; it resumes if it is stopped
"""

from __future__ import annotations

import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

import eccentra
import matplotlib.pyplot as plt

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STRUCTURES: dict[str, tuple[str, dict[str, float]]] = {
    "shear storeys": ("inelastic-building", {}),
    "frames, weak columns": ("frame-building", {"column_beam_strength": 0.7}),
    "frames, strong columns": ("frame-building", {"column_beam_strength": 1.5}),
    "the same, 40% by gravity": ("frame-building", {"column_beam_strength": 1.5, "gravity_share": 0.4}),
}
DESIGNS: dict[str, dict[str, Any]] = {
    "statics alone": {"formula": "e", "stiff_formula": "e"},
    "Eurocode 8": {"provision": "eurocode-8", "accidental": True},
}
EDGES = {"flexible": "-", "stiff": "--"}
RULE = {"formula": "e", "stiff_formula": "e", "accidental": "p"}


def campaign(structure: str, design: dict[str, Any], eccentricities: list[float]) -> dict[str, Any]:
    kind, axes = STRUCTURES[structure]
    grid = {"storeys": 4, "period": 0.8, "damping": 0.05, "strength_reduction": 4, "hardening": 0.03}
    return {
        "model": {"kind": kind, "components": 2} | design,
        "grid": grid
        | axes
        | {"eccentricity": eccentricities, "frequency_ratio": [1, 1.3], "cross_strength": 1},
        "records": {"suite": "p695-far-field"},
        "output": {"variables": [f"{name}_ductility" for name in (*EDGES, "symmetric")] + ["strength_ratio"]},
    }


def draw_ductility(panel: Axes, folder: Path, eccentric: str, design: str) -> None:
    """Each edge's largest ductility in any storey, over the symmetric building's."""
    for number, structure in enumerate(STRUCTURES):
        file = folder / f"{eccentric}, {design}, {structure}.h5"
        if not file.exists():
            model = DESIGNS[design] | {"eccentric": eccentric}
            eccentra.run(campaign(structure, model, [0, 0.1, 0.2, 0.3, 0.4]), file, progress=False)
        results = eccentra.open(file).squeeze().max("storey")
        line = f"{eccentric:<11}{design:<15}{structure:<27}"
        for edge, dashes in EDGES.items():
            ratio = (results[f"{edge}_ductility"] / results["symmetric_ductility"]).mean(
                ["record", "frequency_ratio"]
            )
            panel.plot(ratio["eccentricity"], ratio, f"C{number}{dashes}", label=f"{structure}: {edge} edge")
            line += f"{edge} {float(ratio[-1]):<7.2f}"
        print(line, flush=True)
    panel.axhline(1, color="black", lw=0.6)
    panel.set(title=f"eccentric {eccentric}: {design}", xlabel="Eccentricity [half-widths]")


def draw_rules(panel: Axes, folder: Path, eccentric: str) -> None:
    for number, structure in enumerate(STRUCTURES):
        trial = campaign(structure, RULE | {"eccentric": eccentric}, [0.1, 0.2, 0.3])
        print(f"== eccentric {eccentric}: {structure}")
        rule = eccentra.calibrate(
            trial,
            free={"p": (0, 0.2)},
            sigmas=0,
            allow=0.1,
            beside=["eurocode-8"],
            work=folder,
            progress=False,
        )
        print(rule, flush=True)
        share = f" {100 * rule['coefficients']['p']:.1f}% of the width"
        panel.barh(number, 100 * (rule["cost"] - 1), color=f"C{number}")
        panel.annotate(share, (100 * (rule["cost"] - 1), number), va="center", fontsize=8)
    panel.margins(x=0.5)
    panel.invert_yaxis()
    panel.set(title="the cheapest safe accidental eccentricity", xlabel="Strength added [%]", yticks=[])


def main(folder: Path) -> None:
    warnings.filterwarnings("ignore", ".*give no bearings")
    folder.mkdir(parents=True, exist_ok=True)
    figure, panels = plt.subplots(2, len(DESIGNS) + 1, figsize=(12, 7), layout="constrained")
    for row, eccentric in zip(panels, ["mass", "stiffness"], strict=True):
        for panel, design in zip(row, DESIGNS, strict=False):
            draw_ductility(panel, folder, eccentric, design)
            panel.grid(alpha=0.3)
        row[0].set_ylabel("Ductility over the symmetric building's")
        draw_rules(row[-1], folder / "trials", eccentric)
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4, fontsize=8)
    figure.savefig(folder / "frames.png", dpi=100)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))

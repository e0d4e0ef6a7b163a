#!/usr/bin/env python3
"""How much accidental eccentricity do its causes call for, and what is the cheapest rule that loses no
collapse intensity? docs/studies/accidental-torsion.md has the answer.

Usage: accidental-torsion.py FOLDER     with the eccentra package; it resumes if it is stopped
"""

from __future__ import annotations

import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import eccentra
import matplotlib.pyplot as plt
import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes

RECORDS = {"suite": "p695-far-field"}
WAVE_SPEED = 2000  # m/s
MASS, STIFFNESS, STRENGTH = 0.03, 0.14, 0.1
CAUSES = {  # whether each of the wave, the mass and the stiffness acts
    "wave": (1, 0, 0),
    "mass position": (0, 1, 0),
    "stiffness": (0, 0, 1),
    "all three": (1, 1, 1),
}


class Plan(NamedTuple):
    name: str
    width: float  # m, across the shaking
    aspect_ratio: float
    components: int  # with one, the elements act one way only

    def campaign(
        self, kind: str, grid: dict[str, Any], model: dict[str, Any], **tables: object
    ) -> dict[str, Any]:
        return {
            "model": {"kind": kind, "eccentric": "stiffness", "components": self.components} | model,
            "grid": {"damping": 0.05, "aspect_ratio": self.aspect_ratio} | grid,
            "records": RECORDS,
            **tables,
        }

    @property
    def slenderness(self) -> float:
        """(b/r)^2, where r is the radius of gyration."""
        return 12 / (1 + self.aspect_ratio**2)


PLANS = [
    Plan("square, both ways", 30, 1, 2),
    Plan("long, both ways", 60, 0.25, 2),
    Plan("square, one way", 30, 1, 1),
    Plan("long, one way", 60, 0.25, 1),
]


def elastic_covers(plan: Plan, file: Path) -> tuple[list[float], dict[str, dict[str, Any]]]:
    """The frequency ratios, and what `fit` gives for each cause."""
    grid = {
        "period": [0.25, 0.5, 1, 2],
        "eccentricity": 0,
        "frequency_ratio": {"from": 0.6, "to": 2, "step": 0.05},
        "transit_time": [0, plan.width / WAVE_SPEED],
        "mass_scatter": [0, MASS],
        "stiffness_scatter": [0, STIFFNESS],
    }
    scatter = {"realisations": 40, "keep_totals": True}
    if not file.exists():
        eccentra.run(plan.campaign("plan", grid, {}, uncertainty=scatter), file, progress=False)
    fit = eccentra.fit(file)
    axes = ("transit_time", "mass_scatter", "stiffness_scatter")
    covers = {tuple(int(one[axis] > 0) for axis in axes): one for one in fit["accidental"]}
    found = {cause: covers[acting] for cause, acting in CAUSES.items()}
    found["all three, mean"] = eccentra.fit(file, sigmas=0)["accidental"][-1]
    return fit["frequency_ratio"], found


def cheapest_rule(plan: Plan, folder: Path) -> eccentra.Findings:
    grid = {
        "period": 1,
        "eccentricity": [0, 0.2, 0.4],
        "frequency_ratio": [0.7, 1, 1.4],
        "transit_time": plan.width / WAVE_SPEED,
        "stability": 0.04,
        "hardening": 0.03,
        "capping_ductility": 4,
        "post_capping": 12,
        "energy_capacity": 150,
    } | ({"cross_strength": 1} if plan.components == 2 else {})
    model = {"hysteresis": "imk-peak-oriented", "formula": "e", "stiff_formula": "e", "accidental": "p"}
    scatter = {"realisations": 20, "mass_position": MASS, "stiffness": STIFFNESS, "strength": STRENGTH}
    campaign = plan.campaign(
        "inelastic-plan", grid, model, uncertainty=scatter | {"keep_totals": True}, collapse={}
    )
    return eccentra.calibrate(
        campaign,
        free={"p": (0, 0.16)},
        beside=["eurocode-8", "asce-7-22", "canada-2020"],
        work=folder,
        progress=False,
    )


def draw_covers(panel: Axes, plan: Plan, ratios: list[float], covers: dict[str, dict[str, Any]]) -> None:
    for cause, cover in covers.items():
        style = {"all three": "k-", "all three, mean": "k:"}.get(cause, "-")
        panel.plot(ratios, 100 * np.array(cover["eccentricities"]), style, label=cause)
    # De la Llera and Chopra's envelope of the edge's displacement, as the eccentricity that gives it.
    omega = np.array(ratios)
    rise = 0.0475 * plan.slenderness * np.clip((1.8 - omega) / 0.8, 0, 1)
    panel.plot(omega, 100 * 2 * rise * omega**2 / plan.slenderness, "C3--", label="De la Llera and Chopra")
    panel.axhline(5, color="grey", lw=0.8, label="the codes' 5%")
    panel.set(title=plan.name, xlabel="Frequency ratio $R_f$")


def draw_rule(panel: Axes, rule: eccentra.Findings) -> None:
    tried = sorted((one["cost"], 100 * one["worst"]) for one in rule["others"])
    panel.plot(*zip(*tried, strict=True), ".-", color="grey", label="other accidental eccentricities")
    panel.plot(rule["cost"], 100 * rule["worst"], "k*", ms=12, label="the cheapest safe one")
    for code, mark in zip(rule["codes"], "os^", strict=True):
        panel.plot(code["cost"], 100 * code["worst"], mark, label=code["name"])
    panel.axhline(0, color="black", lw=0.6)
    panel.set(title=f"{100 * rule['coefficients']['p']:.1f}% of the width", xlabel="Mean strength ratio")


def main(folder: Path) -> None:
    warnings.filterwarnings("ignore", ".*give no bearings")
    folder.mkdir(parents=True, exist_ok=True)
    figure, panels = plt.subplots(2, len(PLANS), figsize=(13, 6.4), sharey="row", layout="constrained")
    for number, plan in enumerate(PLANS):
        ratios, covers = elastic_covers(plan, folder / f"elastic-{number + 1}.h5")
        print(f"== {plan.name}")
        for cause, cover in covers.items():
            low, high = cover["eccentricity_interval"]
            place = cover["critical_frequency_ratio"]
            print(f"{cause:<16}{cover['eccentricity']:.3f} ({low:.3f} to {high:.3f}) at R_f = {place:g}")
        rule = cheapest_rule(plan, folder / "trials")
        print(rule, flush=True)
        draw_covers(panels[0, number], plan, ratios, covers)
        draw_rule(panels[1, number], rule)
    for row, label in zip(
        panels,
        ["Accidental eccentricity\n[% of the width]", "Worst loss of collapse\nintensity [%]"],
        strict=True,
    ):
        row[0].set_ylabel(label)
        row[-1].legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize=8)
        for panel in row:
            panel.grid(alpha=0.3)
    figure.savefig(folder / "accidental-torsion.png", dpi=100)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))

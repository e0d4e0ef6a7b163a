#!/usr/bin/env python3
"""Designs the buildings of collapse.toml to three rules, with and without accidental eccentricity, and draws
the collapse intensity that each keeps.

Usage: compare-collapse.py FOLDER     with `eccentra` on the PATH, and matplotlib installed
"""

import json
import re
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt

# Chandler and Hutchinson give no accidental part, so theirs gets the usual 5% of the width.
RULES = {
    "ASCE 7-22": ('provision = "asce-7-22"', "accidental = true"),
    "Eurocode 8": ('provision = "eurocode-8"', "accidental = true"),
    "Chandler and Hutchinson": ('formula = "e*(2.6 - 1.8*e)"', "accidental = 0.05"),
}


def buildings_under(design: str, results: Path) -> list[dict[str, float]]:
    text = Path(__file__).with_name("collapse.toml").read_text().replace("curves = true\n", "")
    results.with_suffix(".toml").write_text(re.sub(r"provision = .*\naccidental = .*", design, text))
    if not results.exists():
        subprocess.run(["eccentra", "run", results.with_suffix(".toml"), "-o", results], check=True)
    command = ["eccentra", "fragility", str(results), "--json"]
    found: list[dict[str, float]] = json.loads(subprocess.check_output(command))["buildings"]
    return found


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    figure, panels = plt.subplots(1, len(RULES), figsize=(11, 3.8), sharey=True, layout="constrained")
    print("rule                     accidental   strength  lowest ratio      interval  mass as designed")
    for panel, (rule, (design, accidental)) in zip(panels, RULES.items(), strict=True):
        for word, lines, dashes in [("with", f"{design}\n{accidental}", "-"), ("without", design, "--")]:
            buildings = buildings_under(lines, folder / f"{rule.split()[0].lower()}-{word}.h5")
            worst = min(buildings, key=lambda one: one["capacity_ratio"])
            centred = min(one["capacity_ratio"] for one in buildings if one["mass_shift"] == 0)
            strength = sum(one["strength_ratio"] for one in buildings) / len(buildings)
            interval = "{:.2f} to {:.2f}".format(*worst["capacity_ratio_interval"])  # type: ignore[misc]
            print(
                f"{rule:<25}{word:<12}{strength:>9.2f}{worst['capacity_ratio']:>14.2f}{interval:>14}{centred:>18.2f}"
            )
            for colour, ratio in enumerate(sorted({one["frequency_ratio"] for one in buildings})):
                lowest: dict[float, float] = {}
                for one in buildings:
                    if one["frequency_ratio"] == ratio:
                        lowest[one["eccentricity"]] = min(
                            one["capacity_ratio"], lowest.get(one["eccentricity"], 1e9)
                        )
                label = f"$R_f$ = {ratio:g}, {word} accidental"
                panel.plot(
                    list(lowest),
                    list(lowest.values()),
                    dashes,
                    color=f"C{colour}",
                    marker="o",
                    ms=3,
                    label=label,
                )
        panel.axhline(1, color="black", lw=0.6)
        panel.set(title=rule, xlabel="Eccentricity $e_r$")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("Median collapse intensity\nover the symmetric building's")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center", fontsize=8)
    figure.savefig(folder / "collapse.png", dpi=110)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))

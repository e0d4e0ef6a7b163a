#!/usr/bin/env python3
"""Towers beside the last release, on one core and under FEMA P695's far-field records.

Usage: towers.py PROGRAM
"""

import sys
import tempfile
from pathlib import Path

import last_release
from processes import judge, measure

SUITE = "p695-far-field"
PLANS = "eccentricity = [0.05, 0.1, 0.2, 0.3]\nfrequency_ratio = [0.8, 1.0, 1.2, 1.4]\n"
ONE_STOREY = """kind = "inelastic-plan"
[grid]
period = { from = 0.2, to = 2, count = 10 }
strength_reduction = [1, 2, 4, 6]
eccentricity = [0.05, 0.1, 0.2, 0.3, 0.4]
frequency_ratio = { from = 0.6, to = 2, count = 8 }
"""
ELASTIC = f'kind = "building"\n[grid]\nstoreys = 24\nperiod = [1.9, 2.4, 2.9]\n{PLANS}'
# An L-shaped floor: each element's place, angle, stiffness [N/m] and strength [N] in the ground storey.
ELEMENTS = [
    ([0, 12], 90, 4e8, 3.6e6),
    ([15, 0], 0, 2.5e8, 2.4e6),
    ([6, 24], 0, 2.5e8, 2.4e6),
    *(([x, y], angle, 8e7, 1.3e6) for x, y, angle in [(12, 12, 90), (21, 6, 90), (30, 6, 90), (15, 12, 0)]),
]
IMK = 'hysteresis = "imk-peak-oriented"\ncapping_ductility = 6\npost_capping = 15\n'


def yielding(storeys: int, damping: str = "modal") -> str:
    model = f'kind = "inelastic-building"\ndamping_model = "{damping}"\n'
    grid = f"storeys = {storeys}\nperiod = {storeys / 10}\nstrength_reduction = 4\nhardening = 0.03\n"
    return f"{model}[grid]\n{grid}{PLANS}"


def six_storeys(rule: str, rigid: int = 0) -> str:
    """The storey of that number stays elastic, and is 10,000 times as stiff."""
    text = "[building]\np_delta = true\ncollapse_drift = 0.06\n"
    for number in range(1, 7):
        text += "[[storey]]\nheight = 3.5\nmass = 5e5\nmass_centre = [12.4, 9.4]\nradius_of_gyration = 10.7\n"
        text += "plan = { x = [0, 30], y = [0, 24] }\n"
        for place, angle, stiffness, strength in ELEMENTS:
            factor = (1.1 - number / 10) * (1e4 if number == rigid else 1)
            text += (
                f"[[storey.element]]\nposition = {place}\nangle = {angle}\nstiffness = {factor * stiffness}\n"
            )
            if number != rigid:
                text += f"strength = {strength * (1 - number * (number - 1) / 42)}\nhardening = 0.03\n{rule}"
    return text


def seconds(repeats: int, *command: str | Path) -> float:
    return min(measure("taskset", "-c", "0", *command).processor_seconds for _ in range(repeats))


def main(program: Path, before: Path, folder: Path) -> None:
    measure(program, "records", "fetch", SUITE)
    file = folder / "input.toml"
    campaigns = [  # with the analyses under each record, and the speed wanted over the last release's
        ("one yielding storey", ONE_STOREY, 1600, 1.2),
        ("3 yielding storeys", yielding(3), 16, 1),
        ("6 yielding storeys", yielding(6), 16, 1),
        ("12 yielding storeys", yielding(12), 16, 3),
        ("24 yielding storeys", yielding(24), 16, 3),
        ("40 yielding storeys", yielding(40), 16, 10),
        ("12 with Rayleigh damping", yielding(12, "rayleigh"), 16, 3),
        ("40 with Rayleigh damping", yielding(40, "rayleigh"), 16, 10),
        ("24 elastic storeys", ELASTIC, 48, 1.5),
    ]
    for title, text, count, least in campaigns:
        file.write_text(f'[model]\n{text}damping = 0.05\n[records]\nsuite = "{SUITE}"\n')
        run: list[str | Path] = ["run", file, "-o", folder / "results.h5", "--force", "--backend", "cpu"]
        now, then = seconds(3, program, *run), seconds(1 if least > 3 else 3, before, *run)
        judge(f"{title}, {1e3 * now / (44 * count):.3g} ms an analysis", then / now, ".1f", least=least)

    def history(one: Path, text: str) -> float:
        file.write_text(text)
        return seconds(
            3 if one == program else 1, one, "building", "history", file, "--suite", SUITE, "--pairs"
        )

    for name, rule in [("deteriorating", IMK), ("bilinear", "")]:
        plain = history(program, six_storeys(rule))
        judge(
            f"history of six {name} storeys, {plain:.2f} s",
            history(before, six_storeys(rule)) / plain,
            ".1f",
            least=5,
        )
        for rigid in (1, 3, 6):
            judge(
                f"its time with storey {rigid} nearly rigid",
                history(program, six_storeys(rule, rigid)) / plain,
                ".2f",
                most=3,
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(sys.argv[1]).resolve(), last_release.build() / "eccentra", Path(name))

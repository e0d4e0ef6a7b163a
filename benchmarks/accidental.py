"""What a base that turns costs beside a plain analysis, and what `calibrate` costs beside `fit`."""

import sys
import tempfile
from pathlib import Path

import last_release
from processes import judge, measure

PLANS = """eccentricity = { from = 0, to = 0.4, count = %d }
frequency_ratio = { from = 0.6, to = 2, count = %d }
"""
PERIODS = "period = { from = 0.1, to = 2, count = 20 }\n"
PAIRS = "components = 2\n"
CAMPAIGNS = {  # the kind and its options, the grid, and the suite
    "discs": ('"disc"\n', PERIODS + PLANS % (21, 29), "starter"),
    "discs, far-field": ('"disc"\n', PERIODS + PLANS % (21, 29), "p695-far-field"),
    "plans under pairs": ('"plan"\n' + PAIRS, PERIODS + PLANS % (9, 15), "p695-far-field"),
    "12 elastic storeys": (
        '"building"\n',
        "storeys = 12\nperiod = [1, 2]\n" + PLANS % (5, 8),
        "p695-far-field",
    ),
    "yielding storeys": (
        '"inelastic-plan"\n',
        "strength_reduction = 4\n" + PERIODS + PLANS % (5, 8),
        "p695-far-field",
    ),
    "yielding, under pairs": (
        '"inelastic-plan"\n' + PAIRS,
        "strength_reduction = 4\nperiod = [0.5, 1, 2]\n" + PLANS % (9, 15),
        "p695-far-field",
    ),
    "6 yielding storeys": (
        '"inelastic-building"\n',
        "storeys = 6\nstrength_reduction = 4\nperiod = 1\n" + PLANS % (5, 8),
        "p695-far-field",
    ),
    "collapse": (
        '"inelastic-plan"\n',
        "stability = 0.1\nperiod = 1\n" + PLANS % (5, 8) + "[collapse]\n",
        "p695-far-field",
    ),
}


def run_seconds(program: Path, folder: Path, campaign: tuple[str, str, str], more: str = "") -> float:
    model, grid, suite = campaign
    file = folder / "c.toml"
    file.write_text(
        f'[model]\nkind = {model}[grid]\ndamping = 0.05\n{more}{grid}[records]\nsuite = "{suite}"\n'
    )
    options = ["-o", str(folder / "c.h5"), "--force", "--backend", "cpu", "--threads", "1"]
    return min(measure(program, "run", file, *options).processor_seconds for _ in range(3))


def main(program: Path, before: Path) -> None:
    measure(program, "records", "fetch", "p695-far-field")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for title, campaign in CAMPAIGNS.items():
            plain = run_seconds(program, folder, campaign)
            turned = run_seconds(program, folder, campaign, "transit_time = 0.025\n")
            earlier = run_seconds(before, folder, campaign)
            print(f"{title}: {plain:.2f} s ({last_release.COMMIT}: {earlier:.2f} s); wave {turned:.2f} s")
            judge("wave over plain", turned / plain, ".2f", most=2)

        run_seconds(program, folder, ('"disc"\n', PERIODS + PLANS % (81, 141), "p695-far-field"))
        results = folder / "c.h5"
        fit = min(measure(program, "fit", results).seconds for _ in range(3))
        for formula, free in [("p*e + q", "p=0:4,q=0:0.5"), ("p*e^q", "p=0:5,q=0.1:2")]:
            seconds = min(
                measure(program, "calibrate", results, "--formula", formula, "--free", free).seconds
                for _ in range(3)
            )
            print(f"10^7 analyses: fit {fit:.2f} s, calibrate {formula} {seconds:.2f} s")
            judge("calibrate over fit", seconds / fit, ".2f", most=2)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), last_release.build() / "eccentra")

"""Choosing and scaling a suite from 2,000 records, with the reading of their files."""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
from processes import judge, measure
from scipy import signal

PAIRS = 1000
SAMPLES = 8000
STEP = 0.005
REQUESTS = {
    "11 pairs by RotD100, to ASCE 7": "--target asce7 --sds 1 --sd1 0.6 --period 1 --max-per-event 2",
    "7 records to Eurocode 8": "--target ec8 --ag 0.25 --ground C --period 1",
    "100 pairs to Eurocode 8": "--target ec8 --ag 0.25 --ground C --period 1 --pairs --count 100",
}


def write_records(folder: Path) -> None:
    """Filtered noise of varied strength and colour, as AT2 files of 50 earthquakes."""
    random = np.random.default_rng(1)
    for pair in range(PAIRS):
        band = signal.butter(1, [random.uniform(0.2, 1.5), random.uniform(2, 10)], "bandpass", fs=1 / STEP)
        peak = random.uniform(0.05, 0.6)
        for azimuth in (0, 90):
            values = signal.lfilter(*band, random.normal(size=SAMPLES)) * np.hanning(SAMPLES) ** 2
            header = "PEER NGA STRONG MOTION DATABASE RECORD\n"
            header += f"Quake {pair % 50}, 1/1/2000, Site {pair}, {azimuth}\n"
            header += f"ACCELERATION TIME SERIES IN UNITS OF G\nNPTS= {SAMPLES}, DT= {STEP} SEC"
            rows = (values * peak / np.abs(values).max()).reshape(-1, 5)
            np.savetxt(folder / f"RSN{pair}_{azimuth:03}.AT2", rows, "%14.7E", header=header, comments="")


def main(program: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_records(Path(folder))
        for name, request in REQUESTS.items():
            cost = measure(program, "records", "select", folder, *request.split(), "--json")
            found = json.loads(cost.output)
            shares = np.array(found["mean"]) / found["target"]
            print(
                f"{name}: {cost.seconds:.1f} s, {cost.processor_seconds:.1f} s of processor time, "
                f"{cost.megabytes:.0f} MB; the mean is {shares.min():.1%} to {shares.max():.1%} of the target"
            )
            judge("seconds", cost.seconds, ".1f", most=60)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())

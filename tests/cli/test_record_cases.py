"""The reference data's small cases and agencies' files, each with its independently known result."""

import h5py
import numpy as np
import pytest
from agency_files import G
from motion_tools import info, refusal, samples


@pytest.fixture
def cases(shared):
    return shared / "cases"


@pytest.mark.parametrize(
    ("words", "count", "dt", "peaks", "vertical"),
    [
        ("01-count-and-step-lines.txt --units gal", 200, 0.02, [0.3], None),
        ("05-asa.txt", 200, 0.02, [0.01, 0.03, 0.02], 0),
        ("05-igp.txt", 200, 0.02, [0.01, 0.03, 0.02], 0),
        ("05-csn.txt --units g --dt 0.01", 200, 0.02, [3], 0),
        ("05-equally-spaced.txt", 200, 0.02, [3], None),
        ("05-eqsig.txt --units m/s2", 200, 0.02, [3], None),
        ("05-equal-spacing.txt", 200, 0.02, [2.942], None),
        ("05-npts-dt.AT2", 200, 0.02, [2.942], None),
        ("08-displacement-columns.txt --units m/s2", 200, 0.02, [3], None),
        ("09-components-line.txt", 200, 0.02, [3, 2, 1], 2),
        ("09-norte-este-vert.txt", 200, 0.02, [0.3 * G, 0.2 * G, 0.1 * G], 2),
        ("10-shake.acc", 200, 0.02, [2.942], None),
        ("11-bhrc.V1", 200, 0.02, [2.942], None),
        ("--list 14-two-line-note.csv", 200, 0.02, [1.5], None),
        ("15-dead-channel.csv --scale-to-pga 0.3g", 200, 0.02, [2.942], None),
        ("real/CUP50401.012", 17502, 0.004, [0.0047, 0.01189, 0.01216], 0),
        ("real/5520-1.V1", 15616, 0.005, [1.9056, 0.97937, 2.5683], 1),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_case_is_read_rightly(eccentra, cases, words, count, dt, peaks, vertical):
    found = info(
        eccentra, *(cases / word if word[:2].isdigit() or "real/" in word else word for word in words.split())
    )
    assert {(channel["samples"], channel["dt"]) for channel in found} == {(count, dt)}
    assert [channel["pga"] for channel in found] == pytest.approx(peaks, rel=1e-4)
    assert [channel["orientation"] == "vertical" for channel in found] == [
        c == vertical for c in range(len(peaks))
    ]


def test_the_usc_file_agrees_with_its_header(eccentra, cases):
    found = samples(eccentra, cases / "real/017m30cc.y0a", "--resample", 0.001)
    assert (len(found) - 1) * 0.001 == pytest.approx(31.026)
    assert np.sqrt(np.mean(found**2)) == pytest.approx(0.638 * G / 10, rel=0.01)


def test_the_offset_and_the_times(eccentra, cases):
    assert info(eccentra, cases / "02-offset.csv", "--highpass", 0.5)[0]["pgv"] == pytest.approx(
        0.043, abs=5e-4
    )
    assert "only rise" in refusal(eccentra, cases / "07-times-only.txt", "--units", "g", "--dt", 0.02)


@pytest.mark.parametrize(
    ("name", "records"),
    {
        "03-bearing-3": 1,
        "03-north-west": 1,
        "03-bearing-003": 1,
        "03-360-270": 1,
        "04-cwb": 2,
        "06-text-pairs": 2,
        "07-not-records": 1,
        "12-renadic": 2,
        "13-sidecar": 2,
    }.items(),
)
def test_a_campaign_has_the_right_records(eccentra, cases, tmp_path, name, records):
    eccentra("run", cases / f"{name}.toml", "-o", tmp_path / "r.h5")
    with h5py.File(tmp_path / "r.h5") as results:
        assert len(results["record"]) == records
        if name.startswith("03"):
            assert results["flexible_edge"][...].item() == pytest.approx(0.04403, rel=1e-3)


@pytest.mark.parametrize("files", [["04-cwb"], ["real/papudo1002271.v1", "real/cuya0911131.v1"]])
def test_each_recording_gives_one_pair(eccentra, cases, files):
    done = eccentra("spectrum", *(cases / file for file in files), "--rotd", "--periods", 1)
    assert done.stdout.count("RotD50") == len(files)
    assert "pair" not in done.stderr

"""Each reader, on small files written from the format's description."""

import random
import re
import subprocess

import agency_files as make
import numpy as np
import pytest
from agency_files import EAST, NORTH, SAMPLES, UP, save
from motion_tools import info, refusal, samples

TEXT_SAMPLES = [name for name, sample in SAMPLES.items() if isinstance(sample[1], str)]
COUNTED_SAMPLES = [name for name, sample in SAMPLES.items() if sample[0] != "text" and name != "shake2000"]


@pytest.fixture
def file(tmp_path):
    """Saves content under a name that says nothing of its format, with StationXML beside it."""
    save(tmp_path / "station.xml", make.station_xml())
    return lambda content: save(tmp_path / "motion.dat", content)


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sample_is_read(eccentra, file, name):
    kind, content, unit, channels = SAMPLES[name]
    path = file(content)
    found = [(c["format"], c["direction"], c["dt"]) for c in info(eccentra, path)]
    assert found == [(kind, direction, 0.01) for direction in channels]
    for number, values in enumerate(channels.values(), 1):
        assert samples(eccentra, path, "--channels", number) == pytest.approx(
            np.array(values) * unit, abs=1e-12
        )


@pytest.mark.parametrize("name", TEXT_SAMPLES)
def test_encodings_and_line_ends_change_nothing(eccentra, file, name):
    text = SAMPLES[name][1]
    clean = info(eccentra, file(text))
    for saved in (
        text.replace("\n", "\r\n").encode("utf-16"),
        text.replace("\n", "\r").encode("utf-8-sig"),
        "\n" + text + "\n\n\x1a",
        text.rstrip(),
    ):
        assert info(eccentra, file(saved)) == clean


@pytest.mark.parametrize("name", COUNTED_SAMPLES)
def test_a_truncated_file_is_refused(eccentra, file, name):
    content = SAMPLES[name][1]
    lengths = [len(content) - 5, len(content) * 9 // 10 + 1, random.Random(name).randrange(60, 300)]
    if name.startswith(
        ("cosmos", "csmip", "esm", "shake")
    ):  # their last characters are a closing line, or zeros
        lengths[0] = len(content) - 62
    for length in lengths:
        assert "motion.dat" in refusal(eccentra, file(content[:length])), length


@pytest.mark.parametrize(
    ("content", "quantity"),
    [
        (make.peer(quantity="VELOCITY", unit="CM/S"), "velocity"),
        (make.peer(quantity="DISPLACEMENT", unit="CM"), "displacement"),
        (make.esm(kind="VELOCITY"), "velocity"),
        (make.esm(kind="ACCELERATION RESPONSE SPECTRUM"), "a spectrum"),
        (make.resorce("Velocity time series in m/s"), "velocity"),
        (make.cosmos(quantity=3), "displacement"),
        (make.smc("3 VELOCITY"), "velocity"),
        (make.smc("5 RESPONSE SPECTRA"), "a spectrum"),
        ("Response and Fourier amplitude spectra\n1 2 3\n", "a spectrum"),
        (make.sac(quantity=7), "velocity"),
        (b"".join(make.miniseed_records(channel="HHN")), "velocity"),
        ("time (s),velocity (cm/s)\n0,1\n0.01,2\n0.02,1\n", "velocity"),
        ("Period (s),PSA (g)\n0.1,1\n0.2,2\n0.3,1\n", "a spectrum"),
    ],
    ids=lambda value: value if len(value) < 15 else "",
)
def test_another_quantity_is_refused_by_name(eccentra, file, content, quantity):
    assert f"it holds {quantity}" in refusal(eccentra, file(content))


@pytest.mark.parametrize(
    "content",
    [
        make.peer().replace("NPTS= 50", "NPTS= 2000000000"),
        make.esm().replace("NDATA: 50", "NDATA: 20000001"),
        make.knet().replace("100Hz", "1e15Hz"),
        make.csmip(count=999999999),
        make.sac(count=2**31 - 1),
    ],
    ids=["peer", "esm", "knet", "csmip", "sac"],
)
def test_an_absurd_count_is_refused(eccentra, file, content):
    assert "the limit is 20000000" in refusal(eccentra, file(content))


@pytest.mark.parametrize("count", [49, 51])
@pytest.mark.parametrize("volume", [1, 2])
def test_a_count_that_is_one_off_gives_both(eccentra, file, count, volume):
    message = refusal(eccentra, file(make.csmip(volume=volume, count=count)))
    assert f"states {count} values" in message
    assert " 50" in message


def test_csmip_text_may_have_more_or_fewer_lines(eccentra, file):
    for text in make.csmip().replace("Hill\n", "Hill\nRoof\n"), make.csmip().replace("Hill\n", ""):
        assert samples(eccentra, file(text)) == pytest.approx(np.array(NORTH) / 1e3)


def test_a_cosmos_azimuth_of_400_is_vertical(eccentra, file):
    for label in "400 Deg", "Other", "":
        (channel,) = info(eccentra, file(make.cosmos(UP, 400, label)))
        assert (channel["direction"], channel["orientation"]) == ("Up", "vertical")


def test_kiknet_numbers_are_sensors_and_directions(eccentra, tmp_path):
    for number in range(1, 7):
        save(tmp_path / f"{number}.txt", make.knet([number * v for v in NORTH], number))
    found = info(eccentra, tmp_path)
    assert [c["orientation"] for c in found] == ["horizontal", "horizontal", "vertical"] * 2
    assert [c["group"] == found[0]["group"] for c in found] == [True] * 3 + [False] * 3


def test_uncorrected_data_is_flagged(eccentra, file):
    for content in (
        make.csmip(volume=1),
        make.knet(),
        make.esm(processing="none"),
        make.geonet(corrected=False),
    ):
        assert "uncorrected data" in eccentra("records", "info", file(content)).stderr
    for content in make.csmip(), make.peer(), make.esm(), make.geonet():
        assert eccentra("records", "info", file(content)).stderr == ""


def test_a_peak_that_contradicts_the_header_is_reported(eccentra, file):
    path = file(make.knet().replace("/20000", "/40000"))
    assert "the header states a peak of" in eccentra("records", "info", path).stderr


def test_zeros_that_stand_for_missing_data_are_reported(eccentra, file):
    assert "without data" in eccentra("records", "info", file(make.cwb(silent_rows=150))).stderr
    assert "without data" not in eccentra("records", "info", file(make.cwb())).stderr


def test_uneven_times_are_resampled_only_on_request(eccentra, file):
    times = [round(0.01 * i + 0.004 * (i % 3), 3) for i in range(50)]
    path = file(make.smc("1 UNCORRECTED ACCELEROGRAM", times))
    assert "resample" in refusal(eccentra, path)
    expected = np.interp(np.arange(99) * 0.005, times, np.array(NORTH) / 1e3)
    assert samples(eccentra, path, "--resample", 0.005) == pytest.approx(expected, abs=1e-12)


def test_sac_needs_units_and_has_the_step_of_the_same_text(eccentra, file):
    path = file(make.sac(dt=0.04))
    assert "--units" in refusal(eccentra, path)
    (binary,) = info(eccentra, path, "--units", "m/s2")
    text = "".join(f"{0.04 * i:.2f} {v / 1024}\n" for i, v in enumerate(NORTH))
    (plain,) = info(eccentra, file(text), "--units", "m/s2")
    assert (binary["dt"], binary["pgv"]) == (plain["dt"], plain["pgv"])
    assert plain["dt"] == 0.04


def test_miniseed_records_are_put_in_order_and_used_once(eccentra, file):
    records = make.miniseed_records()
    mixed = [records[i] for i in (3, 0, 1, 4, 1, 2)] + make.miniseed_records(channel="HHN")
    assert samples(eccentra, file(b"".join(mixed))) == pytest.approx(np.array(NORTH) / 1e3)


def test_a_gap_or_an_overlap_in_miniseed_is_refused(eccentra, file):
    records = make.miniseed_records()
    assert "an overlap" in refusal(eccentra, file(b"".join([*records, make.miniseed_record(EAST[:10], 10)])))
    path = file(b"".join(records[:2] + records[3:] + make.miniseed_records(EAST, channel="HNE")))
    assert "a gap of 0.1 s after 0.2 s" in refusal(eccentra, path)
    assert samples(eccentra, path, "--channels", "HNE") == pytest.approx(np.array(EAST) / 1e3)


def test_damaged_miniseed_is_refused(eccentra, file):
    packed = bytearray(b"".join(make.miniseed_records(encoding="steim1")))
    packed[64 + 23] ^= 4
    assert "fails the check" in refusal(eccentra, file(packed))
    plain = bytearray(b"".join(make.miniseed_records()))
    plain[30] = 200
    assert "more samples than it has room for" in refusal(eccentra, file(plain))


def test_counts_need_a_sensitivity(eccentra, tmp_path):
    path = save(tmp_path / "a.mseed", b"".join(make.miniseed_records()))
    message = refusal(eccentra, path, "--units", "g")
    assert "StationXML" in message
    assert "--sensitivity" in message
    assert samples(eccentra, path, "--sensitivity", 500) == pytest.approx(np.array(NORTH) / 500)
    save(tmp_path / "a.xml", make.station_xml(2e-6, "nm/s**2"))
    assert samples(eccentra, path) == pytest.approx(np.array(NORTH) / 2000)
    save(tmp_path / "b.xml", make.station_xml())
    assert "different sensitivities" in refusal(eccentra, path)


def test_processed_miniseed_is_not_divided_by_a_sensitivity(eccentra, file):
    path = file(b"".join(make.miniseed_records([v / 8 for v in NORTH], encoding="float32")))
    assert "--units" in refusal(eccentra, path)
    assert samples(eccentra, path, "--units", "cm/s2") == pytest.approx(np.array(NORTH) / 800)


def test_two_events_at_one_station_are_two_recordings(eccentra, file, tmp_path):
    for day in 2, 3:
        for channel in "HNN", "HNE":
            save(tmp_path / f"{day}{channel}", b"".join(make.miniseed_records(channel=channel, day=day)))
    groups = [channel["group"] for channel in info(eccentra, tmp_path)]
    assert groups[0] == groups[1] != groups[2] == groups[3]


def test_asa_rows_beyond_the_stated_count_are_used_and_reported(eccentra, file):
    path = file(make.asa(surplus=2))
    assert [channel["samples"] for channel in info(eccentra, path)] == [50] * 3
    assert "states 48 samples, but there are 50" in eccentra("records", "info", path).stderr


def test_an_smc_file_of_unknown_kind_is_read_with_a_warning(eccentra, file):
    path = file(make.smc("0 UNKNOWN"))
    assert samples(eccentra, path) == pytest.approx(np.array(NORTH) / 1e3)
    assert samples(eccentra, path, "--units", "mm/s2") == pytest.approx(np.array(NORTH) / 1e4)
    assert "'0 UNKNOWN', does not say what it holds" in eccentra("records", "info", path).stderr


@pytest.mark.parametrize("kind", ["sac", "miniseed"])
def test_processed_samples_of_a_velocity_sensor_are_warned_of(eccentra, file, kind):
    def content(channel):
        if kind == "sac":
            return make.sac(channel=channel)
        return b"".join(make.miniseed_records([v / 8 for v in NORTH], encoding="float32", channel=channel))

    def warnings(channel):
        return eccentra("records", "info", file(content(channel)), "--units", "mm/s2").stderr

    assert "the sensor 'XX.HILL..HHN' measures velocity, in 'M/S'" in warnings("HHN")
    assert "'EHE' is that of a velocity sensor" in warnings("EHE")
    assert "velocity" not in warnings("HNN")


def test_without_libmseed_miniseed_is_refused_and_never_skipped(program, file, tmp_path):
    if b"built without libmseed" not in program.read_bytes():
        pytest.skip("built with libmseed")
    file(SAMPLES["miniseed"][1])
    save(tmp_path / "a.AT2", make.peer())
    done = subprocess.run([program, "records", "info", tmp_path], capture_output=True, text=True, timeout=60)
    assert done.returncode == 2
    assert "motion.dat: it is miniSEED, but this program was built without libmseed" in done.stderr


BLOCK = make.fields([v / 10 for v in NORTH], "10.3f", 5)


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "Excel workbook of the old kind (.xls)"),
        (
            "a.dat",
            b"MATLAB 5.0 MAT-file, Platform: GLNXA64".ljust(128) + bytes(64),
            "MATLAB data file (.mat)",
        ),
        ("a.mat", bytes(4) + b"\x32\0\0\0\1" + bytes(400), "MATLAB data file (.mat)"),
        ("a.v9", "NEW AGENCY\n" + make.fields([0] * 100, "5", 14) + BLOCK, "no reader recognises"),
        ("b.v9", "NEW AGENCY\n" + BLOCK + "SECOND CHANNEL OF THE STATION\n" + BLOCK, "no reader recognises"),
        ("a.bin", bytes(304) + b"\6" + bytes(400), "no reader recognises"),
    ],
    ids=lambda value: value if len(value) < 6 else "",
)
def test_an_unknown_format_is_named_and_never_called_broken(eccentra, tmp_path, name, content, words):
    message = refusal(eccentra, save(tmp_path / name, content))
    assert words in message
    assert not re.search("damaged|truncated|repair", message)
    save(tmp_path / "sound.AT2", make.peer())
    assert [channel["name"] for channel in info(eccentra, tmp_path)] == ["sound"]

"""Which channels pair, in which order, and what is said where their labels do not tell."""

import agency_files as make
import h5py
import pytest
from agency_files import EAST, NORTH, UP, fields, save
from motion_tools import info, refusal


@pytest.fixture
def paired(eccentra, tmp_path):
    """Runs a two-way plan under the pairs in a folder. Returns their names and the warnings."""

    def run(files, records='files = ["in"]'):
        for name, content in files.items():
            save(tmp_path / "in" / name, content)
        campaign = save(
            tmp_path / "c.toml",
            '[model]\nkind = "plan"\ncomponents = 2\n[grid]\neccentricity = 0.2\ncross_eccentricity = 0.2\n'
            f"frequency_ratio = 1\nperiod = 0.4\ndamping = 0.05\n[records]\n{records}\n",
        )
        errors = eccentra("run", campaign, "-o", tmp_path / "r.h5", "--force").stderr
        with h5py.File(tmp_path / "r.h5") as results:
            return list(results["record"].asstr()), errors

    return run


def text(values, size=1):
    return "units: gal, dt = 0.01\n" + fields([size * v / 7 for v in values], ".4f", 1)


@pytest.mark.parametrize(
    ("first", "second"),
    [("273", "3"), ("W", "N"), ("S", "W"), ("E, (CWB)", "S, (CWB)"), ("N90O", "N00E"), ("260", "345")],
)
def test_the_second_of_a_pair_lies_clockwise_from_the_first(paired, first, second):
    assert paired({"a": make.peer(NORTH, first), "b": make.peer(EAST, second)})[0] == ["a + b"]
    assert paired({"a": make.peer(NORTH, second), "b": make.peer(EAST, first)})[0] == ["b + a"]


@pytest.mark.parametrize(
    ("files", "name"),
    [
        ({"a": make.knet(EAST, 5), "b": make.knet(NORTH, 4)}, "b + a"),
        ({"a": make.bhrc() + make.bhrc(EAST, "T3")}, "a_T3 + a_L1"),
        (
            {
                "a": make.sac(channel="HN1", azimuth=100),
                "b": make.sac([v / 8 for v in EAST], channel="HN2", azimuth=10),
            },
            "b + a",
        ),
    ],
    ids=["KiK-net", "BHRC", "SAC"],
)
def test_an_azimuth_in_the_header_orders_a_pair_and_survives_conversion(
    eccentra, paired, tmp_path, files, name
):
    names, errors = paired(files, 'files = ["in"]\nunits = "gal"')
    assert names == [name]
    assert "bearings" not in errors
    eccentra("records", "convert", tmp_path / "in", "--units", "gal", "-o", tmp_path / "out", "--to", "at2")
    assert paired({}, 'files = ["out"]')[0] == [name]


@pytest.mark.parametrize(
    ("one", "other", "words"),
    [("T", "L", "give no bearings"), ("2", "1", "give no bearings"), ("N", "Q", "not both understood")],
)
def test_an_order_that_the_labels_do_not_give_is_reported(paired, one, other, words):
    names, errors = paired({"a": make.peer(NORTH, one), "b": make.peer(EAST, other)})
    assert names == ["a + b"]
    assert words in errors


@pytest.mark.parametrize(
    "names",
    [
        ("RSN1_STA000.txt", "RSN1_STA090.txt", "RSN1_STA-UP.txt"),
        ("H-E11140.dat", "H-E11230.dat", "H-E11DWN.dat"),
        ("CHY101-N.txt", "CHY101-E.txt", "CHY101-V.txt"),
        ("hill.NS", "hill.EW", "hill.UD"),
        ("ElCentroNS.txt", "ElCentroEW.txt", "ElCentroUD.txt"),
        ("hill_N-S_acc.txt", "hill_E-W_acc.txt", "hill_U-D_acc.txt"),
        ("TAFT_N21E.txt", "TAFT_S69E.txt", "TAFT_VERT.txt"),
        ("C1.HNN.2015.txt", "C1.HNE.2015.txt", "C1.HNZ.2015.txt"),
        ("ABBAR--L.txt", "ABBAR--T.txt", "ABBAR--V.txt"),
    ],
    ids=lambda names: names[0],
)
def test_files_of_one_channel_pair_by_their_names(paired, tmp_path, names):
    series = list(zip(names, (NORTH, EAST, UP), strict=True))
    found, errors = paired(
        {f"{size}/{name}": text(values, size) for size in (1, 2) for name, values in series}
    )
    with h5py.File(tmp_path / "r.h5") as results:
        sources = list(results["record_source"].asstr())
    assert len(found) == 2
    assert sources == [
        " + ".join(str(tmp_path / f"in/{size}/{name}") for name in names[:2]) for size in (1, 2)
    ]
    assert "by their names" in errors
    assert "left out as vertical" in errors


@pytest.mark.parametrize(
    "names",
    [
        ["GM010", "GM100"],
        ["RSN1100", "RSN1190"],
        ["STA000", "STA045"],
        ["STA000", "STA090", "STA180"],
        ["STA010", "STA100", "STA953"],
        ["120111", "120201"],
        ["a/STA000", "b/STA090"],
        ["STA1_N", "STA2_E"],
    ],
    ids=" ".join,
)
def test_names_that_leave_a_doubt_pair_nothing(eccentra, tmp_path, names):
    for size, name in enumerate(names, 1):
        save(tmp_path / f"{name}.txt", text(NORTH, size))
    found = info(eccentra, tmp_path)
    assert len({channel["group"] for channel in found}) == len(names)
    assert {channel["direction"] for channel in found} == {""}


def test_a_list_gives_recordings_and_directions(eccentra, paired, tmp_path):
    files = {f"{name}.txt": text(NORTH if size % 2 else EAST, size) for size, name in enumerate("abcde", 1)}
    listed = "file,recording,direction\na.txt,x,90\nb.txt,y,N\nc.txt,x,0\nd.txt,y,W\ne.txt,x,up\n"
    assert paired(files | {"list.csv": listed}, 'list = "in/list.csv"')[0] == ["c + a", "d + b"]
    save(tmp_path / "in/three.txt", make.afad())
    three = save(tmp_path / "in/list.csv", "file,direction\nthree.txt,Z 10 100\n")
    assert [channel["azimuth"] for channel in info(eccentra, "--list", three)] == [None, 10, 100]
    assert "but the file says 'N-S'" in eccentra("records", "info", "--list", three).stderr
    assert "one label for each" in refusal(eccentra, "--list", save(three, "file,direction\nthree.txt,N E\n"))


@pytest.mark.parametrize("station", ["Hill", "Dale"])
def test_files_whose_headers_name_no_station_of_their_own_pair_within_themselves(paired, station):
    def recording(size):
        channels = (
            make.csmip([size * v for v in values], label)
            for values, label in [(NORTH, "L"), (UP, "V"), (EAST, "T")]
        )
        return "".join(channels).replace("00012", "     ")

    files = {"a": recording(1), "b": recording(2).replace("Hill", station)}
    assert paired(files)[0] == ["a_L + a_T", "b_L + b_T"]


def test_warnings_come_one_to_a_kind_with_the_rarest_last(eccentra, paired, tmp_path):
    files = {}
    for n in range(1, 31):
        for label, values in ("000", NORTH), ("090", EAST), ("UP", UP):
            content = make.peer([n * v / 10 for v in values], label).replace("Hill", f"Hill {n}")
            files[f"{n}-{label}.AT2"] = content
            files[f"{n}-{label}.VT2"] = content.replace("ACCELERATION", "VELOCITY")
        files[f"knet{n}"] = (
            make.knet([n * v for v in NORTH]).replace("/20000", "/30000").replace("HIL001", f"S{n}")
        )
    files["strong.txt"] = text(NORTH, 100)
    warnings = [line for line in paired(files)[1].splitlines() if not line.startswith(("wrote", "1 system"))]
    assert len(warnings) == 6, warnings
    assert "(90 in all)" in warnings[0]
    assert "strong.txt: the peak is above 5 g" in warnings[-2]
    everything = eccentra("records", "info", tmp_path / "in", "--warnings", "all").stderr
    assert all(name in everything for name in files if name.endswith("VT2"))

"""What headers say of the step, the count, the units and the direction, however they word it."""

import re

import agency_files as make
import numpy as np
import pytest
from agency_files import EAST, NORTH, UP, G, fields, save
from motion_tools import info, refusal, samples

VALUES = np.array(NORTH) / 7
COLUMN = fields(VALUES, ".6f", 1)
THREE = fields(np.column_stack([NORTH, EAST, UP]).ravel() / 7, "12.6f", 3)


@pytest.fixture
def file(tmp_path):
    return lambda content: save(tmp_path / "a.txt", content)


@pytest.mark.parametrize(
    "header",
    [
        "dt=.005",
        "DeltaT: 5 ms",
        "time_step,0.005",
        "Time step [s]: 5.0E-03",
        "dt = 1/200 s",
        "Sampling rate: 0.005 sec",
        "SampleRate (Hz) = 200",
        "Sampling frequency: 0.2 kHz",
        "200 sps",
        "recorded at 200 samples/sec",
        "sampled at 200 Hz",
        "50 points at equal spacing of 0.005 sec",
        "$ 50 POINTS OF ACCEL DATA EQUALLY SPACED AT  .005 SEC.",
        "50 values at 0.005 s",
        "data at 0.005 second intervals",
        "50  0.005  NPTS, DT",
        "# Tasa de muestreo: 200.0 muestras/seg",
        "MUESTREO : 200 muestras/segundo",
        "Frecuencia de muestreo (Hz): 2.000e+02",
        "INTERVALO DE MUESTREO (SEGUNDOS): 0,005",
        "VEL. DE MUESTREO, C1-C6 (muestras/s) : /200/200",
        "Período de muestreo = 0.005 seg",
        "paso de tiempo 0.005",
        "Original dt: 0.02\nTime step: 0.005",
        "Instrument period = 0.04 s, low-pass at 25 Hz\ndt: 0.005, 8 points to a line",
        "50\n0.005",
        "0.005\n50",
        "a title\n50 0.005",
        "0.005 50",
        "50,0.005",
        "50 ! npts\n0.005 ! dt",
    ],
)
def test_a_step_is_read_however_it_is_worded(eccentra, file, header):
    path = file(header + "\n" + COLUMN)
    (found,) = info(eccentra, path, "--units", "gal")
    assert (found["dt"], found["samples"]) == (pytest.approx(0.005, rel=1e-15), 50)
    assert found["pga"] == pytest.approx(abs(VALUES).max() / 100)
    assert "own time step" in eccentra("records", "info", path, "--units", "gal", "--dt", 0.01).stderr


@pytest.mark.parametrize(
    "header",
    [
        "dt = 0.005\ntime step: 0.02",
        "Resolución temporal: 0.005 s",
        "recorder running on 200 Hz",
        "Duration: 0.25 s\nNumber of points: 50",
        "Original dt: 0.005",
    ],
)
def test_an_unclear_step_is_quoted_and_an_option_against_it_is_warned_of(eccentra, file, header):
    path = file("Units: gal\n" + header + "\n" + COLUMN)
    quoted = f"'{header.splitlines()[0]}'"
    assert quoted in refusal(eccentra, path)
    assert quoted in eccentra("records", "info", path, "--dt", 0.01).stderr
    assert eccentra("records", "info", path, "--dt", 0.005).stderr == ""


@pytest.mark.parametrize("line", ["Delta: 35.2 km", "FS: 2 g", "trigger interval 0.05 s", "dt 12/01/2003"])
def test_other_numbers_are_not_taken_for_the_step(eccentra, file, line):
    assert "time step" in refusal(eccentra, file(line + "\n" + COLUMN), "--units", "gal")


@pytest.mark.parametrize(
    ("line", "size"),
    [
        ("# Unidades: m/seg/seg", 1),
        ("UNIDADES DE LOS DATOS : Gal (cm/s/s)", 0.01),
        ("Aceleración en cm/seg2", 0.01),
        ("valores en mm/segundo^2", 1e-3),
        ("The units are (mg)", G / 1e3),
        ("PGA = 0.1 g, units: cm/s2", 0.01),
        ('"init. vel:",0.1,"disp:",0.2\nunits: gal', 0.01),
    ],
)
def test_units_are_read_however_they_are_worded(eccentra, file, line, size):
    assert samples(eccentra, file(f"{line}\ndt = 0.01\n{COLUMN}")) == pytest.approx(VALUES * size, rel=1e-6)


def test_a_unit_that_the_header_only_suggests_is_quoted_and_held_against_the_option(eccentra, file):
    line = f"Peak {abs(VALUES).max():.1f} cm/s2"
    path = file(f"dt = 0.01\n{line}\n{COLUMN}")
    assert f"'{line}'" in refusal(eccentra, path)
    assert f"otherwise: '{line}'" in eccentra("records", "info", path, "--units", "g").stderr
    assert eccentra("records", "info", path, "--units", "gal").stderr == ""
    agreeing = file(f"dt = 0.01\nPGA = {abs(VALUES).max() / 100 / G:.3f} g\n{COLUMN}")
    assert eccentra("records", "info", agreeing, "--units", "gal").stderr == ""


def test_an_option_against_an_agencys_header_is_warned_of(eccentra, file):
    errors = eccentra("records", "info", file(make.esm()), "--units", "g", "--dt", 0.02).stderr
    assert errors.count("contradicts") == 2


def test_a_factor_in_the_header_is_mentioned(eccentra, file):
    path = file(f"units: gal\ndt: 0.01\nScale factor: 0.1\n{COLUMN}")
    assert "not applied: 'Scale factor: 0.1'" in eccentra("records", "info", path).stderr


@pytest.mark.parametrize(
    "content",
    [
        COLUMN,
        "units: g\n" + COLUMN,
        make.sac(),
        make.sac(NORTH),
        "1,5\n2,25\n7,75\n3,5\n",
        "units: g, dt = 0.01\n" + fields(np.random.default_rng(1).normal(size=200), "9.4f", 4),
        make.smc(times=[0.01 * i + 0.004 * (i % 3) for i in range(50)]),
        "counts\n" + COLUMN,
    ],
    ids=range(8),
)
def test_no_message_offers_a_value(eccentra, file, content):
    message = refusal(eccentra, file(content))
    offered = re.findall(r"set \w+ = (\S+)|pass --\w+ (\w+)", message)
    assert offered
    assert all("".join(words).isupper() for words in offered), message


@pytest.mark.parametrize(
    "header",
    [
        "Número total de muestras: 60",
        "NUMERO DE DATOS : 60",
        "60 points at equal spacing of 0.01 sec",
        "60",
        "60\n0.01",
    ],
)
def test_a_count_that_the_samples_fall_short_of_is_refused(eccentra, file, header):
    options = file(header + "\n" + fields(VALUES / 100, ".6f", 1)), "--units", "m/s2", "--dt", 0.01
    message = refusal(eccentra, *options)
    assert "60" in message
    assert re.search(r"\b5[01]\b", message)
    assert info(eccentra, *options, "--insist", "true")[0]["samples"] >= 50


@pytest.mark.parametrize(
    "header",
    [
        "   N   E   Z",
        "components: NS EW UD",
        "Componentes: Norte, Este, Vertical",
        "NORTE,gal  ESTE,gal  VERT.,gal",
        "N-S\tE-O\tV\nDatos:",
        "L T V",
        "AccX AccY AccZ",
        "Name: H1 H2 UP",
        "HNN HNE HNZ\n(gal) (gal) (gal)",
        "000 090 UP",
        "0° 90° UP",
        '"Accel NS\n(gal)" "Accel EW\n(gal)" "Accel UD\n(gal)"',
        "PGA:\n1.2 1.3 1.4\n4. COMENTARIOS\nCorregido\nN E Z",
    ],
)
def test_the_third_column_is_known_as_the_vertical(eccentra, file, header):
    found = info(eccentra, file(f"dt: 0.01\nunits: gal\n{header}\n{THREE}"))
    assert [channel["orientation"] for channel in found] == ["horizontal", "horizontal", "vertical"]
    assert [channel["pga"] for channel in found] == pytest.approx(
        [max(map(abs, v)) / 700 for v in (NORTH, EAST, UP)]
    )


@pytest.mark.parametrize(
    "header",
    [
        "Type:\tDisplacement\tAcceleration\nUnit:\tcm\tcm/s^2\nTime step [s]:\t0.01\t0.01\nData:",
        "dt = 0.01\nDispT\tAccT\nm\tgal",
        "paso de tiempo: 0.01\nDesplazamiento (cm)\tAceleración (cm/s2)",
    ],
)
def test_a_column_of_displacement_is_no_channel(eccentra, file, header):
    rows = "".join(f"{e / 7}\t{n / 7}\n" for n, e in zip(NORTH, EAST, strict=True))
    assert samples(eccentra, file(f"{header}\n{rows}")) == pytest.approx(VALUES / 100)


def test_blocks_of_velocity_after_the_acceleration_are_passed_over(eccentra, file):
    text = "".join(
        f" 50 POINTS OF {name} DATA EQUALLY SPACED AT .010 SEC. (UNITS: {unit})\n"
        + fields(VALUES * size, "10.4f", 8)
        for name, unit, size in [("ACCEL", "CM/SEC/SEC", 1), ("VELOC", "CM/SEC", 2), ("DISPL", "CM", 3)]
    )
    assert samples(eccentra, file(text)) == pytest.approx(VALUES / 100, abs=1e-6)


@pytest.mark.parametrize(
    ("label", "azimuth"),
    {
        "3": 3,
        "003": 3,
        "090 (CDMG STATION 12, FF)": 90,
        "E, (CWB)": 90,
        "W": 270,
        "S": 180,
        "-90": 270,
        "--N": 0,
        "S16W": 196,
        "N76W": 284,
        "N90O": 270,
        "Oeste": 270,
        "E-O": 90,
        "HNE": 90,
        "NS2": 0,
        "45 deg": 45,
        "L": None,
        "WE": None,
    }.items(),
)
def test_a_label_gives_its_bearing(eccentra, file, label, azimuth):
    (found,) = info(eccentra, file(make.peer(label=label)))
    assert (found["orientation"], found["azimuth"]) == ("horizontal", azimuth)


@pytest.mark.parametrize(
    ("header", "orientation", "azimuth"),
    [
        ("El Centro 1940 North South Component", "horizontal", 0),
        ("Estacion: A Componente: Este Oeste", "horizontal", 90),
        ("Channel 2: 90 deg", "horizontal", 90),
        ("Channel 2", "unknown", None),
        ("Kobe, 1/16/1995, Takatori, UP\nACCELERATION IN UNITS OF GAL", "vertical", None),
    ],
)
def test_a_sentence_gives_the_direction(eccentra, file, header, orientation, azimuth):
    (found,) = info(eccentra, file(f"{header}\nunits: gal\ndt: 0.01\n{COLUMN}"))
    assert (found["orientation"], found["azimuth"]) == (orientation, azimuth)


def test_a_label_that_is_not_understood_is_reported(eccentra, file):
    assert "'Q7', is not understood" in eccentra("records", "info", file(make.peer(label="Q7"))).stderr

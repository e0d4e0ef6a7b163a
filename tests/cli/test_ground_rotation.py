"""A base that turns, under a passing wave or a recorded rotation, against plain integration."""

import io

import numpy as np
import pandas as pd
import pytest
import scipy.signal
from turning import (
    along_x,
    along_y,
    ask,
    elastic_histories,
    floor_mass,
    passing_wave,
    peak,
    refusal,
    run,
    save,
    shaking,
    spectral_displacement,
    spring_stiffness,
    yielding_histories,
)

DT = 0.02
FIRST, SECOND, TWIST = shaking(1), shaking(2), 0.02 * shaking(3)
GRID = {"damping": 0.05, "period": 0.5, "eccentricity": 0.2, "frequency_ratio": 1.2}


def fine(samples, parts):
    values = np.interp(np.arange(len(samples) * parts) / parts, np.arange(len(samples) + 1), [*samples, 0])
    return np.concatenate([values[:1] / 2, values[1:]])


def base_under(grid, model, parts):
    """Along x, along y and turning."""
    turn = np.radians(grid.get("angle", 0))
    second = SECOND * (model.get("components") == 2)
    x, y = -np.sin(turn) * FIRST + np.cos(turn) * second, np.cos(turn) * FIRST + np.sin(turn) * second
    if "base_width" in grid:
        return np.array([fine(x, parts), fine(y, parts), fine(TWIST, parts) * grid["base_width"] / 2])
    share = 1 if model.get("ground_rotation") == "line" else 1 / (1 + grid.get("aspect_ratio", 1) ** 2)
    translation, rotation = passing_wave(y, DT, grid["transit_time"], parts)
    return np.array([passing_wave(x, DT, grid["transit_time"], parts)[0], translation, share * rotation])


def matrices(grid, model):
    """Of equal storeys, with the rows that give each one's drifts."""
    depth, e = (
        grid.get("aspect_ratio", 1),
        np.array([grid["eccentricity"], grid.get("cross_eccentricity", 0)]),
    )
    e[1] *= depth
    inertia = 0.5 if model["kind"] == "disc" else (1 + depth**2) / 3
    by_mass = model.get("eccentric", "mass") == "mass"
    gyration = inertia - by_mass * e @ e
    centre = 0 * e if by_mass else -e
    torsional = grid["frequency_ratio"] ** 2 * (gyration + e @ e)
    storey = spring_stiffness(
        [along_x(centre[1]), along_y(centre[0]), [0, 0, 1]], [grid.get("stiffness_ratio", 1), 1, torsional]
    )
    count = grid.get("storeys", 1)
    drifts = np.eye(count) - np.eye(count, k=-1)
    scale = (2 * np.pi / grid["period"]) ** 2 / np.linalg.eigvalsh(drifts.T @ drifts)[0]
    mass = np.kron(np.eye(count), floor_mass(e * by_mass + [2 * grid.get("mass_shift", 0), 0], gyration))
    return mass, scale * np.kron(drifts.T @ drifts, storey), drifts


def campaign(folder, model, grid, **more):
    columns = {"first": FIRST} | ({"second": SECOND} if model.get("components") == 2 else {})
    if "base_width" in grid:
        columns["rotation"] = TWIST
        more["rotation"] = {
            "files": ["motion.txt"],
            "units": "rad/s2",
            "layout": "columns",
            "channels": [len(columns)],
        }
    return {"model": model, "grid": grid, "records": save(folder, DT, **columns), **more}


def test_the_table_of_a_passing_wave_is_reproduced(eccentra, shared, tmp_path):
    results = run(
        eccentra,
        tmp_path,
        {
            "model": {"kind": "plan", "ground_rotation": "line"},
            "grid": GRID
            | {
                "period": [0.2, 0.5, 1],
                "eccentricity": 0,
                "frequency_ratio": [0.7, 1, 1.5],
                "transit_time": [0, 0.01, 0.05],
            },
            "records": {"files": [str(shared / "reference/records/el-centro-1940-ns.csv")]},
        },
    ).squeeze()
    worse = np.maximum(results.flexible_edge, results.stiff_edge)
    ratio = worse / worse.sel(transit_time=0)
    table = {0.01: [1.008, 1.041, 1.002, 1.029, 1.000], 0.05: [1.155, 1.189, 1.038, 1.128, 1.012]}
    for transit, row in table.items():
        found = [
            ratio.sel(transit_time=transit, period=period, frequency_ratio=omega).item()
            for period, omega in [(0.2, 1), (0.5, 0.7), (0.5, 1), (0.5, 1.5), (1, 1)]
        ]
        assert found == pytest.approx(row, abs=1e-3)


PAIR = {"kind": "plan", "components": 2, "eccentric": "stiffness"}
BOTH_WAYS = {"cross_eccentricity": 0.15, "angle": 35, "aspect_ratio": 0.6, "stiffness_ratio": 1.4}
ELASTIC = {
    "disc": ({"kind": "disc"}, {"transit_time": 0.03}),
    "stiff disc": ({"kind": "disc", "ground_rotation": "line"}, {"transit_time": 0.013, "period": 0.06}),
    "short wave": ({"kind": "plan"}, {"transit_time": 0.001, "eccentricity": 0, "period": 0.2}),
    "long wave": ({"kind": "plan", "eccentric": "stiffness"}, {"transit_time": -0.3, "mass_shift": 0.05}),
    "askew": ({"kind": "plan"}, {"transit_time": 0.05, **BOTH_WAYS}),
    "pair": (PAIR, {"transit_time": 0.04, **BOTH_WAYS}),
    "recorded": ({"kind": "disc"}, {"base_width": 30}),
    "recorded pair": (PAIR, {"base_width": 40, **BOTH_WAYS}),
    "tower": ({"kind": "building"}, {"transit_time": 0.04, "storeys": 7}),
    "recorded tower": (PAIR | {"kind": "building"}, {"base_width": 25, "storeys": 3, **BOTH_WAYS}),
}


@pytest.mark.parametrize(
    ("name", "solver"),
    [
        *((name, {}) for name in ELASTIC),
        ("disc", {"bank": "always"}),
        ("pair", {"bank": "always"}),
        ("pair", {"method": "fft"}),
        ("pair", {"method": "newmark"}),
        ("pair", {"method": "newmark", "substeps": 64}),
    ],
)
def test_elastic_peaks_meet_the_tolerance(eccentra, tmp_path, name, solver):
    model, grid = ELASTIC[name][0], GRID | ELASTIC[name][1]
    results = run(eccentra, tmp_path, campaign(tmp_path, model, grid, solver=solver)).squeeze()
    mass, stiffness, drifts = matrices(grid, model)
    floors = elastic_histories(mass, stiffness, 0.05, base_under(grid, model, 80), DT / 80).reshape(
        -1, len(drifts), 3
    )
    depth = grid.get("aspect_ratio", 1)
    lines = {"flexible_edge": along_y(1), "stiff_edge": along_y(-1), "twist": [0, 0, 1]}
    lines |= {"cross_flexible_edge": along_x(depth), "cross_stiff_edge": along_x(-depth)}
    expected = {key: np.abs(floors @ line).max(0) for key, line in lines.items() if key in results}
    if "storeys" in grid:
        assert results.stiff_drift.values == pytest.approx(
            np.abs(floors @ along_y(-1) @ drifts.T).max(0), rel=1e-3
        )
    floor = 0.1 * np.max(list(expected.values()), axis=0)
    for key, peaks in expected.items():
        assert (np.abs(results[key].values - peaks) <= 1e-3 * np.maximum(peaks, floor)).all(), key
    if "uncoupled_displacement" in results:  # the symmetric building is on the recording's own ground
        turn = np.radians(grid["angle"])
        along = np.cos(turn) * FIRST + np.sin(turn) * SECOND * (model.get("components") == 2)
        assert results.uncoupled_displacement.item() == pytest.approx(
            spectral_displacement(along, DT, 0.5), rel=1e-3
        )


def test_a_wave_over_a_band_limited_record_is_that_over_its_interpolant(eccentra, tmp_path):
    samples = np.pad(FIRST * np.hanning(len(FIRST)), 100)
    grid = GRID | {"transit_time": 0.03, "period": 0.15}
    model = {"kind": "plan"}
    tables = {
        "model": model,
        "grid": grid,
        "records": save(tmp_path, DT, first=samples),
        "solver": {"interpolation": "band-limited"},
    }
    found = run(eccentra, tmp_path, tables).flexible_edge.item()
    translation, rotation = passing_wave(scipy.signal.resample(samples, 64 * len(samples)), DT / 64, 0.03, 1)
    floors = elastic_histories(
        *matrices(grid, model)[:2], 0.05, [0 * rotation, translation, rotation / 2], DT / 64
    )
    assert found == pytest.approx(peak(floors @ along_y(1)), rel=1e-3)


def yielding_storeys(grid, model):
    """Two elements each way, of a floor whose mass lies off the middle."""
    mass, stiffness, drifts = matrices(grid, model)
    count = len(drifts)
    lateral = stiffness[-2, -2]
    both = model.get("components") == 2
    arm = np.sqrt(stiffness[-1, -1] / lateral / (1 + both))
    shears = np.cumsum(np.arange(count, 0, -1))[::-1] / (count * (count + 1) / 2)
    force = count * (2 * np.pi / grid["period"]) ** 2 / grid["strength_reduction"]
    strengths = [force * spectral_displacement(one, DT, grid["period"]) for one in (FIRST, SECOND)]
    springs = []
    for row, shear in zip(drifts, shears, strict=True):
        springs += [(np.kron(row, along_y(x)), lateral / 2, strengths[0] * shear / 2) for x in (-arm, arm)]
        springs += [
            (np.kron(row, along_x(y * both)), lateral / 2, strengths[1] * shear / 2) for y in (-arm, arm)
        ]
    return mass, [*zip(*springs, strict=True), grid["hardening"]]


ELEMENTS = {"kind": "inelastic-plan", "elements": 2}
TWO_WAYS = ELEMENTS | {"components": 2, "cross_elements": 2}
YIELDING = {
    "wave": (ELEMENTS | {"ground_rotation": "line"}, {"transit_time": 0.06}),
    "wave and pair": (TWO_WAYS, {"transit_time": -0.08, "angle": 20}),
    "recorded": (ELEMENTS, {"base_width": 60}),
    "recorded pair": (TWO_WAYS, {"base_width": 50}),
    "tower": (
        TWO_WAYS | {"kind": "inelastic-building", "load_pattern": "triangular"},
        {"transit_time": 0.08, "storeys": 3},
    ),
}


@pytest.mark.parametrize("name", YIELDING)
def test_a_yielding_building_agrees_with_central_differences(eccentra, tmp_path, name):
    model, grid = YIELDING[name][0], GRID | {"strength_reduction": 3, "hardening": 0.05} | YIELDING[name][1]
    results = run(eccentra, tmp_path, campaign(tmp_path, model, grid)).squeeze()
    mass, springs = yielding_storeys(grid, model)
    base = base_under(grid, model, 20)
    floors = yielding_histories(mass, springs, 0.05, base, DT / 20)
    lines, stiffnesses, strengths = map(np.array, springs[:3])
    ductility = np.abs(floors @ lines.T).max(0) * stiffnesses / strengths
    assert ductility.max() > 2
    assert np.ravel(results.stiff_ductility) == pytest.approx(ductility[0::4], rel=0.01)
    assert np.ravel(results.flexible_ductility) == pytest.approx(ductility[1::4], rel=0.01)
    floors = floors.reshape(len(floors), -1, 3)
    assert np.ravel(results.flexible_edge) == pytest.approx(np.abs(floors @ along_y(1)).max(0), rel=0.01)
    assert np.ravel(results.twist) == pytest.approx(np.abs(floors[..., 2]).max(0), rel=0.01)

    twin = elastic_histories(*matrices(grid, model)[:2], 0.05, base, DT / 20)[:, :3]
    found = results["elastic_stiff_drift" if "storeys" in grid else "elastic_stiff_edge"]
    assert np.ravel(found)[0] == pytest.approx(peak(twin @ along_y(-1)), rel=0.01)

    still = {key: value for key, value in grid.items() if key not in ("transit_time", "base_width")}
    plain = run(eccentra, tmp_path, campaign(tmp_path, model, still), name="plain").squeeze()
    assert (results.symmetric_ductility == plain.symmetric_ductility).all()
    assert np.abs(results.twist / plain.twist - 1).max() > 0.03


def test_the_collapse_intensity_scales_the_rotation_too(eccentra, tmp_path):
    grid = GRID | {"base_width": 120, "hardening": 0.05}
    results = run(
        eccentra, tmp_path, campaign(tmp_path, ELEMENTS, grid, collapse={"ductility": 5, "tolerance": 0.002})
    )
    mass, springs = yielding_storeys(
        grid | {"strength_reduction": results.collapse_reduction.item()}, ELEMENTS
    )
    floors = yielding_histories(mass, springs, 0.05, base_under(grid, ELEMENTS, 20), DT / 20)
    lines, stiffnesses, strengths = map(np.array, springs[:3])
    assert (np.abs(floors @ lines.T).max(0) * stiffnesses / strengths).max() == pytest.approx(5, rel=0.01)


@pytest.mark.parametrize("name", ["pair", "recorded", "tower", "wave", "recorded pair"])
def test_a_history_has_the_stored_peaks_and_the_base_s_rotation(eccentra, tmp_path, name):
    model, grid = YIELDING[name] if name in ("wave", "recorded pair") else ELASTIC[name]
    grid = GRID | grid | ({"strength_reduction": 3} if "elements" in model else {})
    results = run(eccentra, tmp_path, campaign(tmp_path, model, grid)).squeeze()
    roof = ["--where", "storey=7"] if "storeys" in grid else []
    table = pd.read_csv(io.StringIO(eccentra("history", "c.h5", *roof, cwd=tmp_path).stdout))
    assert table.flexible_edge.abs().max() == pytest.approx(np.ravel(results.flexible_edge)[-1], rel=0.01)
    rotation = base_under(grid, model, 20)[2]
    times = np.arange(len(rotation)) * DT / 20 - np.ceil(abs(grid.get("transit_time", 0)) / DT) * DT
    assert np.corrcoef(np.interp(times, table.time, table.base_rotation), rotation)[0, 1] > 0.95
    if "input_energy" in table:
        spent = table[["kinetic_energy", "damped_energy", "strain_energy", "hysteretic_energy"]].sum(axis=1)
        assert (spent - table.input_energy).abs().max() < 1e-3 * table.input_energy.max()


@pytest.mark.parametrize("kind", ["disc", "building", "inelastic-plan"])
def test_no_transit_time_is_the_plain_analysis(eccentra, tmp_path, kind):
    grid = GRID | {"building": {"storeys": 3}, "inelastic-plan": {"strength_reduction": 3}}.get(kind, {})
    plain = run(eccentra, tmp_path, campaign(tmp_path, {"kind": kind}, grid)).squeeze()
    waves = run(
        eccentra, tmp_path, campaign(tmp_path, {"kind": kind}, grid | {"transit_time": [0.02, 0, 1e-5]})
    ).squeeze()
    assert (waves.flexible_edge.sel(transit_time=0) == plain.flexible_edge).all()
    assert waves.flexible_edge.sel(transit_time=1e-5).values == pytest.approx(
        plain.flexible_edge.values, rel=2e-3
    )


def test_rotations_are_matched_by_recording_and_scaled_with_their_motions(eccentra, tmp_path):
    motions = {"a": (FIRST, TWIST), "b": (SECOND, 0.01 * shaking(4))}
    for name, (motion, rotation) in motions.items():
        np.savetxt(tmp_path / f"{name}.txt", motion)
        np.savetxt(tmp_path / f"{name}-twist.txt", np.degrees(rotation))
    (tmp_path / "motions.csv").write_text("file,recording\na.txt,north site\nb.txt,south site\n")
    (tmp_path / "twists.csv").write_text("file,recording\nb-twist.txt,south site\na-twist.txt,north site\n")
    tables = {
        "model": {"kind": "plan"},
        "grid": GRID | {"base_width": 30, "eccentricity": 0},
        "records": {"list": "motions.csv", "units": "m/s2", "dt": DT, "scale": 3},
        "rotation": {"list": "twists.csv", "units": "deg/s^2"},
    }
    found = run(eccentra, tmp_path, tables).twist.squeeze()
    expected = [3 * 15 * spectral_displacement(rotation, DT, 0.5 / 1.2) for _, rotation in motions.values()]
    assert found.values == pytest.approx(expected, rel=2e-3)
    covers = ask(eccentra, "fit", "c.h5", cwd=tmp_path)["accidental"]
    assert covers[0]["causes"] == "the recorded rotation of a base 30 m wide"

    assert "angular acceleration" in refusal(
        eccentra, tmp_path, tables | {"rotation": tables["rotation"] | {"units": "rad/s"}}
    )
    assert "add base_width" in refusal(eccentra, tmp_path, tables | {"grid": GRID})
    assert "keep one" in refusal(
        eccentra, tmp_path, tables | {"grid": tables["grid"] | {"transit_time": 0.1}}
    )
    assert "add [rotation]" in refusal(
        eccentra, tmp_path, {key: tables[key] for key in ("model", "grid", "records")}
    )
    np.savetxt(tmp_path / "a-twist.txt", TWIST[:-5])
    assert "300 and 295 samples" in refusal(eccentra, tmp_path, tables)
    (tmp_path / "twists.csv").write_text("file,recording\nb-twist.txt,south site\n")
    assert "the motion a has 0 rotations" in refusal(eccentra, tmp_path, tables)

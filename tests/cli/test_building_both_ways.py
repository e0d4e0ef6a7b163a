"""The elastic building under pairs, at angles and with a shifted mass."""

import json

import direct
import numpy as np
import pytest
import scipy.linalg
import xarray
from motion_tools import save_series

GROUND = [direct.ground_motion(1), direct.ground_motion(2)]
POINT = {"damping": 0.05, "period": 0.7, "eccentricity": 0.2, "frequency_ratio": 1.1, "storeys": 7}
SHAPE = {"aspect_ratio": 0.6, "stiffness_ratio": 1.4, "cross_eccentricity": 0.15, "setback": 0.4}
SHIFTS = {"mass_shift": 0.05, "cross_mass_shift": -0.04}
MODEL = {"kind": "building", "eccentric": "stiffness", "frequency_ratio_about": "mixed"}


@pytest.fixture
def run(eccentra, tmp_path):
    for name, ground in zip("ab", GROUND, strict=True):
        save_series(tmp_path / f"{name}.csv", ground, direct.DT)

    def results(model, grid, *options, solver=None, records=None):
        files = {"files": ["a.csv", "b.csv"][: model.get("components", 1)]}
        tables = {"model": model, "grid": grid, "solver": solver or {}, "records": records or files}
        lines = [
            f"[{name}]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in table.items())
            for name, table in tables.items()
        ]
        (tmp_path / "c.toml").write_text("".join(lines))
        eccentra("run", "c.toml", "-o", "r.h5", "--force", *options, cwd=tmp_path)
        return xarray.load_dataset(tmp_path / "r.h5", engine="h5netcdf").squeeze()

    return results


def reference(angle, components):
    """Each variable by storey. The unknowns are at the middle of the ground storey, which is 2 wide."""
    count, depth = POINT["storeys"], SHAPE["aspect_ratio"]
    size = np.where(np.arange(count) < 4, 1, 1 - SHAPE["setback"])
    middle = 1 - size
    inertia = size * (size**2 + depth**2) / 3
    centre = middle - POINT["eccentricity"] * size, -SHAPE["cross_eccentricity"] * depth + 0 * size
    weight = middle + 2 * size * SHIFTS["mass_shift"], 2 * depth * SHIFTS["cross_mass_shift"] + 0 * size
    torsional = POINT["frequency_ratio"] ** 2 * inertia
    same, across = np.eye(count), np.eye(count) - np.eye(count, k=-1)

    def along_y(x, of):
        return np.hstack([of, 0 * of, x[:, None] * of])

    def along_x(y, of):
        return np.hstack([0 * of, of, -(y + 0 * size)[:, None] * of])

    def turn(of):
        return np.hstack([0 * of, 0 * of, of])

    def energy(*terms):
        return sum(rows.T @ (values[:, None] * rows) for rows, values in terms)

    mass = energy((along_y(weight[0], same), size), (along_x(weight[1], same), size), (turn(same), inertia))
    stiffness = energy(
        (along_y(centre[0], across), size),
        (along_x(centre[1], across), size * SHAPE["stiffness_ratio"]),
        (turn(across), torsional),
    )
    sway = np.s_[:count, :count]
    scale = (2 * np.pi / POINT["period"]) ** 2 / scipy.linalg.eigh(stiffness[sway], mass[sway])[0][0]
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    influence = np.repeat([[cos, sin], [-sin, cos], [0, 0]], count, axis=0)[:, :components]
    ground = GROUND[:components]
    moved = direct.displacements(mass, scale * stiffness, 0.05, influence, ground)
    plain = direct.displacements(mass[sway], scale * stiffness[sway], 0.05, influence[:count], ground)
    force = scale / (size.sum() * direct.G)
    rows = {
        "translation": along_y(centre[0], same),
        "twist": size[:, None] * turn(same),
        "shear": force * size[:, None] * along_y(centre[0], across),
        "torque": force * torsional[:, None] * turn(across),
    }
    for kind, of in {"edge": same, "drift": across}.items():
        for side, sign in {"flexible": 1, "stiff": -1}.items():
            rows[f"{side}_{kind}"] = along_y(middle + sign * size, of)
            rows[f"cross_{side}_{kind}"] = along_x(sign * depth, of)
    found = {name: direct.peak(moved @ row.T) for name, row in rows.items()}
    return found | {"uncoupled_drift": direct.peak(plain @ across.T)}


@pytest.mark.parametrize("components", [1, 2])
@pytest.mark.parametrize("method", ["exact", "newmark", "fft"])
def test_it_agrees_with_direct_integration(run, components, method):
    grid = POINT | SHAPE | SHIFTS | {"angle": [25, 90]}
    results = run(MODEL | {"components": components}, grid, solver={"method": method})
    for angle in grid["angle"]:
        for name, expected in reference(angle, components).items():
            np.testing.assert_allclose(results[name].sel(angle=angle), expected, 1e-3, 1e-12, err_msg=name)


def test_a_device_agrees_with_the_cpu(run, eccentra):
    if "opencl:0" not in eccentra("devices").stdout:
        pytest.skip("no OpenCL device")
    model, grid = MODEL | {"components": 2}, POINT | SHAPE | SHIFTS | {"storeys": 3}
    xarray.testing.assert_allclose(run(model, grid, "--backend", "opencl"), run(model, grid), rtol=2e-3)


@pytest.mark.parametrize("more", [{"mass_shift": -0.05}, SHAPE | SHIFTS | {"angle": 30}])
def test_it_is_the_yielding_building_that_is_too_strong_to_yield(run, more):
    elastic = run(MODEL, POINT | more)
    strong = POINT | more | {"strength_reduction": 1e-3}
    yielding = run(MODEL | {"kind": "inelastic-building"}, strong, solver={"tolerance": 1e-3})
    names = {name for name in elastic.data_vars if "storey" in elastic[name].dims} - {"shear", "torque"}
    assert len(names) == (11 if "angle" in more else 7)
    for name in names:
        np.testing.assert_allclose(yielding[name], elastic[name], rtol=3e-3, err_msg=name)


def test_one_storey_is_the_plan(run):
    grid = POINT | SHAPE | SHIFTS | {"angle": -40, "storeys": 1, "setback": 0}
    building = run(MODEL | {"components": 2}, grid)
    del grid["storeys"], grid["setback"]
    plan = run(MODEL | {"kind": "plan", "components": 2}, grid)
    for name in ["flexible_edge", "stiff_edge", "twist", "cross_flexible_edge", "cross_stiff_edge"]:
        assert building[name].item() == pytest.approx(plan[name].item(), rel=2e-3), name


def test_its_results_are_judged_and_have_histories(run, eccentra, tmp_path):
    grid = POINT | {"storeys": 2, "period": [0.5, 0.7], "eccentricity": [0, 0.1, 0.2, 0.3], "angle": [0, 45]}
    results = run({"kind": "building", "components": 2}, grid | {"mass_shift": 0.05})
    assert json.loads(eccentra("fit", "r.h5", "--json", cwd=tmp_path).stdout)["samples"] == 2
    verdict = json.loads(eccentra("check", "r.h5", "--formula", "0", "--json", cwd=tmp_path, expect=1).stdout)
    assert verdict["points"] == 4 * 2 * 2  # a shifted mass twists even the building with no eccentricity
    place = {"period": 0.7, "eccentricity": 0.2, "angle": 45, "storey": 2}
    where = ",".join(f"{axis}={value}" for axis, value in place.items())
    lines = eccentra("history", "r.h5", "--where", where, cwd=tmp_path).stdout.splitlines()
    series = np.genfromtxt(lines, delimiter=",", names=True)
    for name in ["flexible_drift", "cross_stiff_drift", "uncoupled_drift"]:
        assert np.abs(series[name]).max() == pytest.approx(results[name].sel(place).item(), rel=1e-3)

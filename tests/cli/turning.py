"""Plain integration of rectangular storeys on a base that turns. Lengths are in half-widths.

Each floor's unknowns are its motion along x and y and its rotation, at the middle of the plan.
"""

import json

import numpy as np
import scipy.linalg
import scipy.signal
import xarray


def toml(tables):
    def spelled(value):
        if isinstance(value, dict):
            return "{ " + ", ".join(f"{key} = {spelled(one)}" for key, one in value.items()) + " }"
        return json.dumps(value)

    return "".join(
        f"[{name}]\n" + "".join(f"{key} = {spelled(value)}\n" for key, value in table.items())
        for name, table in tables.items()
    )


def run(eccentra, folder, tables, *arguments, name="c"):
    (folder / f"{name}.toml").write_text(toml(tables))
    eccentra("run", f"{name}.toml", "--force", *arguments, cwd=folder)
    return xarray.load_dataset(folder / f"{name}.h5", engine="h5netcdf")


def refusal(eccentra, folder, tables):
    (folder / "bad.toml").write_text(toml(tables))
    message = eccentra("run", "bad.toml", cwd=folder, expect=2).stderr
    assert not (folder / "bad.h5").exists()
    return message


def ask(eccentra, *command, expect=0, cwd=None):
    return json.loads(eccentra(*command, "--json", expect=expect, cwd=cwd).stdout)


def shaking(seed, samples=300, smoothness=0.6):
    """Rough noise that starts with a jump."""
    noise = scipy.signal.lfilter([1], [1, -smoothness], np.random.default_rng(seed).normal(size=samples))
    return noise * np.linspace(1, 0, samples) ** 0.5


def save(folder, dt, **columns):
    """One file with a channel for each column, and the [records] table of its horizontals."""
    np.savetxt(folder / "motion.txt", np.column_stack(list(columns.values())), fmt="%.17g")
    count = len(columns) - ("rotation" in columns)
    table = {"files": ["motion.txt"], "units": "m/s2", "dt": dt, "layout": "columns", "insist": True}
    return table | {"channels": list(range(1, count + 1))}


def passing_wave(samples, dt, transit, parts):
    """The base's translation and rotation for kappa = 1, at `parts` to a sample, by the midpoint rule."""
    start = np.ceil(abs(transit) / dt) * dt
    times = np.arange(-start, len(samples) * dt + start, dt / parts)
    places = (np.arange(400) + 0.5) / 400 - 0.5
    knots = np.arange(len(samples) + 1) * dt
    translation, rotation = np.zeros((2, len(times)))
    for place in places:
        # The jump at the start is spread over one of these steps, which keeps its impulse.
        late = times - place * transit
        here = np.interp(late, knots, [*samples, 0]) * np.clip(late / (dt / parts) + 0.5, 0, 1)
        translation += here / len(places)
        rotation += 6 * place * here / len(places)
    return translation, rotation


def floor_mass(centre, gyration_square):
    x, y = centre
    return np.array([[1, 0, -y], [0, 1, x], [-y, x, gyration_square + x * x + y * y]])


def along_y(x):
    return np.array([0, 1, x])


def along_x(y):
    return np.array([1, 0, -y])


def spring_stiffness(lines, stiffnesses):
    return sum(k * np.outer(line, line) for line, k in zip(lines, stiffnesses, strict=True))


def elastic_histories(mass, stiffness, damping, base, step, free_time=3.0):
    """The floors' unknowns, [time][unknown], under the base's three accelerations, [part][time]."""
    squares, shapes = scipy.linalg.eigh(stiffness, mass)
    base = np.pad(base, [(0, 0), (0, int(free_time / step))])
    loads = -shapes.T @ mass @ np.tile(np.eye(3), (len(mass) // 3, 1)) @ base
    modal = []
    for square, load in zip(squares, loads, strict=True):
        top, bottom, _ = scipy.signal.cont2discrete(
            ([1], [1, 2 * damping * square**0.5, square]), step, "foh"
        )
        modal.append(scipy.signal.lfilter(top[0], bottom, load))
    return (shapes @ np.array(modal)).T


def yielding_histories(mass, springs, damping, base, step, gravity=None, free_time=2.0):
    """The same by central differences. `springs` has lines, stiffnesses, strengths and a hardening."""
    lines, stiffnesses, strengths, hardening = (np.array(one) for one in springs)
    squares, shapes = scipy.linalg.eigh(spring_stiffness(lines, stiffnesses), mass)
    viscous = mass @ shapes @ np.diag(2 * damping * np.sqrt(squares)) @ shapes.T @ mass
    base = np.pad(base, [(0, 0), (0, int(free_time / step))])
    loads = (-mass @ np.tile(np.eye(3), (len(mass) // 3, 1)) @ base).T
    solve = np.linalg.inv(mass / step**2 + viscous / (2 * step))
    leaning = np.zeros_like(mass) if gravity is None else gravity
    before, now = np.zeros((2, len(mass)))
    slips = np.zeros(len(lines))
    found = []
    for load in loads:
        stretch = lines @ now
        slips = np.clip(slips, stretch - strengths / stiffnesses, stretch + strengths / stiffnesses)
        forces = stiffnesses * (stretch - (1 - hardening) * slips)
        rest = (
            load
            - forces @ lines
            + leaning @ now
            + mass @ (2 * now - before) / step**2
            + viscous @ before / (2 * step)
        )
        before, now = now, solve @ rest
        found.append(now)
    return np.array(found)


def peak(history):
    return np.abs(history).max()


def spectral_displacement(samples, dt, period, damping=0.05):
    fine = np.interp(np.arange(len(samples) * 20) / 20, np.arange(len(samples) + 1), [*samples, 0])
    fine[0] /= 2
    stiffness = (2 * np.pi / period) ** 2 * np.eye(3)
    return peak(elastic_histories(np.eye(3), stiffness, damping, [0 * fine, fine, 0 * fine], dt / 20)[:, 1])


PAIRS = {"components": 2, "eccentric": "stiffness"}
DRAWS = {"uncertainty": {"realisations": 4, "mass_position": 0.03, "stiffness": 0.1}}
YIELDS = {"strength_reduction": 3, "hardening": 0.05}
# The model, the axes and any further tables.
DEVICE_CASES = [
    ({"kind": "disc"}, {"transit_time": [0, 0.03]}, {}),
    ({"kind": "plan", **PAIRS}, {"base_width": 30, "angle": 20}, DRAWS),
    (
        {"kind": "disc"},
        {"base_width": 30, "eccentricity": 0.1, "damping": 0.2},
        {"solver": {"method": "fft"}},
    ),
    ({"kind": "building", **PAIRS}, {"transit_time": 0.02, "storeys": 3}, DRAWS),
    ({"kind": "inelastic-plan", **PAIRS}, YIELDS | {"transit_time": 0.02}, DRAWS),
    (
        {"kind": "inelastic-plan", "formula": ["e", "2*e"]},
        {"base_width": 30, "stability": 0.1},
        {"collapse": {}},
    ),
    ({"kind": "inelastic-building"}, YIELDS | {"base_width": 30, "storeys": 3}, DRAWS),
]


def assert_a_device_agrees_with_the_cpu(eccentra, folder, case, run_on_device):
    model, grid, more = case
    columns = {"first": shaking(1)} | ({"second": shaking(2)} if "components" in model else {})
    if "base_width" in grid:
        columns["rotation"] = 0.02 * shaking(3)
        channel = {
            "files": ["motion.txt"],
            "units": "rad/s2",
            "layout": "columns",
            "channels": [len(columns)],
        }
        more = more | {"rotation": channel}
    grid = {"damping": 0.05, "period": 0.5, "eccentricity": [0, 0.2], "frequency_ratio": [0.8, 1.2]} | grid
    tables = {"model": model, "grid": grid, "records": save(folder, 0.02, **columns), **more}
    expected = run(eccentra, folder, tables, "--backend", "cpu")
    run_on_device(folder / "c.toml", folder / "device.h5")
    found = xarray.load_dataset(folder / "device.h5", engine="h5netcdf")
    assert found.attrs["backend"].startswith(("cuda", "opencl"))
    for name in ["collapse_reduction"] if "collapse" in more else ["flexible_edge", "stiff_edge", "twist"]:
        allowed = 5e-3 if "collapse" in more else 2e-3
        np.testing.assert_allclose(found[name], expected[name], allowed, 1e-5 * expected[name].max().item())

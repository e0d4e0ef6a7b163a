"""Seeded irregular buildings of frames and walls with hinges, against OpenSeesPy."""

import direct
import numpy as np
import pytest
from building_files import analyse, write_building
from hinged_frames import HingedFrames, seeded_storeys
from motion_tools import save_series
from yielding_frames import EDGES

MASS_DAMPING = 0.6  # [1/s]
KEYS = {"damping": 0.05, "rayleigh": [0.2 * np.pi / MASS_DAMPING, 1e-9]}
RAYLEIGH = [1.2, 0.1]
STIFFNESS_DAMPING = 0.1 / np.sum(2 * np.pi / np.array(RAYLEIGH))
RAYLEIGH_MASS_DAMPING = STIFFNESS_DAMPING * np.prod(2 * np.pi / np.array(RAYLEIGH))
IMK = {"capping_ductility": 8, "post_capping": 25, "residual_strength": 0.2, "energy_capacity": 300}


def motions(seed, folder, scale):
    grounds = [scale * direct.ground_motion(seed + 100 * k, 400, smoothing=21) for k in (0, 1)]
    files = [save_series(folder / f"{k}.csv", one, direct.DT) for k, one in enumerate(grounds)]
    return [grounds[1], grounds[0]], files


def shaken(storeys, p_delta, along_x, along_y):
    return HingedFrames(storeys, p_delta).peaks([along_x, along_y], MASS_DAMPING, 8, rest=2)


def shaken_under_rayleigh(storeys, p_delta, along_x, along_y):
    frames = HingedFrames(storeys, p_delta, STIFFNESS_DAMPING)
    return frames.peaks([along_x, along_y], RAYLEIGH_MASS_DAMPING, 8, rest=1.5)


def members_of(record, key):
    return [one[key] for storey in record["elements"] for frame in storey for one in frame["members"]]


@pytest.mark.parametrize("seed", range(20))
def test_frames_under_a_pair(eccentra, opensees, tmp_path, seed):
    storeys, p_delta = seeded_storeys(seed, 2 + seed % 8), seed % 3 > 0
    # Undamped, a wall's quickest modes would need far finer steps of Newmark's scheme.
    has_wall = storeys[0]["element"][-1]["kind"] == "wall"
    keys, question = ({"rayleigh": RAYLEIGH}, shaken_under_rayleigh) if has_wall else (KEYS, shaken)
    path = write_building(tmp_path / "b.toml", storeys, building=keys | {"p_delta": p_delta})
    grounds, files = motions(seed, tmp_path, 1.3)
    found = analyse(eccentra, "history", path, *files, "--pairs", "--members")["records"][0]
    assert found["status"] == "sound"
    assert found["error_estimate"] <= 1e-3

    theirs = {
        name: np.array(values) for name, values in opensees(question, storeys, p_delta, *grounds).items()
    }
    assert theirs["plastic_rotation"].max() > 0.005
    errors = {"drift": max(direct.peak(found[f"drift_{e}"] / theirs[f"drift_{e}"] - 1) for e in EDGES)}
    for name in ("plastic_rotation", "moment", "shear", "axial"):
        ours = np.nan_to_num(np.array(members_of(found, name), float))
        judged = theirs[name] > 1 if name == "axial" else ...  # only columns that strain have it there
        errors[name] = np.abs(ours - theirs[name])[judged].max(initial=0) / theirs[name].max()
    shears = np.array([frame["shear"][0] for storey in found["elements"] for frame in storey])
    errors["frame_shear"] = direct.peak(shears - theirs["frame_shear"]) / theirs["frame_shear"].max()
    print({name: f"{error:.1e}" for name, error in errors.items()})
    assert errors.pop("drift") < 0.002
    assert max(errors.values()) < 0.004


def falls_about(storeys, along_x, along_y, factor):
    def falls(scale):
        frames = HingedFrames(storeys, True, STIFFNESS_DAMPING)
        return frames.falls([scale * along_x, scale * along_y], RAYLEIGH_MASS_DAMPING, 6, rest=3, limit=0.1)

    return [falls(share * factor) for share in (0.85, 0.98, 1.02)]


@pytest.mark.parametrize("seed", range(20, 25))
def test_frames_collapse(eccentra, opensees, tmp_path, seed):
    rule = IMK | {"hysteresis": ["imk-peak-oriented", "imk-bilinear"][seed % 2]}
    storeys = seeded_storeys(seed, 2 + seed % 3, rule)
    keys = {"rayleigh": RAYLEIGH, "p_delta": True, "collapse_drift": 0.1}
    path = write_building(tmp_path / "b.toml", storeys, building=keys)
    grounds, files = motions(seed, tmp_path, 1)
    found = analyse(eccentra, "collapse", path, *files, "--pairs", "--tolerance", 0.005)["records"][0]
    assert found["status"] == "collapsed"
    assert opensees(falls_about, storeys, *grounds, within=0.005, factor=found["factor"]) == [
        False,
        False,
        True,
    ]


def test_deteriorating_hinges_settle_as_the_step_falls(eccentra, tmp_path):
    """Joints that chatter would wear the hinges out, and the more so the more steps there are."""
    storeys = seeded_storeys(22, 3, IMK | {"hysteresis": "imk-peak-oriented"})
    path = write_building(tmp_path / "b.toml", storeys, building=KEYS | {"p_delta": True})
    _, files = motions(22, tmp_path, 1.68)
    usual, fine = (
        analyse(eccentra, "history", path, *files, "--pairs", "--tolerance", tolerance)["records"][0]
        for tolerance in (0.01, 1e-4)
    )
    assert fine["status"] == "sound"
    np.testing.assert_allclose(usual["drift_north"], fine["drift_north"], rtol=0.002)


def pushed(storeys, p_delta, reach):
    shares = np.cumsum([storey["height"] for storey in storeys]) * [storey["mass"] for storey in storeys]
    shares /= shares.sum()
    frames = HingedFrames(storeys, p_delta)
    at_rest = frames.settle()[-1]
    return (frames.push(shares, 0.05 * 18 * shares, reach, 400) - [at_rest[1], 0, at_rest[2]]).T


@pytest.mark.parametrize(("seed", "rule"), [(30, None), (31, None), (32, None), (33, "imk-bilinear")])
def test_frames_pushed_over(eccentra, opensees, tmp_path, seed, rule):
    storeys = seeded_storeys(seed, 3, rule and IMK | {"hysteresis": rule})
    path = write_building(tmp_path / "b.toml", storeys, building={"p_delta": seed > 30})
    found = analyse(eccentra, "pushover", path, "--eccentricity", 0.05)
    curve = {name: np.array(values) for name, values in found["curve"].items()}
    assert found["end"] != "unconverged"
    sway, shear, rotation = opensees(pushed, storeys, seed > 30, reach=curve["roof_displacement"][-1])
    for name, theirs in [("base_shear", shear), ("roof_rotation", rotation)]:
        ours = np.interp(sway, curve["roof_displacement"], curve[name])
        np.testing.assert_allclose(ours, theirs, rtol=0, atol=0.004 * direct.peak(theirs), err_msg=name)

"""Seeded buildings that yield, with set-backs, rotated springs, a core and P-delta, against OpenSeesPy."""

import direct
import numpy as np
import pytest
from building_files import analyse, write_building
from motion_tools import save_series
from yielding_frames import SpringFrame, seeded_storeys

MIXED = [{}, {"hysteresis": "peak-oriented", "degradation": 0.3}]
SOFTENING = [{"hysteresis": "imk-peak-oriented", "capping_ductility": 3, "post_capping": 40}]


def shaken(storeys, keys, along_x, along_y):
    """The peaks by name, and the springs' ductilities."""
    frame = SpringFrame(storeys, keys["p_delta"])
    frame.damp(0.05, keys.get("rayleigh"))
    series, ductility = frame.history(along_x, along_y, 6, rest=2)
    return {name: direct.peak(values) for name, values in series.items()}, ductility


def pushed(storeys, p_delta, reach):
    shares = np.cumsum([storey["height"] for storey in storeys]) * [storey["mass"] for storey in storeys]
    shares /= shares.sum()
    torques = 0.05 * shares * [storey["plan"]["x"][1] for storey in storeys]
    return SpringFrame(storeys, p_delta).push(shares, torques, reach, 1000).T


@pytest.mark.parametrize(
    ("seed", "count", "core", "keys"),
    [
        (1, 3, False, {"p_delta": False}),
        (2, 3, True, {"p_delta": True}),
        (3, 4, False, {"p_delta": True, "rayleigh": [0.8, 0.15]}),
    ],
)
def test_histories_under_a_pair(eccentra, opensees, tmp_path, seed, count, core, keys):
    storeys = seeded_storeys(seed, count, MIXED, core)
    path = write_building(tmp_path / "b.toml", storeys, building=keys | {"model": "frame"})
    first, second = (1.3 * direct.ground_motion(seed + 10 * k, 300, smoothing=15) for k in (0, 1))
    files = [
        save_series(tmp_path / name, one, direct.DT) for name, one in [("a.csv", first), ("b.csv", second)]
    ]
    found = analyse(eccentra, "history", path, *files, "--pairs", "--angle", 60)["records"][0]
    assert found["status"] == "sound"
    assert found["error_estimate"] <= 1e-3

    root = np.sqrt(0.75)
    peaks, ductility = opensees(shaken, storeys, keys, first / 2 + root * second, root * first - second / 2)
    assert np.max(ductility) > 3
    for name, values in peaks.items():
        np.testing.assert_allclose(found[name], values, rtol=0.005, err_msg=name)
    ours = [[one["ductility"] for one in storey if one["ductility"]] for storey in found["elements"]]
    np.testing.assert_allclose(ours, ductility, rtol=0.005)


@pytest.mark.parametrize(
    ("seed", "rules", "core", "p_delta"),
    [
        (4, MIXED, False, False),
        (5, MIXED, True, True),
        (6, SOFTENING, False, True),
        (7, SOFTENING, True, True),
    ],
)
def test_pushovers(eccentra, opensees, tmp_path, seed, rules, core, p_delta):
    storeys = seeded_storeys(seed, 3, rules, core)
    path = write_building(tmp_path / "b.toml", storeys, building={"p_delta": p_delta, "model": "frame"})
    found = analyse(eccentra, "pushover", path, "--eccentricity", 0.05)
    curve = {name: np.array(values) for name, values in found["curve"].items()}
    assert found["end"] != "unconverged"
    if rules is SOFTENING and not core:
        assert curve["base_shear"][-1] < 0.9 * found["greatest"]["base_shear"]

    sway, shear, rotation = opensees(pushed, storeys, p_delta, reach=curve["roof_displacement"][-1])
    for name, theirs in [("base_shear", shear), ("roof_rotation", rotation)]:
        ours = np.interp(sway, curve["roof_displacement"], curve[name])
        print(f"{name}: {direct.peak(ours - theirs) / direct.peak(theirs):.1e}")
        np.testing.assert_allclose(ours, theirs, rtol=0, atol=0.002 * direct.peak(theirs), err_msg=name)

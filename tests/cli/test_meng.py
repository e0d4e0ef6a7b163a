"""The tables of Meng's thesis that its text determines.

The text gives neither the flexural springs nor the spectrum. Both are taken from Table 3.2(a): one ratio of
flexural to shear stiffness a building, from its first mode shape, and S_a = 0.052 g s / T, from its base
shears.
"""

import re

import numpy as np
import pytest
from building_files import analyse, write_building
from conftest import ROOT

FOOT = 0.3048
KIP = 4448.2216
G = 9.80665
# By period: floors, their height [ft] and weight [kip], and flexural over shear stiffness [ft^2]. Table 3.2
# shows that the 24 storeys are lumped into 12.
BUILDINGS = {0.5: (6, 11, 1400, 41631), 1.0: (12, 11, 1400, 42475), 2.0: (12, 22, 2800, 77752)}
# Table 3.3(b) is met best if the floors' inertia is this share of a uniform square's. Tables 3.4 to 3.7 need
# that, since close modes magnify the difference; Table 3.3 itself is tested without it.
INERTIA_SHARE = 0.9827
SPECTRUM = {"units": "g", "interpolation": "log", "period": [0.052 / 0.12, 4], "acceleration": [0.12, 0.013]}


def meng(path, period, eccentricity, tau, set_back=0, inertia_share=1):
    """`eccentricity` is over the plan's 100 ft; the top `set_back` floors are half as wide."""
    floors, height, weight, flexural = BUILDINGS[period]
    height, mass, flexural, side = height * FOOT, weight * KIP / G, flexural * FOOT**2, 100 * FOOT
    # A floor's sway under a unit load on another, for unit shear springs at mid-height and flexural ones.
    levers = np.tril(height * (np.subtract.outer(np.arange(floors), np.arange(floors)) + 0.5))
    carried = np.tri(floors)
    shear = (
        (2 * np.pi / period) ** 2
        * mass
        * np.linalg.eigvalsh(carried @ carried.T + levers @ levers.T / flexural)[-1]
    )
    inertia = mass * side**2 * (inertia_share / 6 + eccentricity**2)
    torsional = (2 * np.pi / period / tau) ** 2 * inertia * np.linalg.eigvalsh(carried @ carried.T)[-1]

    def storeys(count, share, turning):
        plan = {"x": [side / 2 - share * side, side / 2], "y": [-side / 2, side / 2]}
        springs = {
            "shear": share * shear,
            "flexural": share * shear * flexural,
            "torsional": turning * torsional,
        }
        element = {"kind": "storey", "position": [((1 - share) / 2 - eccentricity) * side, 0]} | springs
        floor = {
            "mass": share * mass,
            "radius_of_gyration": side * np.sqrt(inertia_share / 6 * turning / share),
        }
        return [{"repeat": count, "height": height, "plan": plan, "element": [element]} | floor]

    tower = storeys(set_back, 1 / 2, 5 / 16) if set_back else []
    return write_building(path, storeys(floors - set_back, 1, 1) + tower, spectrum=SPECTRUM)


def planar_modes(eccentra, path):
    """The result of `building modes`, and the positions of the modes that do not sway along x."""
    modes = analyse(eccentra, "modes", path)
    return modes, [m for m, share in enumerate(modes["mass_share_x"]) if share < 1e-14]


def frequencies(eccentra, path):
    modes, kept = planar_modes(eccentra, path)
    return np.array(modes["circular_frequencies"])[kept]


@pytest.fixture
def thesis(shared):
    return (shared / "papers/meng.txt").read_text()


# Entries that break the run of their neighbours: (period, e/D, tau, mode).
MISPRINTS_3_3 = {(0.5, 0.03, 0.9, 2), (1.0, 0.03, 1.0, 11), (1.0, 0.1, 1.2, 8)}


def test_table_3_3(eccentra, tmp_path, thesis):
    text = thesis[thesis.index("$\\xi = 0.03 D$") : thesis.index("Table 3.3 (c) Frequencies")]
    rows = [[float(cell) for cell in line.split("\t")] for line in re.findall(r"^[01]\.\d\t.*$", text, re.M)]
    assert len(rows) == 45
    misses = set()
    for number, (tau, *printed) in enumerate(rows):
        period, eccentricity = [0.5, 1.0, 2.0][number // 15], [0.03, 0.1, 0.5][number // 5 % 3]
        found = frequencies(eccentra, meng(tmp_path / "b.toml", period, eccentricity, tau))[: len(printed)]
        misses |= {
            (period, eccentricity, tau, int(m) + 1) for m in np.flatnonzero(abs(found / printed - 1) > 0.006)
        }
    assert misses == MISPRINTS_3_3


def test_the_example_file_has_its_row_of_table_3_3(eccentra):
    printed = [6.058, 6.524, 18.124, 19.519, 30.194, 32.716, 41.639, 45.170, 52.441, 56.954]
    found = frequencies(eccentra, ROOT / "examples/meng-twelve-storeys.toml")
    np.testing.assert_allclose(found[:10], printed, rtol=0.002)


@pytest.mark.parametrize(
    ("period", "participations", "shears", "total"),
    [
        (0.5, [2.2793, 0.7452, 0.4036, 0.2466], [756.30, 93.29, 27.37], 762.6),
        (1.0, [3.1538, 1.1143, 0.624, 0.4294], [723.79, 208.61, 65.45, 30.97], 757.0),
        (2.0, [3.1269, 1.1804, 0.6335, 0.4337], [711.62, 307.28, 134.83, 63.21], 790.6),
    ],
)
def test_tables_3_1_and_3_2(eccentra, tmp_path, period, participations, shears, total):
    path = meng(tmp_path / "b.toml", period, 0, 0.77)
    modes = analyse(eccentra, "modes", path)
    swaying = [m for m, share in enumerate(modes["mass_share_y"]) if share > 1e-14]
    mass = modes["mass"] / modes["storeys"]
    np.testing.assert_allclose(
        np.abs(modes["participation_y"])[swaying[:4]] / np.sqrt(mass), participations, rtol=0.002
    )
    found = analyse(eccentra, "spectrum", path)
    np.testing.assert_allclose(
        np.array(found["modes"]["base_shear"])[swaying[: len(shears)]] / KIP, shears, rtol=0.005
    )
    assert found["srss"]["shear_y"][0] / KIP == pytest.approx(total, rel=0.005)


@pytest.mark.parametrize(
    ("eccentricity", "periods", "participations", "roof_sways", "roof_twists"),
    [
        (0.03, [1.037, 0.963, 0.347, 0.322], [1.591, 1.563, 0.5248, 0.5898],
         [0.4117, 0.4118, 0.3968, 0.3993], [9.751, 9.906, 10.36, 9.125]),
        (0.1, [1.114, 0.872, 0.372, 0.292], [1.584, 1.568, 0.5499, 0.5626],
         [0.4116, 0.4122, 0.3934, 0.4026], [9.549, 9.581, 9.753, 9.178]),
        (0.5, [1.333, 0.474, 0.444, 0.267], [1.584, 1.117, 0.7946, 0.2924],
         [0.4113, 0.4423, 0.08108, 0.3863], [6.205, 5.689, 8.652, 6.227]),
    ],
)  # fmt: skip
def test_tables_3_4_to_3_6(
    eccentra, tmp_path, eccentricity, periods, participations, roof_sways, roof_twists
):
    modes, kept = planar_modes(
        eccentra, meng(tmp_path / "b.toml", 1.0, eccentricity, 1, inertia_share=INERTIA_SHARE)
    )
    found = []
    for m in kept[:4]:
        rotation = np.array(modes["shapes"][m]["rotation"])
        sway = modes["shapes"][m]["y"] - 100 * FOOT * eccentricity * rotation  # at the centre of rigidity
        length = np.linalg.norm(sway)
        found.append(
            [
                modes["periods"][m],
                modes["participation_y"][m] * length,
                sway[-1] / length,
                1e3 * FOOT * rotation[-1] / length,
            ]
        )
    found = np.abs(found).T
    np.testing.assert_allclose(found[0], periods, rtol=0.003)
    np.testing.assert_allclose(found[1:], [participations, roof_sways, roof_twists], rtol=0.01)


@pytest.mark.parametrize(
    ("eccentricity", "modal_shears", "modal_torques", "shears", "torques", "static"),
    [
        (0.03, [378, 345, 106, 103], [15350, 14250, 4270, 3682], [535.7, 691], [21770, 12990], 6383),
        (0.1, [405, 313, 129, 80], [16940, 13260, 5070, 3112], [537, 579], [22430, 20760], 13440),
        # The first shear is printed as 406, but only 486 gives the row's own root-sum-square.
        (0.5, [486, 90, 257, 55], [31300, 9696, 9535, 3681], [562, 597], [34420, 32480], 107500),
    ],
)
def test_table_3_7(eccentra, tmp_path, eccentricity, modal_shears, modal_torques, shears, torques, static):
    path = meng(tmp_path / "b.toml", 1.0, eccentricity, 1, inertia_share=INERTIA_SHARE)
    kept = planar_modes(eccentra, path)[1][:4]
    found = analyse(eccentra, "spectrum", path)
    np.testing.assert_allclose(np.array(found["modes"]["base_shear"])[kept] / KIP, modal_shears, rtol=0.02)
    np.testing.assert_allclose(
        np.abs(found["modes"]["base_torque"])[kept] / KIP / FOOT, modal_torques, rtol=0.02
    )
    for rule, shear, torque in zip(["srss", "double_sum"], shears, torques, strict=True):
        assert found[rule]["shear_y"][0] / KIP == pytest.approx(shear, rel=0.005)
        assert found[rule]["torque"][0] / KIP / FOOT == pytest.approx(torque, rel=0.005)
    assert 672 * found["provisions"]["canada-1977"]["eccentricity"][0] / FOOT == pytest.approx(
        static, rel=3e-4
    )


def test_table_4_1(eccentra, tmp_path):
    e, width = 10, 100
    printed = {
        "canada-1977": 1.5 * e + 0.05 * width,
        "mexico-1977": 1.5 * e + 0.1 * width,
        "new-zealand-1976": 1.7 * e - e**2 / width + 0.1 * width,
        "turkey-meng": e + 0.05 * width,
        "usa-meng": e + 0.05 * width,
        "atc3": e + 0.05 * width,
    }
    found = analyse(eccentra, "spectrum", meng(tmp_path / "b.toml", 1.0, 0.1, 1))
    for name, eccentricity in printed.items():
        np.testing.assert_allclose(found["provisions"][name]["eccentricity"], eccentricity * FOOT, rtol=1e-9)
        assert found["provisions"][name]["torque"][0] == pytest.approx(
            found["cqc"]["shear_y"][0] * eccentricity * FOOT
        )


@pytest.mark.parametrize(
    ("set_back", "printed"),
    [
        (2, [4.834, 6.909, 14.304, 20.109, 22.076, 27.484, 32.105, 36.880, 42.216, 46.099, 52.179, 54.448]),
        (4, [5.134, 7.693, 12.932, 17.381, 22.057, 30.050, 31.922, 37.069, 43.400, 45.208, 51.892, 54.628]),
        (6, [5.324, 7.900, 11.692, 17.682, 23.298, 28.121, 33.224, 38.792, 41.374, 44.639, 52.489, 54.934]),
    ],
)
def test_table_4_2(eccentra, tmp_path, set_back, printed):
    found = frequencies(eccentra, meng(tmp_path / "b.toml", 1.0, 0, 1.4, set_back))
    np.testing.assert_allclose(found[:12], printed, rtol=0.003)

"""Two published buildings of frames, as storeys of a building file."""

import numpy as np
from building_files import analyse, write_building
from motion_tools import save_series
from yielding import shared_record

INCH = 0.0254
# The area, the second moment and the plastic modulus of each rolled section, in inches.
COLUMNS = {500: (147, 8210, 1050), 455: (134, 7190, 936), 370: (109, 5440, 736), 283: (83.3, 3840, 542)}
COLUMNS[257] = (75.6, 3400, 487)
BEAMS = [(9760, 624)] * 3 + [(7800, 509)] * 4 + [(3990, 312), (2850, 244), (1830, 177)]
SAC_HEIGHTS = np.array([3.65, 5.49, *[3.96] * 8])


def csi_storeys():
    """In kips and feet, which are as consistent as SI."""
    frames = [([35, y], 0, 35) for y in (0, 25, 50)] + [([x, 25], 90, 25) for x in (0, 35, 70)]
    sections = {"kind": "frame", "E": 350_000, "column_I": 1.25, "column_area": 4, "beam_I": 2.61 * 500 / 350}
    elements = [
        sections | {"position": place, "angle": angle, "bays": [bay] * 2} for place, angle, bay in frames
    ]
    return [
        {
            "repeat": 2,
            "height": 13,
            "mass": 6.2112,
            "mass_centre": [38, 27],
            "radius_of_gyration": 0.01,
            "element": elements,
        }
    ]


def sac_storeys(shift=0.0, inertia=1.0, young=2e11):
    """The nine storeys and the basement. A storey with a splice has the mean of its two sections.

    The steels have their expected strengths, and not the nominal 345 and 248 MPa.
    """
    width = 5 * 9.15
    sections = [
        (500,),
        (500,),
        (500, 455),
        (455,),
        (455, 370),
        (370,),
        (370, 283),
        (283,),
        (283, 257),
        (257,),
    ]
    masses = [9.65e5, 1.01e6, *[9.89e5] * 7, 1.07e6]
    places = [([-width / 2, 0], 90), ([width / 2, 0], 270), ([0, -width / 2], 0), ([0, width / 2], 180)]
    storeys = []
    for height, mass, weights, beam in zip(SAC_HEIGHTS, masses, sections, BEAMS, strict=True):
        area, second_moment, modulus = np.mean([COLUMNS[weight] for weight in weights], axis=0)
        frame = {"kind": "frame", "bays": [9.15] * 5, "E": young, "base": "pinned", "hardening": 0.03}
        frame |= {
            "column_area": area * INCH**2,
            "column_I": second_moment * INCH**4,
            "beam_I": beam[0] * INCH**4,
        }
        frame |= {"column_strength": 397e6 * modulus * INCH**3, "beam_strength": 339e6 * beam[1] * INCH**3}
        frame["beam_ends"] = ["fixed"] * 4 + ["second-pinned"]
        elements = [frame | {"position": place, "angle": angle} for place, angle in places]
        if not storeys:
            elements.append({"kind": "storey", "position": [0, 0], "shear": 1e13, "torsional": 1e16})
        storeys.append(
            {"height": height, "mass": mass, "mass_centre": [shift * width, 0], "element": elements}
            | {"radius_of_gyration": width * np.sqrt(inertia / 6)}
        )
    return storeys


def sac_history(eccentra, folder, shared):
    """Three periods; and under El Centro, drifts [%] at 0.25 and 1.5 times, and beams' rotations [mrad]."""
    storeys = sac_storeys(young=0.97 * 2e11)  # which gives it the published first period
    path = write_building(folder / "sac.toml", storeys, building={"damping": 0.02, "rayleigh": [2.35, 0.2]})
    modes = analyse(eccentra, "modes", path)
    periods = [
        period for period, share in zip(modes["periods"], modes["mass_share_y"], strict=True) if share > 0.01
    ]
    ground, dt = shared_record(shared, "el-centro-1940-ns")
    files = [save_series(folder / f"{scale}.csv", scale * ground, dt) for scale in (0.25, 1.5)]
    weak, strong = analyse(eccentra, "history", path, *files, "--tolerance", 0.01)["records"]
    beams = [
        [one["plastic_rotation"] for one in storey[0]["members"][6:]] for storey in strong["elements"][1:]
    ]
    drifts = [100 * np.array(record["drift_y"][1:]) / SAC_HEIGHTS[1:] for record in (weak, strong)]
    return periods[:3], *drifts, 1e3 * np.nanmax(np.array(beams, float), axis=(1, 2))

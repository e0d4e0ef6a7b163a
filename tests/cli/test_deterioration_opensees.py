"""The rules of Ibarra, Medina and Krawinkler, and the capacities that they give, against OpenSeesPy."""

import dataclasses
import itertools
import subprocess

import direct
import numpy as np
import pytest
from motion_tools import save_series
from peer_answers import ops
from yielding import (
    DISPLACEMENTS,
    Storey,
    add_imk_material,
    displacement_error,
    shared_record,
    stored,
    write_campaign,
)

RULES = ["imk-peak-oriented", "imk-bilinear"]
RECORDS = ["el-centro-1940-ns", "northridge-1994-pacoima-175", "tabas-1978-dayhook-ln"]


def path_through(turns):
    legs = itertools.pairwise([0, *turns])
    return np.concatenate([np.linspace(a, b, int(abs(b - a) / 0.002) + 2)[1:] for a, b in legs])


def corners_of_force(rule, law, turns):
    """The steps between which the force is straight, and its values there."""
    ops.wipe()
    add_imk_material(1, rule, 1.0, 1.0, law)
    ops.testUniaxialMaterial(1)
    force = np.array([(ops.setStrain(x), ops.getStress())[1] for x in path_through(turns)])
    steps = np.flatnonzero(np.r_[True, np.abs(np.diff(force, 2)) > 1e-9, True])
    np.testing.assert_allclose(np.interp(range(len(force)), steps, force[steps]), force, rtol=0, atol=1e-6)
    return steps, force[steps]


@pytest.mark.parametrize("rule", RULES)
def test_a_spring_follows_seeded_paths(program, opensees, rule):
    """Up to its first failure, after which OpenSees's bilinear force can grow without bound."""
    chance = np.random.default_rng(RULES.index(rule))
    reached = []
    for _ in range(30):
        capping, falling = chance.uniform(1.5, 6), chance.uniform(2, 12)
        law = [chance.uniform(0.005, 0.1), capping, falling, chance.choice([0, chance.uniform(0.05, 0.3)])]
        law += [
            capping + falling * chance.uniform(0.6, 2),
            *chance.uniform(80, 400, 4),
            chance.choice([1, 1.3]),
        ]
        turns = chance.uniform(-1, 1, 30) * np.linspace(1, (capping + falling) * chance.uniform(0.4, 1.1), 30)
        path = path_through(turns)
        command = [program.with_name("push_spring"), rule, *map(str, law)]
        done = subprocess.run(command, input=path.tobytes(), capture_output=True, check=True, timeout=600)
        found = np.frombuffer(done.stdout)

        truth = np.interp(range(len(path)), *opensees(corners_of_force, rule, law, turns))
        alive = np.logical_and.accumulate((found != 0) | (np.roll(found, 1) != 0))
        assert np.sort(np.abs(found - truth)[alive])[-3] < 0.005  # a break may fall a step apart
        reached.append(np.abs(path[alive]).max() / capping)
    assert np.median(reached) > 1.5


def seeded_family(chance, count):
    """The single-valued axes, and those that make `count` storeys along each of three axes."""

    def draw(low, high, size=None):
        return np.round(chance.uniform(low, high, size), 3).tolist()

    single = {"damping": draw(0.03, 0.07), "hardening": draw(0.01, 0.08), "capping_ductility": draw(2, 5)}
    single |= {
        "post_capping": draw(10, 25),
        "residual_strength": draw(0.05, 0.2),
        "energy_capacity": draw(150, 500),
    }
    varied = {"period": draw(0.6, 2.5, count[0]), "eccentricity": draw(0.03, 0.4, count[1])}
    return single, varied | {"frequency_ratio": draw(0.7, 1.5, count[2])}


def seeded_storeys(eccentra, shared, folder, rule, families, count, axes, more=""):
    """Yields each storey with its stored values, its record and the record's step."""
    chance = np.random.default_rng(RULES.index(rule))
    for family in range(families):
        ground, dt = shared_record(shared, RECORDS[family % 3])
        single, varied = seeded_family(chance, count)
        single |= axes(chance)
        model = {"hysteresis": rule, "eccentric": "stiffness"}
        record = save_series(folder / "a.csv", ground, dt)
        campaign = write_campaign(folder / "c.toml", [record], model, more, **single, **varied)
        eccentra("run", campaign, "-o", folder / "r.h5", "--force", "--backend", "cpu")
        results = stored(folder / "r.h5")
        spectral = results.pop("spectral_displacement").reshape(-1)
        for at in itertools.product(*map(range, count)):
            storey = Storey(
                hysteresis=rule,
                **single,
                **{axis: varied[axis][i] for axis, i in zip(varied, at, strict=True)},
            )
            found = {name: values.reshape(count)[at] for name, values in results.items()}
            yield storey, found | {"spectral": spectral[at[0]]}, ground, dt


def settled_peaks(storey, ground, dt, spectral):
    """OpenSees sees a reversal only at the end of a step, so its step is cut until its own peaks stay put."""
    last = None
    for angle in [0.05, 0.012, 0.003]:
        substeps = int(np.ceil(storey.frequencies()[-1] * dt / angle))
        peaks = direct.peak(storey.history([ground], dt, substeps, 3 * storey.period, [spectral]).T)[:4]
        if last is not None and displacement_error(last, peaks) < 0.002:
            break
        last = peaks
    return peaks


@pytest.mark.parametrize("rule", RULES)
def test_two_hundred_seeded_storeys_agree_under_whole_records(eccentra, opensees, shared, tmp_path, rule):
    errors, capped = [], 0
    for storey, found, ground, dt in seeded_storeys(
        eccentra,
        shared,
        tmp_path,
        rule,
        25,
        (2, 2, 2),
        lambda chance: {"strength_reduction": round(chance.uniform(1.5, 4), 2)},
    ):
        assert found["status"] == 0
        truth = opensees(settled_peaks, storey, ground, dt, spectral=found["spectral"])
        if found["error_estimate"] > 0.01:
            continue
        errors.append(displacement_error([found[name] for name in DISPLACEMENTS], truth))
        capped += max(found["flexible_ductility"], found["stiff_ductility"]) > storey.capping_ductility
    print(
        rule,
        f"{len(errors)} storeys, {capped} capped, median {np.median(errors):.2e}, worst {max(errors):.2e}",
    )
    assert len(errors) >= 196
    assert capped > 50
    assert max(errors) < 0.01


def opensees_capacity(storey, ground, dt, spectral):
    """Rises from 1 in steps of 10%, and halves the last step four times."""
    substeps = int(np.ceil(storey.frequencies()[-1] * dt / 0.08))

    def collapses(reduction):
        return dataclasses.replace(storey, strength_reduction=reduction).collapses(
            ground, dt, spectral, substeps
        )

    high = next(1.1**rung for rung in range(1, 60) if collapses(1.1**rung))
    low = high / 1.1
    for _ in range(4):
        middle = np.sqrt(low * high)
        low, high = (low, middle) if collapses(middle) else (middle, high)
    return np.sqrt(low * high)


def test_the_capacities_of_fifty_storeys_agree(eccentra, opensees, shared, tmp_path):
    """Half of them follow each rule."""

    def axes(chance):
        return {"stability": round(chance.uniform(0.06, 0.12), 3), "strength_reduction": None}

    errors = []
    for rule in RULES:
        storeys = seeded_storeys(eccentra, shared, tmp_path, rule, 5, (1, 5, 1), axes, "[collapse]")
        for storey, found, ground, dt in storeys:
            assert found["status"] == 1
            truth = opensees(opensees_capacity, storey, ground, dt, spectral=found["spectral"])
            errors.append(abs(found["collapse_reduction"] / truth - 1))
    print(f"median {np.median(errors):.2e}, largest {np.sort(errors)[-4:]}")
    assert len(errors) == 50
    assert np.sum(np.less(errors, 0.01)) >= 49
    assert np.median(errors) < 0.0035

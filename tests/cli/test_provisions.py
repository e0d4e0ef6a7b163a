"""Each provision against its source's own expression, evaluated for a plan 20 m wide."""

import json
import subprocess
from math import sqrt

import numpy as np
import pytest
from planted import Planted

B = 20.0  # the plan's width
R = B / 2
BUILDINGS = [(0.5, 1.4), (1.0, 0.8), (3.0, 1.0), (2.0, 2.0)]  # e [m], R_f


def radius(ratio):
    """sqrt(K_theta / K) [m]"""
    return ratio * R / sqrt(2)


def edge_ratio(eccentricity, ratio):
    return 1 + eccentricity * R / radius(ratio) ** 2


def linear(alpha, beta, secondary=None):
    return lambda e, _: (alpha * e + beta * B, None if secondary is None else secondary * e - beta * B)


def flexible_only(expression):
    return lambda e, ratio: (expression(e, ratio), None)


def chandler(e, reduction=1.0):
    return B * (reduction * e / B * (2.6 - 3.6 * e / B) + 0.05)  # eqs 30 and 31


def eq_32(ratio):
    return 0.1 + ratio if ratio <= 0.9 else 1.0 if ratio <= 1.3 else 1.26 - 0.2 * ratio


def pekau(e, ratio):
    rho = sqrt(R**2 / 2 - e**2)
    return 2.5 * rho * sqrt(radius(ratio) / rho) / (rho + e) * e  # eqs 13 to 15


def eurocode_draft(e, ratio):
    p2, q2 = 2 * B**2 / 12, radius(ratio) ** 2
    first = 0.1 * 2 * B * min(1, sqrt(10 * e / B))
    second = (p2 - e**2 - q2 + sqrt((p2 + e**2 - q2) ** 2 + 4 * e**2 * q2)) / (2 * e)
    return e + (0 if q2 > 5 * (p2 + e**2) else min(first, second)) + 0.05 * B


def canada_doubling(e, _):
    factor = 2 if 1.5 * e + 0.05 * B > 0.25 * B else 1
    return factor * (1.5 * e + 0.05 * B), factor * (0.5 * e - 0.05 * B)


def amplified(most, needed_above=0):
    def cases(e, ratio):
        moved = edge_ratio(e + 0.05 * B, ratio)
        accidental = 0.05 * B * np.clip((moved / 1.2) ** 2, 1, most) * (moved > needed_above)
        return e + accidental, e - accidental

    return cases


def japan(e, ratio):
    factor = np.interp(e / radius(ratio), [0.15, 0.30], [1, 1.5])
    return factor * edge_ratio(e, ratio), factor * abs(edge_ratio(-e, ratio))


# The primary and the secondary design eccentricity [m], with their accidental parts.
ECCENTRICITIES = {
    "chandler-hutchinson": flexible_only(lambda e, _: chandler(e)),
    "chandler-hutchinson-reduced": flexible_only(lambda e, ratio: chandler(e, eq_32(ratio))),
    "pekau-rutenberg": flexible_only(lambda e, ratio: pekau(e, ratio) + 0.05 * B),
    "pekau-rutenberg-simplified": flexible_only(lambda e, _: pekau(e, 1) + 0.05 * B),
    "dempsey-tso": flexible_only(lambda e, _: min(3 * e, 0.172 * R + 0.85 * e) + 0.05 * B),
    "atc3": linear(1, 0.05, 1),
    "canada-1985": linear(1.5, 0.1),
    "mexico-1977": linear(1.5, 0.1, 1),
    "new-zealand-1976": lambda e, _: (1.7 * e - e**2 / B + 0.1 * B, e - 0.1 * B),
    "new-zealand-1984": linear(1, 0.1),
    "eurocode-1984": flexible_only(eurocode_draft),
    "ceb-1987": linear(1.5, 0.05),
    "canada-1977": canada_doubling,
    "canada-1980": canada_doubling,
    "germany-din-4149": lambda e, ratio: (eurocode_draft(e, ratio), e - 0.05 * B),
    "turkey-meng": linear(1, 0.05),
    "usa-meng": linear(1, 0.05),
    "asce-7-16": amplified(3, needed_above=1.2),
    "asce-7-22": amplified(3),
    "eurocode-8": linear(1, 0.05, 1),
    "canada-2020": linear(1, 0.1, 1),
    "canada-2015": linear(1, 0.1, 1),
    "canada-1995": linear(1.5, 0.1, 0.5),
    "new-zealand-2004": linear(1, 0.1, 1),
    "australia-2007": linear(1, 0.1, 1),
    "india-2016": linear(1.5, 0.05, 1),
    "mexico-2004": linear(1.5, 0.1, 1),
    "mexico-2017": linear(1.5, 0.1, 1),
    "turkey-2018": amplified(np.inf),
    "chile-2009": linear(1, 0.1, 1),
}
# Each edge's force over its share of the direct shear.
FACTORS = {"japan": japan, "china-2010": lambda *_: (1.15, 1.15)}
NO_RELIEF = {"usa-meng", "mexico-2004"}


def expected_factors(name, e, ratio):
    if name in FACTORS:
        return FACTORS[name](e, ratio)
    primary, secondary = ECCENTRICITIES[name](e, ratio)
    if secondary is None and name not in NO_RELIEF:
        return edge_ratio(primary, ratio), None
    stiff = [abs(edge_ratio(-case, ratio)) for case in (primary, secondary) if case is not None]
    return edge_ratio(primary, ratio), max(*stiff, 1 if name in NO_RELIEF else 0)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """Neither edge moves, so that every provision is safe."""
    data = Planted(np.array([0.05, 0.1, 0.2, 0.3]), np.array([0.8, 1.0, 1.4, 2.0]))
    still = data.frequency_ratio**2 / 2
    return data.plant(-still, still).write(tmp_path_factory.mktemp("provisions") / "r.h5")


@pytest.mark.parametrize("name", [*ECCENTRICITIES, *FACTORS])
def test_a_provision_gives_its_sources_numbers(eccentra, results, name):
    for e, ratio in BUILDINGS:
        for edge, sign, factor in zip(
            ("flexible", "stiff"), (1, -1), expected_factors(name, e, ratio), strict=True
        ):
            point = ["--eccentricity", e / R, "--frequency-ratio", ratio, "--edge", edge]
            options = ["--provision", name, "--accidental", 0, "--everywhere", "--json"]
            done = eccentra("check", results, *point, *options, expect=2 if factor is None else 0)
            if factor is None:
                assert "no expression for the stiff edge" in done.stderr
                continue
            given = json.loads(done.stdout)["worst_point"]["formula"] * R
            # The paper rounds the constants of eqs 17 and 23 to three or four digits.
            rounded = name.startswith(("pekau", "eurocode-1984", "germany"))
            assert edge_ratio(sign * given, ratio) == pytest.approx(factor, rel=1e-3 if rounded else 1e-9)


def test_every_provision_is_tested_and_the_unconfirmed_are_marked(eccentra, results):
    table = json.loads(eccentra("provisions", "--json").stdout)
    assert {row["name"] for row in table} == {*ECCENTRICITIES, *FACTORS}
    unconfirmed = "canada-1995 china-2010 germany-din-4149 japan mexico-2004 mexico-2017"
    assert {row["name"] for row in table if not row["confirmed"]} == {*unconfirmed.split(), "turkey-2018"}
    assert "(unconfirmed)" in eccentra("check", results, "--provision", "japan").stdout


@pytest.mark.parametrize(
    ("name", "inside"),
    [
        ("eurocode-1984", lambda e, _: e <= 0.1 * B),
        ("canada-2020", lambda e, ratio: edge_ratio(e + 0.1 * B, ratio) <= 1.7 + 1e-9),
        ("turkey-2018", lambda e, ratio: edge_ratio(e + 0.05 * B, ratio) <= 2),
    ],
)
def test_only_the_range_of_validity_is_judged(eccentra, results, name, inside):
    found = json.loads(eccentra("check", results, "--provision", name, "--json").stdout)
    count = sum(inside(e * R, ratio) for e in found["eccentricity"] for ratio in found["frequency_ratio"])
    assert (found["points"], found["points_out_of_range"]) == (count, 16 - count)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_user_can_add_a_provision(eccentra, results, tmp_path, encoding):
    text = '[[provision]]\r\nname = "mine"\r\nprimary = "2*e"\r\naccidental = 0.05\r\nvalid = "e < 0.06"\r\n'
    (tmp_path / "p.toml").write_bytes(text.encode(encoding))
    options = ["--provisions", tmp_path / "p.toml", "--provision", "mine", "--accidental", 0, "--json"]
    found = json.loads(eccentra("check", results, *options).stdout)
    assert (found["points"], found["worst_point"]["formula"]) == (4, pytest.approx(0.2))


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('name = "atc3"\nprimary = "e"', "p.toml:2: the name 'atc3' is taken"),
        ('name = "a"\nprimery = "e"', "did you mean 'primary'"),
        ('name = "a"\nprimary = "2*x"', "p.toml:3: the formula does not parse at column 3"),
        ('name = "a"', "needs primary or secondary"),
        ('name = "a"\nprimary = "e"\nrelief = "no"', "true or false"),
        ('name = "a"\nprimary = "e"\nrange = "small e"', "add the test"),
    ],
)
def test_a_bad_provision_is_refused(eccentra, tmp_path, lines, message):
    (tmp_path / "p.toml").write_text("[[provision]]\n" + lines)
    assert message in eccentra("provisions", "--provisions", tmp_path / "p.toml", expect=2).stderr


def test_china_gives_the_long_side_less_and_counts_the_accidental_shift(eccentra, program, tmp_path):
    (tmp_path / "c.toml").write_text(
        '[model]\nkind = "plan"\n[grid]\ndamping = 0.05\nperiod = 0.5\nfrequency_ratio = [0.8, 2]\n'
        "eccentricity = 0.02\naspect_ratio = [0.5, 2]\n"
        "[records]\nsynthetic = { count = 2, seed = 1, duration = 4 }"
    )
    eccentra("run", tmp_path / "c.toml", "-o", tmp_path / "r.h5")

    def check(aspect, ratio):
        point = ["--where", f"aspect_ratio={aspect}", "--frequency-ratio", ratio]
        words = [program, "check", tmp_path / "r.h5", "--provision", "china-2010", *map(str, point), "--json"]
        return subprocess.run(words, capture_output=True, text=True, timeout=600)

    # With the loads on the centre of mass alone, this building's edge would move under 1.2 times the mean.
    assert "within the provision's range" in check(0.5, 0.8).stderr
    for aspect, factor in [(0.5, 1.15), (2, 1.05)]:
        stiffness = 2**2 * (1 + aspect**2) / 3  # torsional over lateral [half-widths squared]
        given = json.loads(check(aspect, 2).stdout)["worst_point"]["formula"]
        assert 1 + given / stiffness == pytest.approx(factor, abs=0.002)

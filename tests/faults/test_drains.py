"""Drains that vary with depth or in plan, against closed forms. The soils are assumed."""

import math

import pytest
from sites import DRAINS, GROUND, LINEAR, SMALL, at_points, barron, codes, ground, layer, points, stage, terzaghi


def radial_length(drain_ratio=30):
    """Over which vertical flow is felt beside the drains of DRAINS, where kh = 2 kv."""
    return math.sqrt(1.5**2 / 2 / -math.log(1 - barron(1, drain_ratio)))


def test_a_vacuum_that_falls_with_depth_comes_to_a_steady_flow(site):
    # u'' = (u - u_drain) / l^2, so the sealed base adds the slope of the drain's suction times l^2.
    length = math.sqrt(1.2**2 * 4 / math.pi / 2 / -math.log(1 - barron(1, 2 * 1.2 / math.sqrt(math.pi) / 0.05)))
    exact = 1e-3 * (12 * 60 + 40 / 12 * length**2)
    assert exact == pytest.approx(0.721, abs=5e-4)
    assert site(GROUND / "vacuum-with-depth.toml")["settlement_m"] == pytest.approx(exact, rel=1e-4)
    with_well = site(GROUND / "vacuum-with-depth.toml", "--set", "drain.discharge_capacity=1000 m3/yr")
    assert with_well["settlement_m"] == pytest.approx(exact, rel=2e-4)


@pytest.mark.parametrize("well", ["", 'discharge_capacity = "1e6 m3/yr"\n'])
def test_a_drain_with_a_sealed_top_leaves_the_surface_at_zero(site, well):
    found = site(
        ground()
        + layer(LINEAR, 12)
        + DRAINS
        + well
        + 'top = "2 m"\n'
        + stage('stress = "0 kPa"\nvacuum = "80 kPa"')
        + SMALL
    )
    length = radial_length()
    at_top = 80 * 2 / (2 + length)
    assert found["settlement_m"] == pytest.approx(1e-3 * (at_top + 800 - (80 - at_top) * length), rel=2e-4)
    assert found["stages"][0]["overall_consolidation"] == pytest.approx(1, abs=1e-4)


def test_drains_work_only_within_their_zone(site):
    case = (
        ground(drainage="top")
        + layer(LINEAR, 10)
        + DRAINS
        + 'zone = { radius = "5 m" }\n'
        + stage('stress = "50 kPa"', 0.3)
        + SMALL
    )
    found = site(case + points((4.9, 0), (0, 5.1)))
    vertical = terzaghi(0.3 / 100)
    both = 1 - (1 - vertical) * (1 - barron(0.6 / 1.5**2))
    assert at_points(found) == pytest.approx([0.5 * both, 0.5 * vertical], abs=1e-4)
    assert "false-step-in-plan" in codes(found, "note")

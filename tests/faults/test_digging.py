"""Excavations and pits, against closed forms and sums made here. The soils are assumed."""

import math

import numpy as np
import pytest
from sites import CLAY, GROUND, LINEAR, SMALL, WATER, WIDE, at_years, codes, column, corner, ground, layer, load
from sites import over_depth, points, stage, terzaghi


def test_a_wide_excavation_heaves_by_the_swelling_line(site):
    heave = over_depth(lambda z: 0.03 * np.log10((54 + 7.19 * z) / (18 + 7.19 * z)), 8) + 36e-6
    assert heave == pytest.approx(0.0648, abs=1e-4)
    assert site(GROUND / "excavation.toml")["settlement_m"] == pytest.approx(-heave, rel=2e-4)


@pytest.mark.parametrize("dig", ['excavation = "2 m"', 'loads.pit = "100 %"'])
def test_the_floor_drains_and_the_soil_above_it_is_gone(site, dig):
    pit = load("pit", WIDE, 'excavation = "2 m"') if "pit" in dig else ""
    case = ground() + layer(LINEAR, 6) + pit + stage(dig + "\nflooded = true", 20) + SMALL
    site(case + at_years(0.5, 4, 20) + 'depths = ["1 m", "2 m"]\n')
    exact = [-4e-3 * 12 * terzaghi(t / 16) for t in (0.5, 4, 20)]
    assert column("settlement_m") == pytest.approx(exact, abs=1e-5)
    assert column("probe2_settlement_m") == pytest.approx(exact, abs=1e-5)
    assert math.isnan(column("probe1_effective_stress_kPa")[0])


def test_a_dry_floor_in_clay_swells_by_a_finite_amount(site):
    case = ground() + layer(CLAY + "OCR = 1.5", 6) + stage('excavation = "2 m"\nwater_table = "2 m"') + SMALL
    heave = over_depth(lambda z: 0.025 * np.log10(1 + 2 / z), 4)
    assert site(case)["settlement_m"] == pytest.approx(-heave, rel=1e-3)


def test_replacement_loads_the_floor_by_the_difference_in_weight(site):
    dry = ground('water_table = "10 m"') + layer(LINEAR, 6) + SMALL
    difference = 4e-3 * 2 * (20 - WATER - 6)
    fill = '[fill]\nunit_weight = "20 kN/m3"\n'
    for lift, wanted in [('fill = "2 m"', difference), ('level = "0 m"', difference / (1 - 4e-3 * 20))]:
        assert site(dry + fill + stage(f'excavation = "2 m"\n{lift}'))["settlement_m"] == pytest.approx(
            wanted, rel=1e-3
        )
    pit = load("pit", WIDE, 'excavation = "2 m"') + load("sand", 'on = "pit"\nunit_weight = "20 kN/m3"')
    found = site(dry + pit + stage('loads.pit = "100 %"', 1) + stage('loads.sand = "100 %"'))
    assert found["settlement_m"] == pytest.approx(difference, rel=1e-3)
    # Under water both weigh less by the same, until the fill's top sinks too.
    found = site(dry + pit + stage("loads = { pit = 1, sand = 1 }\nflooded = true"), "--set", "ground.water_table=0 m")
    assert found["settlement_m"] == pytest.approx(difference, rel=1e-3)


def test_a_pit_unloads_the_ground_in_it_and_beside_it(site):
    case = (
        ground('water_table = "20 m"')
        + layer(LINEAR, 12)
        + load("pit", 'size = ["10 m", "8 m"]\nexcavation = "2 m"')
        + load("raft", 'size = ["10 m", "8 m"]')
        + stage('loads.pit = "100 %"', 1e4)
        + stage('loads.raft = "50 kPa"', 1e4)
        + SMALL
    )
    dug, built = site(case + points((9, 4)))["stages"]
    inside = 1e-3 * over_depth(lambda z: 4 * corner(5, 4, z), 10)
    beside = 1e-3 * over_depth(lambda z: corner(14, 8, z) - corner(4, 8, z), 10)
    weight = 2 * (WATER + 6)
    for end, net in [(dug, -weight), (built, 50 - weight)]:
        assert [end["settlement_m"], end["point1_settlement_m"]] == pytest.approx(
            [net * inside, net * beside], abs=3e-5
        )


def test_a_pit_within_a_pit_is_dug_from_its_floor(site):
    case = (
        ground('water_table = "20 m"')
        + layer(LINEAR, 12)
        + load("sump", 'size = ["4 m", "4 m"]\nexcavation = "3 m"')
        + load("pit", WIDE, 'excavation = "2 m"')
        + stage("loads = { pit = 1, sump = 1 }", 1e4)
        + SMALL
    )
    heave = 1e-3 * (WATER + 6) * (2 * 9 + over_depth(lambda z: 4 * corner(2, 2, z), 9))
    assert site(case)["settlement_m"] == pytest.approx(-heave, rel=2e-4)


def test_the_residual_of_ground_that_is_dug_later_is_the_movement_of_the_floor(site):
    case = (
        ground()
        + layer(LINEAR, 6)
        + stage('stress = "50 kPa"')
        + stage('stress = "0 kPa"\nexcavation = "2 m"\nflooded = true')
        + SMALL
        + '[output]\nresidual_after = "1000 yr"\n'
    )
    assert site(case)["residual_settlement_m"] == pytest.approx(-4e-3 * (50 + 12), rel=2e-4)


@pytest.mark.parametrize(
    "tables, dig, refill",
    [
        (
            load("pit", WIDE, 'excavation = "3 m"') + load("sand", 'on = "pit"\nunit_weight = "15.81 kN/m3"'),
            "loads.pit = 1",
            'loads.sand = "2 m"',
        ),
        ('[fill]\nunit_weight = "15.81 kN/m3"\n', 'excavation = "3 m"', 'fill = "2 m"'),
    ],
)
def test_a_footing_on_replaced_ground_spreads_from_the_top_of_the_fill(site, tables, dig, refill):
    case = (
        ground('water_table = "20 m"')
        + layer(LINEAR, 12)
        + tables
        + load("pad", 'size = ["2 m", "2 m"]')
        + stage(dig, 1)
        + stage(refill, 1e4)
        + stage('loads.pad = "150 kPa"', 1e4)
        + SMALL
    )
    found = site(case)
    before, after = (one["settlement_m"] for one in found["stages"][1:])
    assert after - before == pytest.approx(0.6 * over_depth(lambda z: corner(1, 1, z + 2), 9), rel=1e-3) and not codes(
        found
    )


def test_loads_that_cancel_have_no_degree_of_consolidation(site):
    case = (
        ground()
        + layer(LINEAR)
        + '[fill]\nunit_weight = "15.81 kN/m3"\n'
        + stage('excavation = "1 m"\nflooded = true', 0.1)
        + stage('fill = "1 m"', 0.1)
    )
    assert site(case)["stages"][1]["overall_consolidation"] is None
